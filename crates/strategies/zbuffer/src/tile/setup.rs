//! The edge functions and depth planes of sixteen small triangles, each counted from a sample of its own.

use hither_kit::simd::prelude::*;
use hither_kit::simd::{f32x16, i32x16, mask32x16};
use hither_raster::subpixel::STEP_BITS;
use hither_raster::{TieBreaker, TriangleSetup};

use super::block::DepthPlane;
use super::vertices::Points;

/// Each lane is another triangle.
pub(super) struct Setup<S: Simd> {
    /// The second and the third. The first is what they leave of the sum, which frees enough registers that
    /// a loop over blocks hardly touches the stack.
    pub(super) edges: [Edges<S>; 2],
    pub(super) edge_sum: i32x16<S>,
    pub(super) plane: DepthPlane<S>,
    /// Depths that are no farther apart than this are disputed.
    pub(super) doubt: f32x16<S>,
}

/// One edge of each triangle.
#[derive(Clone, Copy)]
pub(super) struct Edges<S: Simd> {
    /// The function at the origin, less one if the edge does not own the samples on it.
    pub(super) at_origin: i32x16<S>,
    /// The changes from one pixel to the next.
    pub(super) step: Points<S>,
}

impl<S: Simd> Setup<S> {
    /// The corners are on the grid, and counted from the origin.
    #[inline(always)]
    pub(super) fn new(
        simd: S,
        [a, b, c]: [Points<S>; 3],
        signed_area: i32x16<S>,
        depths: [f32x16<S>; 3],
    ) -> Self {
        let is_anticlockwise = signed_area.simd_lt(0);
        let (_, bias_a) = Edges::new(simd, [b, c], is_anticlockwise);
        let (opposite_b, bias_b) = Edges::new(simd, [c, a], is_anticlockwise);
        let (opposite_c, bias_c) = Edges::new(simd, [a, b], is_anticlockwise);

        let [a, b, c] = depths;
        let per_area = f32x16::splat(simd, 1.0) / float(signed_area.abs());
        let (weight_b, weight_c) = ((b - a) * per_area, (c - a) * per_area);
        let (nearest, farthest) = (a.min(b).min(c), a.max(b).max(c));
        let (step_b, step_c) = (opposite_b.step, opposite_c.step);
        let steepness = (float(step_b.x) * weight_b + float(step_c.x) * weight_c).abs()
            + (float(step_b.y) * weight_b + float(step_c.y) * weight_c).abs();
        Self {
            edges: [opposite_b, opposite_c],
            edge_sum: signed_area.abs() - bias_a - bias_b - bias_c,
            plane: DepthPlane {
                base: a + float(bias_b) * weight_b + float(bias_c) * weight_c,
                weights: [weight_b, weight_c],
                nearest,
                farthest,
            },
            doubt: (steepness * TriangleSetup::DOUBT_IN_PIXELS).min(farthest - nearest)
                + farthest.max(-nearest) * TieBreaker::REACH,
        }
    }
}

impl<S: Simd> Edges<S> {
    /// The edges between these points, and what was taken off their functions.
    #[inline(always)]
    fn new(simd: S, [from, to]: [Points<S>; 2], is_reversed: mask32x16<S>) -> (Self, i32x16<S>) {
        let (x, y) = (from.y - to.y, to.x - from.x);
        let (x, y) = (is_reversed.select(-x, x), is_reversed.select(-y, y));
        let is_top_or_left = x.simd_gt(0) | (x.simd_eq(0) & y.simd_gt(0));
        let bias = is_top_or_left.select(i32x16::splat(simd, 0), i32x16::splat(simd, 1));
        let step = Points { x: x << STEP_BITS, y: y << STEP_BITS };
        (Self { at_origin: -(x * from.x + y * from.y + bias), step }, bias)
    }
}

#[inline(always)]
pub(super) fn float<S: Simd>(values: i32x16<S>) -> f32x16<S> {
    values.to_float()
}
