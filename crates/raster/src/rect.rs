//! Rectangles of whole pixels.

use std::ops::Range;

use hither_kit::Band;
use hither_stage::geometry::glam::{DVec2, IVec2};

use crate::subpixel::{STEP_BITS, STEPS_PER_PIXEL};

/// Some columns of some rows of pixels. It may reach beyond the image, or be empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rect {
    pub(crate) start: IVec2,
    pub(crate) end: IVec2,
}

impl Rect {
    /// The pixels in these columns and rows.
    #[inline]
    pub fn new(columns: Range<i32>, rows: Range<i32>) -> Self {
        Self {
            start: IVec2::new(columns.start, rows.start),
            end: IVec2::new(columns.end, rows.end),
        }
    }

    /// The pixels from `start`, its first, to `end`, which is one past its last on each axis.
    #[inline]
    pub fn from_corners(start: IVec2, end: IVec2) -> Self {
        Self { start, end }
    }

    /// The pixels of a band.
    #[inline]
    pub fn of_band(band: &Band) -> Self {
        Self::new(band.columns(), band.rows())
    }

    /// A whole image of this width and height.
    #[inline]
    pub fn of_size((width, height): (u32, u32)) -> Self {
        let side = |it: u32| i32::try_from(it).unwrap_or(i32::MAX);
        Self::new(0..side(width), 0..side(height))
    }

    /// The pixels that a shape between these positions in the image may cover once it is snapped.
    #[inline]
    pub fn covering(min: DVec2, max: DVec2) -> Self {
        let step = 1.0 / f64::from(STEPS_PER_PIXEL);
        Self {
            start: (min - (0.5 + step)).ceil().as_ivec2(),
            end: (max + (0.5 + step)).floor().as_ivec2(),
        }
    }

    /// The pixels whose samples lie between two points of the [grid](crate::subpixel).
    #[inline]
    pub fn between_subpixels(min: IVec2, max: IVec2) -> Self {
        Self {
            start: min.saturating_add(IVec2::splat(STEPS_PER_PIXEL - 1)) >> STEP_BITS,
            end: (max >> STEP_BITS) + 1,
        }
    }

    /// Its first column and row.
    #[inline]
    pub fn start(&self) -> IVec2 {
        self.start
    }

    /// One past its last column and row.
    #[inline]
    pub fn end(&self) -> IVec2 {
        self.end
    }

    /// The columns.
    #[inline]
    pub fn columns(&self) -> Range<i32> {
        self.start.x..self.end.x
    }

    /// The rows.
    #[inline]
    pub fn rows(&self) -> Range<i32> {
        self.start.y..self.end.y
    }

    /// Its columns and rows that lie in an image of this width and height.
    #[inline]
    pub fn within(&self, (width, height): (u32, u32)) -> (Range<u32>, Range<u32>) {
        let clamped = |range: Range<i32>, side: u32| {
            let end = (range.end.max(0) as u32).min(side);
            (range.start.max(0) as u32).min(end)..end
        };
        (clamped(self.columns(), width), clamped(self.rows(), height))
    }

    /// Whether there is no pixel in it.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.start.x >= self.end.x || self.start.y >= self.end.y
    }

    /// The pixels that are in both.
    #[inline]
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        Self { start: self.start.max(other.start), end: self.end.min(other.end) }
    }

    /// The smallest rectangle that holds both.
    #[inline]
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (true, _) => *other,
            (_, true) => *self,
            _ => Self { start: self.start.min(other.start), end: self.end.max(other.end) },
        }
    }

    /// The squares that it meets, of a grid with this side. It must not be empty, or start below 0.
    #[inline]
    pub(crate) fn in_squares_of(&self, side: usize) -> (Range<usize>, Range<usize>) {
        let squares = |it: Range<i32>| it.start as usize / side..(it.end as usize).div_ceil(side);
        (squares(self.columns()), squares(self.rows()))
    }
}
