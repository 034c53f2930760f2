//! The depth and triangle maps that a stage keeps from view to view.

use std::ops::Range;
use std::sync::Arc;

use hither_stage::geometry::Projection;
use hither_stage::{Error, Frame, Pixels};

use crate::{fit_to_image, unshared};

/// A depth and a triangle for each pixel: the memory behind a stage's [`Pixels`]. A caller can
/// [keep](hither_stage::PixelBuffer::of) those without a copy.
#[derive(Clone, Debug, Default)]
pub struct Maps {
    size: (u32, u32),
    depths: Arc<Vec<f32>>,
    triangles: Arc<Vec<u32>>,
}

/// Some whole rows of an image, for one thread to draw on. Until it is [finished](Self::finish), its depths
/// are screen depths.
#[derive(Debug)]
pub struct Band<'m> {
    width: usize,
    rows: Range<i32>,
    depths: &'m mut [f32],
    triangles: &'m mut [u32],
}

impl Maps {
    /// Makes room for the frame's image, and returns all of it. It is not cleared.
    ///
    /// # Errors
    ///
    /// If there is not enough memory for the image.
    pub fn fit(&mut self, frame: &Frame) -> Result<Band<'_>, Error> {
        self.size = (0, 0);
        let (depths, triangles) = (unshared(&mut self.depths), unshared(&mut self.triangles));
        fit_to_image(frame, depths)?;
        fit_to_image(frame, triangles)?;
        let (width, height) = frame.projection().size();
        self.size = (width, height);
        Ok(Band { width: width as usize, rows: 0..height as i32, depths, triangles })
    }

    /// Makes room for only some rows of the image, and returns those that it has. They are not cleared.
    pub fn fit_rows(&mut self, projection: &Projection, rows: Range<u32>) -> Band<'_> {
        let (width, height) = projection.size();
        let end = rows.end.min(height);
        let rows = rows.start.min(end) as i32..end as i32;
        self.size = (width, rows.len() as u32);
        let (depths, triangles) = (unshared(&mut self.depths), unshared(&mut self.triangles));
        depths.resize(width as usize * rows.len(), 0.0);
        triangles.resize(width as usize * rows.len(), 0);
        Band { width: width as usize, rows, depths, triangles }
    }

    /// Whether [`fit`](Self::fit) would leave the last view's pixels in place, so that those that stay the
    /// same need not be written again.
    pub fn outlast(&self, frame: &Frame) -> bool {
        let is_kept = Arc::strong_count(&self.depths) > 1 || Arc::strong_count(&self.triangles) > 1;
        self.size == frame.projection().size() && !is_kept
    }

    /// What has been drawn.
    ///
    /// # Errors
    ///
    /// If the last call of [`fit`](Self::fit) failed.
    pub fn pixels(&self) -> Result<Pixels<'_>, Error> {
        Pixels::shared(self.size, &self.depths, &self.triangles)
    }
}

impl<'m> Band<'m> {
    /// Its columns, which are all of the image's.
    #[inline]
    pub fn columns(&self) -> Range<i32> {
        0..self.width as i32
    }

    /// Its rows, as the image numbers them.
    #[inline]
    pub fn rows(&self) -> Range<i32> {
        self.rows.clone()
    }

    /// Cuts it into bands of this many rows, from the top. The last may have fewer, and none has less than one.
    pub fn split(self, rows: usize) -> impl Iterator<Item = Self> {
        let Self { width, rows: all, depths, triangles } = self;
        let height = rows.min(all.len()).max(1);
        let maps = depths.chunks_mut(width * height).zip(triangles.chunks_mut(width * height));
        maps.zip(all.step_by(height)).map(move |((depths, triangles), top)| {
            let rows = top..top + (depths.len() / width) as i32;
            Self { width, rows, depths, triangles }
        })
    }

    /// Makes every pixel show nothing, at a screen depth behind everything.
    pub fn clear(&mut self) {
        self.depths.fill(f32::INFINITY);
        self.triangles.fill(Pixels::NOTHING);
    }

    /// The screen depth and the triangle of a pixel.
    ///
    /// # Panics
    ///
    /// If the row is not one of its own.
    #[inline]
    pub fn at(&self, x: i32, y: i32) -> (f32, u32) {
        let index = self.index(x, y);
        (self.depths[index], self.triangles[index])
    }

    /// Makes a pixel show a triangle.
    ///
    /// # Panics
    ///
    /// If the row is not one of its own.
    #[inline]
    pub fn write(&mut self, x: i32, y: i32, screen_depth: f32, triangle: u32) {
        let index = self.index(x, y);
        (self.depths[index], self.triangles[index]) = (screen_depth, triangle);
    }

    /// Turns the screen depths into those that [`Pixels`] holds.
    pub fn finish(self, projection: &Projection) {
        for (depth, &triangle) in self.depths.iter_mut().zip(&*self.triangles) {
            let is_drawn = triangle != Pixels::NOTHING;
            *depth =
                if is_drawn { projection.depth_from_screen((*depth).into()) as f32 } else { 0.0 };
        }
    }

    /// The depths and the triangles by rows, for a kernel that writes finished pixels itself.
    #[inline]
    pub fn into_slices(self) -> (&'m mut [f32], &'m mut [u32]) {
        (self.depths, self.triangles)
    }

    #[inline]
    fn index(&self, x: i32, y: i32) -> usize {
        (y - self.rows.start) as usize * self.width + x as usize
    }
}
