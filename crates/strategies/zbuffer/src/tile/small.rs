//! Draws small triangles, which is most of a detailed model.
//!
//! Their edge functions fit 32 bits without rounding, so sixteen are set up at once. Each is then
//! tried on every block of its bounding box: for a few blocks, that is quicker than choosing.

use hither_kit::simd::prelude::*;
use hither_kit::simd::{f32x16, i32x16, mask32x16, u32x16};
use hither_raster::subpixel::STEP_BITS;
use hither_raster::{TieBreaker, TriangleSetup};
use hither_stage::geometry::cluster::TriangleBatch;

use super::BLOCK;
use super::batch::Batch;
use super::block::{Blocks, LANES, Surface, ramp};
use super::vertices::{Points, Vertices};

/// With sides below this many pixels, an edge function stays within 2³⁰ on all the blocks.
const MAX_SIDE: i32 = 64;

/// Up to this many pixels in the blocks that a bounding box meets on average.
const MAX_PIXELS: i32 = 500;

/// Whether triangles are small, given the distances from their first to their last sample.
#[inline(always)]
pub(super) fn suits<S: Simd>(across: i32x16<S>, down: i32x16<S>) -> mask32x16<S> {
    let pixels = (across + BLOCK as i32) * (down + BLOCK as i32);
    across.max(down).simd_lt(MAX_SIDE) & pixels.simd_lt(MAX_PIXELS)
}

/// A batch of triangles, ready to be drawn one by one.
pub(super) struct SmallTriangles {
    /// The column and row of the first block, and one past those of the last.
    first: [[i32; LANES]; 2],
    end: [[i32; LANES]; 2],
    /// The second and the third. The first is what they leave of the sum, which frees enough registers that
    /// the loop over blocks hardly touches the stack.
    edges: [Edges; 2],
    edge_sums: [i32; LANES],
    base: [f32; LANES],
    weights: [[f32; LANES]; 2],
    nearest: [f32; LANES],
    farthest: [f32; LANES],
    doubts: [f32; LANES],
    numbers: [u32; LANES],
}

/// One edge of each triangle.
struct Edges {
    /// The function at the first sample of the first block, less one if the edge does not own the
    /// samples on it.
    at_first: [i32; LANES],
    step_x: [i32; LANES],
    step_y: [i32; LANES],
}

impl SmallTriangles {
    #[inline(always)]
    pub(super) fn new<S: Simd>(
        simd: S,
        batch: &Batch<S>,
        vertices: &Vertices,
        triangles: &TriangleBatch,
        first_number: u32,
    ) -> Self {
        let to_block = BLOCK.ilog2();
        let first = Points { x: batch.first.x >> to_block, y: batch.first.y >> to_block };
        let origin =
            Points { x: first.x << (to_block + STEP_BITS), y: first.y << (to_block + STEP_BITS) };
        let is_anticlockwise = batch.signed_area.simd_lt(0);
        let [a, b, c] = batch.corners;
        let (_, bias_a) = Edges::new(simd, [b, c], is_anticlockwise, origin);
        let (opposite_b, bias_b) = Edges::new(simd, [c, a], is_anticlockwise, origin);
        let (opposite_c, bias_c) = Edges::new(simd, [a, b], is_anticlockwise, origin);

        let [a, b, c] = triangles.corners();
        let (a, b, c) =
            (vertices.depths(simd, a), vertices.depths(simd, b), vertices.depths(simd, c));
        let per_area = f32x16::splat(simd, 1.0) / batch.signed_area.abs().to_float::<f32x16<S>>();
        let (weight_b, weight_c) = ((b - a) * per_area, (c - a) * per_area);
        let (nearest, farthest) = (a.min(b).min(c), a.max(b).max(c));
        let (steps_b, steps_c) = (opposite_b.steps(simd), opposite_c.steps(simd));
        let steepness = (steps_b[0] * weight_b + steps_c[0] * weight_c).abs()
            + (steps_b[1] * weight_b + steps_c[1] * weight_c).abs();
        let doubts = (steepness * TriangleSetup::DOUBT_IN_PIXELS).min(farthest - nearest)
            + farthest.max(-nearest) * TieBreaker::REACH;
        Self {
            first: [first.x.to_array(), first.y.to_array()],
            end: [
                ((batch.last.x >> to_block) + 1).to_array(),
                ((batch.last.y >> to_block) + 1).to_array(),
            ],
            edge_sums: (batch.signed_area.abs() - bias_a - bias_b - bias_c).to_array(),
            edges: [opposite_b, opposite_c],
            base: (a
                + bias_b.to_float::<f32x16<S>>() * weight_b
                + bias_c.to_float::<f32x16<S>>() * weight_c)
                .to_array(),
            weights: [weight_b.to_array(), weight_c.to_array()],
            nearest: nearest.to_array(),
            farthest: farthest.to_array(),
            doubts: doubts.to_array(),
            numbers: (u32x16::load_array_ref(simd, triangles.indices()) + first_number).to_array(),
        }
    }

