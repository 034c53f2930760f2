//! The triangles of a cluster that are set up together.

use hither_kit::simd::prelude::*;
use hither_kit::simd::{i32x16, mask32x16};
use hither_stage::geometry::Sides;

use super::vertices::Points;

/// Sixteen triangles, with coordinates counted from the tile's first sample.
pub(super) struct Batch<S: Simd> {
    pub(super) corners: [Points<S>; 3],
    /// Twice the area, negative if anticlockwise. It overflows for triangles that are not small.
    pub(super) signed_area: i32x16<S>,
    /// The first and the last pixel of the tile within the bounding box.
    pub(super) first: Points<S>,
    pub(super) last: Points<S>,
    pub(super) is_small: mask32x16<S>,
}

impl<S: Simd> Batch<S> {
    /// Whether the bounding box holds a sample of the tile. That of most tiny triangles does not.
    #[inline(always)]
    pub(super) fn holds_samples(&self) -> mask32x16<S> {
        ((self.last.x - self.first.x) | (self.last.y - self.first.y)).simd_gt(-1)
    }

    #[inline(always)]
    pub(super) fn shows(&self, sides: Sides) -> mask32x16<S> {
        match sides {
            Sides::Front => self.signed_area.simd_lt(0),
            Sides::Back => self.signed_area.simd_gt(0),
            Sides::Both => self.signed_area.simd_ne(0),
        }
    }
}
