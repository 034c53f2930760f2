//! Pixels that outlast their frame.

use std::sync::Arc;

use crate::{Error, Fragment, Pixels};

/// Owns its [`Pixels`], so that they can be kept and drawn into. The default has no size yet.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PixelBuffer {
    size: (u32, u32),
    depths: Arc<Vec<f32>>,
    triangles: Arc<Vec<u32>>,
    fragments: Vec<Fragment>,
}

impl PixelBuffer {
    /// These pixels, to keep. The depths and triangles of Hither's strategies are not copied: the buffer shares
    /// them, and if it still has them at the next view, the stage draws in other memory.
    ///
    /// # Errors
    ///
    /// If there is not enough memory.
    pub fn of(pixels: &Pixels<'_>) -> Result<Self, Error> {
        let Some((depths, triangles)) = pixels.owners() else {
            let mut buffer = Self::default();
            return buffer.copy_from(pixels).map(|()| buffer);
        };
        Ok(Self {
            size: pixels.size(),
            depths: Arc::clone(depths),
            triangles: Arc::clone(triangles),
            fragments: pixels.fragments().to_vec(),
        })
    }

    /// Becomes a copy of these pixels, in the memory that it has.
    ///
    /// # Errors
    ///
    /// If there is not enough memory. The buffer is then unchanged.
    pub fn copy_from(&mut self, pixels: &Pixels<'_>) -> Result<(), Error> {
        let size = pixels.size();
        if let Some((depths, triangles)) =
            Arc::get_mut(&mut self.depths).zip(Arc::get_mut(&mut self.triangles))
        {
            Error::reserve(depths, size)?;
            Error::reserve(triangles, size)?;
            pixels.depths().clone_into(depths);
            pixels.triangles().clone_into(triangles);
            pixels.fragments().clone_into(&mut self.fragments);
            self.size = size;
        } else {
            let mut own = Self::default();
            own.copy_from(pixels)?;
            *self = own;
        }
        Ok(())
    }

    /// What it holds.
    pub fn pixels(&self) -> Pixels<'_> {
        Pixels::from_parts(self.size, &self.depths, &self.triangles, &self.fragments)
            .owned_by((&self.depths, &self.triangles))
    }

    /// The depths and the triangles, to draw into.
    pub fn maps_mut(&mut self) -> (&mut [f32], &mut [u32]) {
        (
            Arc::make_mut(&mut self.depths).as_mut_slice(),
            Arc::make_mut(&mut self.triangles).as_mut_slice(),
        )
    }

    /// The depths and the triangles. They are copied only if they are still [shared](Self::of): with a clone, or
    /// with a stage that has neither gone on to another view nor been dropped.
    pub fn into_maps(self) -> (Vec<f32>, Vec<u32>) {
        (Arc::unwrap_or_clone(self.depths), Arc::unwrap_or_clone(self.triangles))
    }

    /// Takes in another drawing of the same view and scene: each pixel gets the nearer surface, or of
    /// two at one depth the lower triangle number. A buffer without a size becomes a copy.
    ///
    /// For the z-buffer, the result is to the bit that of drawing everything at once, in any order of
    /// merging, unless faces of the two drawings coincide. For those, see [`merge_by`](Self::merge_by).
    ///
    /// # Errors
    ///
    /// If the sizes differ, or there is not enough memory. The buffer is then unchanged.
    pub fn merge(&mut self, other: &Pixels<'_>) -> Result<(), Error> {
        self.merge_by(other, |new, old| new < old)
    }

    /// As [`merge`](Self::merge), but `hides` says whether the other's depth and triangle show in place of
    /// this one's, for example by the rule of [`Ties`](crate::Ties). The depth is the nearer in any case.
    ///
    /// # Errors
    ///
    /// As [`merge`](Self::merge).
    pub fn merge_by(
        &mut self,
        other: &Pixels<'_>,
        mut hides: impl FnMut((f32, u32), (f32, u32)) -> bool,
    ) -> Result<(), Error> {
        if self.size == (0, 0) {
            return self.copy_from(other);
        }
        other.check_size(self.size)?;
        let others = other.depths().iter().zip(other.triangles());
        let (depths, triangles) = self.maps_mut();
        for (own, (&depth, &triangle)) in depths.iter_mut().zip(triangles).zip(others) {
            if *own.1 == Pixels::NOTHING {
                (*own.0, *own.1) = (depth, triangle);
            } else if triangle != Pixels::NOTHING {
                if hides((depth, triangle), (*own.0, *own.1)) {
                    *own.1 = triangle;
                }
                *own.0 = own.0.min(depth);
            }
        }

        self.fragments.extend(other.fragments());
        let opaque = Pixels::from_parts(self.size, &self.depths, &self.triangles, &[]);
        self.fragments
            .retain(|it| opaque.at(it.x(), it.y()).is_none_or(|(_, depth)| it.depth() <= depth));
        self.fragments.sort_by(Fragment::order);
        // A triangle that both have drawn must not be blended twice.
        self.fragments.dedup();
        Ok(())
    }

    /// Keeps the pixels for whose column and row `keep` says so, and makes the others show nothing.
    pub fn retain(&mut self, mut keep: impl FnMut(u32, u32) -> bool) {
        let width = (self.size.0 as usize).max(1);
        let (depths, triangles) = self.maps_mut();
        let rows = depths.chunks_mut(width).zip(triangles.chunks_mut(width));
        for (y, (depths, triangles)) in (0..).zip(rows) {
            for (x, (depth, triangle)) in (0..).zip(depths.iter_mut().zip(triangles)) {
                if *triangle != Pixels::NOTHING && !keep(x, y) {
                    (*depth, *triangle) = (0.0, Pixels::NOTHING);
                }
            }
        }
        self.fragments.retain(|it| keep(it.x(), it.y()));
    }
}
