//! Draws small triangles, which is most of a detailed model.
//!
//! Their edge functions fit 32 bits without rounding, so sixteen are set up at once. Each is then
//! tried on every block of its bounding box: for a few blocks, that is quicker than choosing.

use hither_kit::simd::prelude::*;
use hither_kit::simd::{f32x16, i32x16, mask32x16, u32x16};
use hither_raster::subpixel::STEP_BITS;

use super::BLOCK;
use super::batch::{Batch, Triangles};
use super::block::{Blocks, DepthPlane, LANES, Surface, ramp};
use super::setup::{Edges, Setup};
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

/// A batch's [`Setup`] as arrays, from which its triangles are drawn one by one.
pub(super) struct SmallTriangles {
    /// The column and row of the first block, and one past those of the last.
    first: [[i32; LANES]; 2],
    end: [[i32; LANES]; 2],
    edges: [StoredEdges; 2],
    edge_sums: [i32; LANES],
    base: [f32; LANES],
    weights: [[f32; LANES]; 2],
    nearest: [f32; LANES],
    farthest: [f32; LANES],
    doubts: [f32; LANES],
}

struct StoredEdges {
    /// At the first sample of the first block.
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
        triangles: Triangles,
    ) -> Self {
        let to_block = BLOCK.ilog2();
        let first = Points { x: batch.first.x >> to_block, y: batch.first.y >> to_block };
        let origin =
            Points { x: first.x << (to_block + STEP_BITS), y: first.y << (to_block + STEP_BITS) };
        let [a, b, c] = batch.corners;
        let corners = [a.counted_from(origin), b.counted_from(origin), c.counted_from(origin)];
        let [a, b, c] = triangles.corners;
        let depths = [vertices.depths(simd, a), vertices.depths(simd, b), vertices.depths(simd, c)];
        let Setup { edges, edge_sum, plane, doubt } =
            Setup::new(simd, corners, batch.signed_area, depths);
        Self {
            first: [first.x.to_array(), first.y.to_array()],
            end: [
                ((batch.last.x >> to_block) + 1).to_array(),
                ((batch.last.y >> to_block) + 1).to_array(),
            ],
            edges: [StoredEdges::new(edges[0]), StoredEdges::new(edges[1])],
            edge_sums: edge_sum.to_array(),
            base: plane.base.to_array(),
            weights: [plane.weights[0].to_array(), plane.weights[1].to_array()],
            nearest: plane.nearest.to_array(),
            farthest: plane.farthest.to_array(),
            doubts: doubt.to_array(),
        }
    }

    #[inline(always)]
    pub(super) fn draw<S: Simd>(&self, simd: S, lane: usize, number: u32, blocks: &mut Blocks) {
        let lane = lane % LANES;
        let surface = Surface {
            plane: DepthPlane {
                base: f32x16::splat(simd, self.base[lane]),
                weights: [
                    f32x16::splat(simd, self.weights[0][lane]),
                    f32x16::splat(simd, self.weights[1][lane]),
                ],
                nearest: f32x16::splat(simd, self.nearest[lane]),
                farthest: f32x16::splat(simd, self.farthest[lane]),
            },
            depth_bits: u32x16::splat(simd, blocks.depth_bits),
            doubt: f32x16::splat(simd, self.doubts[lane]),
            number: u32x16::splat(simd, number),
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

impl StoredEdges {
    #[inline(always)]
    fn new<S: Simd>(Edges { at_origin, step }: Edges<S>) -> Self {
        Self {
            at_first: at_origin.to_array(),
            step_x: step.x.to_array(),
            step_y: step.y.to_array(),
        }
    }

    #[inline(always)]
    fn over_block<S: Simd>(&self, simd: S, lane: usize) -> i32x16<S> {
        ramp(simd, self.step_x[lane], self.step_y[lane]) + self.at_first[lane]
    }
}
