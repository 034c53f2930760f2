//! The depth test, on 4×4 pixels at once.

use std::ops::Range;

use hither_kit::simd::prelude::*;
use hither_kit::simd::{f32x16, i32x16, mask32x16, u32x16};
use hither_raster::TieBreaker;
use hither_stage::Pixels;

use super::{BLOCK, CELL, CELLS_ACROSS};

pub(super) const LANES: usize = BLOCK * BLOCK;

/// The blocks along a side of a cell.
pub(super) const BLOCKS_IN_CELL: usize = CELL / BLOCK;

/// The blocks along a side of the largest tile.
const BLOCKS_ACROSS: usize = CELLS_ACROSS * BLOCKS_IN_CELL;

/// The blocks from one row to the next. The spare one keeps a column of blocks from falling into a
/// single set of the cache.
const STRIDE: usize = BLOCKS_ACROSS + 1;

/// The column and the row of each lane in a square of 4×4.
pub(super) const LANE_COLUMNS: [i32; LANES] = [0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3];
pub(super) const LANE_ROWS: [i32; LANES] = [0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3];

/// Sixteen pixels, by rows. Where the depth is infinite, the triangle means nothing.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Block {
    pub(super) depths: [f32; LANES],
    pub(super) triangles: [u32; LANES],
}

/// Close calls in one block.
pub(super) struct Dispute {
    pub(super) block: u32,
    /// A bit for each lane with a close call.
    pub(super) lanes: u16,
    pub(super) losers: Block,
}

/// A tile's blocks, by rows.
pub(super) struct Blocks {
    pub(super) all: Box<[Block]>,
    pub(super) disputes: Vec<Dispute>,
    /// The bits of a screen depth that are kept.
    pub(super) depth_bits: u32,
}

/// A block that is being drawn on.
pub(super) struct Target<'b> {
    block: &'b mut Block,
    index: usize,
    disputes: &'b mut Vec<Dispute>,
}

/// What a triangle writes, the same in every lane.
#[derive(Clone, Copy)]
pub(super) struct Surface<S: Simd> {
    pub(super) plane: DepthPlane<S>,
    /// Depths that are no farther apart than this are disputed.
    pub(super) doubt: f32x16<S>,
    pub(super) depth_bits: u32x16<S>,
    pub(super) number: u32x16<S>,
}

/// The depths over a triangle.
#[derive(Clone, Copy)]
pub(super) struct DepthPlane<S: Simd> {
    /// The depth is this, plus the functions of the second and third edge times their weights.
    pub(super) base: f32x16<S>,
    pub(super) weights: [f32x16<S>; 2],
    pub(super) nearest: f32x16<S>,
    pub(super) farthest: f32x16<S>,
}

impl Block {
    const EMPTY: Self =
        Self { depths: [f32::INFINITY; LANES], triangles: [Pixels::NOTHING; LANES] };

    #[inline(always)]
    pub(super) fn load_depths<S: Simd>(&self, simd: S) -> f32x16<S> {
        f32x16::load_array_ref(simd, &self.depths)
    }
}

impl Target<'_> {
    /// Draws the samples at which none of the edge functions is negative.
    #[inline(always)]
    pub(super) fn draw<S: Simd>(self, simd: S, surface: &Surface<S>, edges: [i32x16<S>; 3]) {
        let depths = surface.truncated(surface.plane.at([edges[1], edges[2]]));
        let missed = f32x16::splat(simd, f32::INFINITY);
        let is_outside = (edges[0] | edges[1] | edges[2]).simd_lt(0);
        self.keep_nearer(simd, surface, is_outside.select(missed, depths));
    }

    /// Draws every sample, at these depths. Returns those that the block then has.
    #[inline(always)]
    pub(super) fn fill<S: Simd>(
        self,
        simd: S,
        surface: &Surface<S>,
        depths: f32x16<S>,
    ) -> f32x16<S> {
        self.keep_nearer(simd, surface, surface.truncated(surface.plane.within_range(depths)))
    }

    /// The farther triangle's number becomes all ones and the lesser number stays, which settles ties
    /// too. Choosing between old and new instead compiles to masked stores, and those were a third of a
    /// view's time on AMD's Zen 3.
    #[inline(always)]
    fn keep_nearer<S: Simd>(self, simd: S, surface: &Surface<S>, depths: f32x16<S>) -> f32x16<S> {
        let old_depths = self.block.load_depths(simd);
        let old_numbers = u32x16::load_array_ref(simd, &self.block.triangles);
        let old = old_numbers | depths.simd_lt(old_depths).to_vector().cast_unsigned();
        let new = surface.number | depths.simd_gt(old_depths).to_vector().cast_unsigned();
        let (numbers, nearer) = (old.min(new), old_depths.min(depths));
        numbers.store_array(&mut self.block.triangles);
        nearer.store_array(&mut self.block.depths);

        // Where either depth is infinite, so is the gap, or it is NaN.
        let is_close = (depths - old_depths).abs().simd_le(surface.doubt);
        // With the test for room, the loop has no call in it, which would drive its vectors out of the registers.
        if is_close.any_true() && self.disputes.len() != self.disputes.capacity() {
            rarely();
            let losers = Block {
                depths: old_depths.max(depths).to_array(),
                triangles: (old_numbers ^ surface.number ^ numbers).to_array(),
            };
            let lanes = is_close.to_bitmask() as u16;
            self.disputes.push(Dispute { block: self.index as u32, lanes, losers });
        }
        nearer
    }
}

