//! One pixel's sample of a translucent surface.

use std::cmp::Ordering;

/// A translucent triangle at one pixel's centre.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fragment {
    x: u16,
    y: u16,
    depth: f32,
    triangle: u32,
    opacity: f32,
}

impl Fragment {
    /// The fragment of a numbered triangle in a column and row.
    #[inline]
    pub fn new((x, y): (u16, u16), triangle: u32, depth: f32, opacity: f32) -> Self {
        Self { x, y, depth, triangle, opacity }
    }

    /// The pixel's column.
    #[inline]
    pub fn x(&self) -> u32 {
        self.x.into()
    }

    /// The pixel's row.
    #[inline]
    pub fn y(&self) -> u32 {
        self.y.into()
    }

    /// The distance along the view axis.
    #[inline]
    pub fn depth(&self) -> f32 {
        self.depth
    }

    /// The scene's number for the triangle.
    #[inline]
    pub fn triangle(&self) -> u32 {
        self.triangle
    }

    /// The share of what lies behind that it hides, from 0 to 1.
    #[inline]
    pub fn opacity(&self) -> f32 {
        self.opacity
    }

    /// The order in which [`Pixels`](crate::Pixels) lists them: by row, column, depth and triangle.
    #[inline]
    pub fn order(&self, other: &Self) -> Ordering {
        ((self.y, self.x).cmp(&(other.y, other.x)))
            .then_with(|| self.depth.total_cmp(&other.depth))
            .then_with(|| self.triangle.cmp(&other.triangle))
    }
}
