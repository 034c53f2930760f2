//! Asks the coarse depth level whether something could still be seen.
//!
//! After Greene, Kass and Miller, "Hierarchical Z-Buffer Visibility" (1993), with one level. It is
//! brought up to date only when a question needs it, and the first cell that says "may be seen" ends
//! the search. So a scene in which nothing hides anything pays for about one cell a question.

use hither_kit::base::Bits;
use hither_kit::simd::prelude::*;
use hither_kit::simd::{f32x16, i32x16, mask32x16};
use hither_raster::Rect;

use super::block::{BLOCKS_IN_CELL, LANE_COLUMNS, LANE_ROWS, beyond_doubt};
use super::cells::bits_of;
use super::{BLOCK, CELL, Samples, squares_met};

impl Samples {
    /// Whether all these pixels of the tile are clearly nearer than `nearest`.
    #[inline(always)]
    pub(super) fn hides<S: Simd>(&mut self, simd: S, bounds: &Rect, nearest: f32) -> bool {
        if bounds.is_empty() {
            return true;
        }
        let nearest = beyond_doubt(nearest);
        if (bounds.end() - bounds.start()).max_element() <= BLOCK as i32 + 1 {
            return self.few_samples_hide(simd, bounds, nearest);
        }
        let (columns, rows) = squares_met(bounds, CELL);
        for row in rows {
            for column in Bits(self.open_cells(simd, row, nearest) & bits_of(&columns)) {
                if !self.cell_hides(simd, (column, row), bounds, nearest) {
                    return false;
                }
            }
        }
        true
    }

    /// The cells of a row that are not yet known to be wholly nearer than this depth.
    #[inline(always)]
    pub(super) fn open_cells<S: Simd>(&self, simd: S, row: usize, depth: f32) -> u32 {
        let farthest = f32x16::load_array_ref(simd, &self.cells.farthest[row]);
        (!farthest.simd_lt(depth)).to_bitmask() as u32
    }

    /// For bounds that meet two blocks at most each way. Whole blocks would be far too coarse for them.
    #[inline(always)]
    fn few_samples_hide<S: Simd>(&self, simd: S, bounds: &Rect, nearest: f32) -> bool {
        let (first, last) = (bounds.start(), bounds.end() - 1);
        let mut is_open = mask32x16::splat(simd, false);
        for top in [first.y & -(BLOCK as i32), last.y & -(BLOCK as i32)] {
            let rows = i32x16::load_array(simd, LANE_ROWS) + top;
            for left in [first.x & -(BLOCK as i32), last.x & -(BLOCK as i32)] {
                let columns = i32x16::load_array(simd, LANE_COLUMNS) + left;
                let is_within = rows.simd_ge(first.y)
                    & rows.simd_le(last.y)
                    & columns.simd_ge(first.x)
                    & columns.simd_le(last.x);
                let block = self.blocks.at(left as usize / BLOCK, top as usize / BLOCK);
                is_open |= is_within & !block.load_depths(simd).simd_lt(nearest);
            }
        }
        !is_open.any_true()
    }

    #[inline(always)]
    fn cell_hides<S: Simd>(
        &mut self,
        simd: S,
        cell: (usize, usize),
        bounds: &Rect,
        nearest: f32,
    ) -> bool {
        if self.cells.changed[cell.1] >> cell.0 & 1 == 1 && self.measure(simd, cell) < nearest {
            return true;
        }
        // What is open of the cell may lie beside the bounds, as it often does near an outline.
        let (columns, rows) = squares_met(bounds, BLOCK);
        let (left, top) = (cell.0 * BLOCKS_IN_CELL, cell.1 * BLOCKS_IN_CELL);
        let mut farthest = f32x16::splat(simd, f32::NEG_INFINITY);
        for row in rows.start.max(top)..rows.end.min(top + BLOCKS_IN_CELL) {
            for column in columns.start.max(left)..columns.end.min(left + BLOCKS_IN_CELL) {
                farthest = farthest.max(self.blocks.at(column, row).load_depths(simd));
            }
        }
        farthest.simd_lt(nearest).all_true()
    }

    /// Finds and records a cell's farthest sample.
    #[inline(always)]
    pub(super) fn measure<S: Simd>(&mut self, simd: S, cell: (usize, usize)) -> f32 {
        let mut farthest = f32x16::splat(simd, f32::NEG_INFINITY);
        for row in 0..BLOCKS_IN_CELL {
            for block in self.blocks.row_of_cell(cell, row) {
                farthest = farthest.max(block.load_depths(simd));
            }
        }
        let farthest = farthest.reduce_max();
        self.cells.set_farthest(cell, farthest);
        farthest
    }
}