#[cold]
#[inline]
fn rarely() {}

impl Blocks {
    pub(super) fn new() -> Self {
        let all = vec![Block::EMPTY; STRIDE * BLOCKS_ACROSS].into();
        Self { all, disputes: Vec::new(), depth_bits: u32::MAX }
    }

    #[inline(always)]
    pub(super) fn at(&self, column: usize, row: usize) -> &Block {
        &self.all[row * STRIDE + column]
    }

    /// Must come before each large triangle, and each batch of small ones or of fragments. None can dispute more.
    #[inline(always)]
    pub(super) fn make_room_for_disputes(&mut self) {
        self.disputes.reserve(BLOCKS_ACROSS * BLOCKS_ACROSS);
    }

    #[inline(always)]
    pub(super) fn target(&mut self, column: usize, row: usize) -> Target<'_> {
        let index = row * STRIDE + column;
        Target { block: &mut self.all[index], index, disputes: &mut self.disputes }
    }

    /// The test of a [`Target`], for one pixel of the tile.
    #[inline(always)]
    pub(super) fn draw_sample(
        &mut self,
        (x, y): (usize, usize),
        depth: f32,
        doubt: f32,
        number: u32,
    ) {
        let (index, lane) = (y / BLOCK * STRIDE + x / BLOCK, y % BLOCK * BLOCK + x % BLOCK);
        let depth = f32::from_bits(depth.to_bits() & self.depth_bits);
        let block = &mut self.all[index];
        let (old_depth, old_number) = (block.depths[lane], block.triangles[lane]);
        let all_ones_if = |is_farther: bool| u32::from(is_farther).wrapping_neg();
        let old = old_number | all_ones_if(depth < old_depth);
        let kept = old.min(number | all_ones_if(depth > old_depth));
        block.triangles[lane] = kept;
        block.depths[lane] = if depth < old_depth { depth } else { old_depth };
        if (depth - old_depth).abs() <= doubt && self.disputes.len() != self.disputes.capacity() {
            rarely();
            let losers = Block {
                depths: [old_depth.max(depth); LANES],
                triangles: [old_number ^ number ^ kept; LANES],
            };
            self.disputes.push(Dispute { block: index as u32, lanes: 1 << lane, losers });
        }
    }

    /// Visits some neighbouring blocks of one row.
    #[inline(always)]
    pub(super) fn for_each_target(
        &mut self,
        columns: Range<usize>,
        row: usize,
        mut visit: impl FnMut(Target),
    ) {
        let first = row * STRIDE + columns.start;
        for (block, index) in self.all[first..][..columns.len()].iter_mut().zip(first..) {
            visit(Target { block, index, disputes: &mut self.disputes });
        }
    }

    /// The blocks of the cell in this column and row of cells, a row at a time.
    #[inline(always)]
    pub(super) fn row_of_cell(&mut self, cell: (usize, usize), row: usize) -> &mut [Block] {
        let first = (cell.1 * BLOCKS_IN_CELL + row) * STRIDE + cell.0 * BLOCKS_IN_CELL;
        &mut self.all[first..][..BLOCKS_IN_CELL]
    }

    #[inline(always)]
    pub(super) fn clear_cell(&mut self, column: usize, row: usize) {
        for block_row in 0..BLOCKS_IN_CELL {
            for block in self.row_of_cell((column, row), block_row) {
                block.depths = Block::EMPTY.depths;
            }
        }
    }
}

impl<S: Simd> Surface<S> {
    #[inline(always)]
    fn truncated(&self, depths: f32x16<S>) -> f32x16<S> {
        f32x16::from_bits(depths.to_bits() & self.depth_bits)
    }
}

impl<S: Simd> DepthPlane<S> {
    /// Where the functions of the second and third edge have these values.
    #[inline(always)]
    pub(super) fn at(&self, [second, third]: [i32x16<S>; 2]) -> f32x16<S> {
        let (second, third) = (second.to_float::<f32x16<S>>(), third.to_float::<f32x16<S>>());
        self.within_range(self.base + second * self.weights[0] + third * self.weights[1])
    }

    /// Undoes any rounding past the corners' depths, which occlusion tests rely on.
    #[inline(always)]
    fn within_range(&self, depths: f32x16<S>) -> f32x16<S> {
        depths.max(self.nearest).min(self.farthest)
    }
}

/// A depth a little before this one. What is nearer still hides even a face that coincides with it.
#[inline(always)]
pub(super) fn beyond_doubt(depth: f32) -> f32 {
    depth - depth.abs() * TieBreaker::REACH
}

/// The lanes in which none of three edge functions is negative.
#[inline(always)]
pub(super) fn all_inside<S: Simd>([a, b, c]: [i32x16<S>; 3]) -> mask32x16<S> {
    (a | b | c).simd_gt(-1)
}

/// How a linear function differs from its first value over a square of 4×4.
#[inline(always)]
pub(super) fn ramp<S: Simd>(simd: S, step_x: i32, step_y: i32) -> i32x16<S> {
    i32x16::load_array(simd, LANE_COLUMNS) * step_x + i32x16::load_array(simd, LANE_ROWS) * step_y
}
