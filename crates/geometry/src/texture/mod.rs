//! Pictures that are laid over surfaces.

mod level;

use std::fmt;
use std::sync::Arc;

use glam::{Affine2, Vec2, Vec3, Vec4};

use self::level::Level;
use crate::Error;

/// The most lookups along a footprint that is longer than wide, as on a floor.
const MOST_TAPS: f32 = 8.0;

/// What a texture shows beyond 0 and 1 along one axis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Wrap {
    /// The picture again.
    #[default]
    Repeat,
    /// Its last texel.
    Clamp,
    /// The picture again, every other time mirrored.
    Mirror,
}

/// How a texture looks from so close that its texels are larger than pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Magnify {
    /// Blended between their centres.
    #[default]
    Smooth,
    /// As sharp squares.
    Nearest,
}

/// A picture with texture coordinates from (0, 0) at its top left to (1, 1) at its bottom right.
/// Clones share their texels.
#[derive(Clone, PartialEq)]
pub struct Texture {
    /// The picture, and then copies of half the size each, down to one texel.
    levels: Arc<[Level]>,
    is_opaque: bool,
    wrap: [Wrap; 2],
    magnify: Magnify,
    transform: Affine2,
    uses_second_coordinates: bool,
}

impl Texture {
    /// A smooth, repeating texture of `size` (width, height). The texels come by rows from the top:
    /// red, green and blue in sRGB, and alpha, which is not multiplied in.
    ///
    /// # Errors
    ///
    /// If there are none, or their number does not fit the size.
    pub fn new(size: (u32, u32), texels: Vec<[u8; 4]>) -> Result<Self, Error> {
        if texels.is_empty() || u64::from(size.0) * u64::from(size.1) != texels.len() as u64 {
            return Err(Error::TextureSize { size, texels: texels.len() });
        }
        let is_opaque = texels.iter().all(|texel| texel[3] == u8::MAX);
        let levels = std::iter::successors(Some(Level::new(size, texels)), Level::halved).collect();
        Ok(Self {
            levels,
            is_opaque,
            wrap: [Wrap::Repeat; 2],
            magnify: Magnify::Smooth,
            transform: Affine2::IDENTITY,
            uses_second_coordinates: false,
        })
    }

    /// Sets what lies beyond its sides, and beyond its top and bottom.
    #[must_use]
    pub fn with_wrap(self, across: Wrap, down: Wrap) -> Self {
        Self { wrap: [across, down], ..self }
    }

    /// Sets how it looks from close by.
    #[must_use]
    pub fn with_magnify(self, magnify: Magnify) -> Self {
        Self { magnify, ..self }
    }

    /// Sets the map from a mesh's texture coordinates to the picture's.
    #[must_use]
    pub fn with_transform(self, transform: Affine2) -> Self {
        Self { transform, ..self }
    }

    /// Sets whether it is laid on by a mesh's [second](crate::Mesh::with_second_texture_coordinates)
    /// texture coordinates.
    #[must_use]
    pub fn with_second_coordinates(self, uses_second_coordinates: bool) -> Self {
        Self { uses_second_coordinates, ..self }
    }

    #[inline]
    pub(crate) fn uses_second_coordinates(&self) -> bool {
        self.uses_second_coordinates
    }

    /// The width and height in texels.
    pub fn size(&self) -> (u32, u32) {
        self.levels[0].size()
    }

    /// Whether every texel has full alpha.
    pub fn is_opaque(&self) -> bool {
        self.is_opaque
    }

    /// The linear colour and the alpha at a point.
    #[inline]
    pub fn at(&self, point: Vec2) -> Vec4 {
        let point = self.transform.transform_point2(point);
        match self.magnify {
            Magnify::Smooth => self.levels[0].blended(point, self.wrap),
            Magnify::Nearest => self.levels[0].nearest(point, self.wrap),
        }
    }

    /// The mean linear colour over a footprint: the parallelogram with these sides round a point.
    ///
    /// The footprint's width chooses between the smaller copies, and several lookups cover its length.
    pub fn mean(&self, point: Vec2, sides: [Vec2; 2]) -> Vec3 {
        let sides = sides.map(|side| self.transform.transform_vector2(side));
        let [first, second] = sides.map(|side| (side * self.levels[0].extent()).length());
        let (along, length, width) =
            if first > second { (sides[0], first, second) } else { (sides[1], second, first) };
        if length <= 1.0 || !length.is_finite() {
            return self.at(point).truncate();
        }
        let point = self.transform.transform_point2(point);
        let taps = (length / width.max(1.0)).ceil().min(MOST_TAPS);
        let detail =
            libm::log2f((length / taps).max(width).max(1.0)).min((self.levels.len() - 1) as f32);
        let (finer, share) = (&self.levels[detail as usize], detail.fract());
        let coarser = self.levels.get(detail as usize + 1).filter(|_| share > 0.0);
        let tap = |index: u8| {
            let point = point + along * ((f32::from(index) + 0.5) / taps - 0.5);
            let fine = finer.blended(point, self.wrap);
            coarser.map_or(fine, |it| fine + (it.blended(point, self.wrap) - fine) * share)
        };
        (0..taps as u8).map(tap).sum::<Vec4>().truncate() / taps
    }
}

impl fmt::Debug for Texture {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Texture").field("size", &self.size()).finish_non_exhaustive()
    }
}