    #[inline(always)]
    pub(super) fn draw<S: Simd>(&self, simd: S, lane: usize, blocks: &mut Blocks) {
        let lane = lane % LANES;
        let surface = Surface {
            base: f32x16::splat(simd, self.base[lane]),
            weights: [
                f32x16::splat(simd, self.weights[0][lane]),
                f32x16::splat(simd, self.weights[1][lane]),
            ],
            nearest: f32x16::splat(simd, self.nearest[lane]),
            farthest: f32x16::splat(simd, self.farthest[lane]),
            doubt: f32x16::splat(simd, self.doubts[lane]),
            depth_bits: u32x16::splat(simd, blocks.depth_bits),
            number: u32x16::splat(simd, self.numbers[lane]),
        };
        let [b, c] = &self.edges;
        let mut at_row = [b.over_block(simd, lane), c.over_block(simd, lane)];
        let sum = i32x16::splat(simd, self.edge_sums[lane]);
        let across = [b.step_x[lane] * BLOCK as i32, c.step_x[lane] * BLOCK as i32];
        let down = [b.step_y[lane] * BLOCK as i32, c.step_y[lane] * BLOCK as i32];
        let columns = self.first[0][lane] as usize..self.end[0][lane] as usize;
        for row in self.first[1][lane] as usize..self.end[1][lane] as usize {
            let [mut b, mut c] = at_row;
            blocks.for_each_target(
                columns.clone(),
                row,
                #[inline(always)]
                |block| {
                    block.draw(simd, &surface, [sum - b - c, b, c]);
                    (b, c) = (b + across[0], c + across[1]);
                },
            );
            at_row = [at_row[0] + down[0], at_row[1] + down[1]];
        }
    }
}

impl Edges {
    /// The edges between these points, and what was taken off their functions.
    #[inline(always)]
    fn new<S: Simd>(
        simd: S,
        [from, to]: [Points<S>; 2],
        is_reversed: mask32x16<S>,
        origin: Points<S>,
    ) -> (Self, i32x16<S>) {
        let (x, y) = (from.y - to.y, to.x - from.x);
        let (x, y) = (is_reversed.select(-x, x), is_reversed.select(-y, y));
        let is_top_or_left = x.simd_gt(0) | (x.simd_eq(0) & y.simd_gt(0));
        let bias = is_top_or_left.select(i32x16::splat(simd, 0), i32x16::splat(simd, 1));
        let edges = Self {
            at_first: (x * (origin.x - from.x) + y * (origin.y - from.y) - bias).to_array(),
            step_x: (x << STEP_BITS).to_array(),
            step_y: (y << STEP_BITS).to_array(),
        };
        (edges, bias)
    }

    /// The changes from one pixel to the next, in x and in y.
    #[inline(always)]
    fn steps<S: Simd>(&self, simd: S) -> [f32x16<S>; 2] {
        [
            i32x16::load_array_ref(simd, &self.step_x).to_float(),
            i32x16::load_array_ref(simd, &self.step_y).to_float(),
        ]
    }

    #[inline(always)]
    fn over_block<S: Simd>(&self, simd: S, lane: usize) -> i32x16<S> {
        ramp(simd, self.step_x[lane], self.step_y[lane]) + self.at_first[lane]
    }
}
