//! What a tile knows about each of its cells.

use std::ops::Range;

use hither_raster::Rect;

use super::{CELL, CELLS_ACROSS, squares_met};

/// For each row of cells, a bit or a value for each column.
pub(super) struct Cells {
    /// Whether the cell may hold something.
    pub(super) drawn: [u32; CELLS_ACROSS],
    /// Whether it was drawn on since `farthest` was measured.
    pub(super) changed: [u32; CELLS_ACROSS],
    /// No sample of the cell is farther. Drawing only brings samples nearer, so this stays true.
    pub(super) farthest: [[f32; CELLS_ACROSS]; CELLS_ACROSS],
}

impl Cells {
    pub(super) fn new() -> Self {
        Self {
            drawn: [0; CELLS_ACROSS],
            changed: [0; CELLS_ACROSS],
            farthest: [[f32::INFINITY; CELLS_ACROSS]; CELLS_ACROSS],
        }
    }

    /// Notes that these pixels of the tile may have been drawn on.
    #[inline(always)]
    pub(super) fn mark(&mut self, bounds: &Rect) {
        let (columns, rows) = squares_met(bounds, CELL);
        for row in rows {
            self.mark_in_row(row, bits_of(&columns));
        }
    }

    #[inline(always)]
    pub(super) fn mark_in_row(&mut self, row: usize, columns: u32) {
        self.drawn[row] |= columns;
        self.changed[row] |= columns;
    }

    #[inline(always)]
    pub(super) fn set_farthest(&mut self, (column, row): (usize, usize), farthest: f32) {
        self.farthest[row][column] = farthest;
        self.changed[row] &= !(1 << column);
    }
}

/// A bit for each index in a range that ends by 31.
#[inline(always)]
pub(super) fn bits_of(range: &Range<usize>) -> u32 {
    (1 << range.end) - (1 << range.start)
}
