//! Empties a tile into the canvas: from blocks to rows, and from screen depth to depth.

use hither_kit::base::Bits;
use hither_kit::simd::prelude::*;
use hither_kit::simd::{f32x4, f32x16, u32x4, u32x16};
use hither_stage::Pixels;

use super::block::Block;
use super::{BLOCK, CELL, Samples};
use crate::canvas::{Band, SharedCanvas};

impl Samples {
    #[inline(always)]
    pub(super) fn flush<S: Simd>(&mut self, simd: S, canvas: &SharedCanvas) {
        let size = (self.area.end() - self.area.start()).as_usizevec2();
        let first_cell = self.area.start().as_usizevec2() / CELL;
        for row in 0..size.y.div_ceil(CELL) {
            let Some(mut band) = canvas.band(first_cell.y + row) else { break };
            let columns =
                size.x.div_ceil(CELL).min(band.is_blank.len().saturating_sub(first_cell.x));
            self.flush_cells(simd, canvas, &mut band, row, columns);
        }
        self.clear();
    }

    /// Writes the first so many cells of a row.
    #[inline(always)]
    fn flush_cells<S: Simd>(
        &mut self,
        simd: S,
        canvas: &SharedCanvas,
        band: &mut Band,
        row: usize,
        columns: usize,
    ) {
        let first_column = self.area.start().x as usize / CELL;
        let drawn = self.cells.drawn[row];
        let mut outdated = 0;
        for (column, is_blank) in
            band.is_blank.iter_mut().skip(first_column).take(columns).enumerate()
        {
            let stays_blank = drawn >> column & 1 == 0;
            outdated |= u32::from(!(*is_blank && stays_blank)) << column;
            *is_blank = stays_blank;
        }
        if outdated == 0 {
            return;
        }
        // Whole lines at a time, as memory is fastest when it is written in sequence.
        let lines =
            band.depths.chunks_mut(canvas.width).zip(band.triangles.chunks_mut(canvas.width));
        for (line, (depths, triangles)) in lines.enumerate() {
            for column in Bits(outdated) {
                let blocks = self.blocks.row_of_cell((column, row), line / BLOCK);
                let (new_depths, new_triangles) = resolve(simd, canvas, blocks, line % BLOCK);
                let start = (first_column + column) * CELL;
                let (depths, triangles) = (&mut depths[start..], &mut triangles[start..]);
                if let Some(whole) = depths.first_chunk_mut().zip(triangles.first_chunk_mut()) {
                    new_depths.store_array(whole.0);
                    new_triangles.store_array(whole.1);
                } else {
                    store_part(new_depths.to_array(), depths);
                    store_part(new_triangles.to_array(), triangles);
                }
            }
        }
    }
}

/// The results for one line of pixels through four blocks.
#[inline(always)]
fn resolve<S: Simd>(
    simd: S,
    canvas: &SharedCanvas,
    blocks: &[Block],
    line: usize,
) -> (f32x16<S>, u32x16<S>) {
    let mut depths = [f32x4::splat(simd, 0.0); 4];
    let mut triangles = [u32x4::splat(simd, 0); 4];
    for index in 0..4 {
        depths[index] = f32x4::from_slice(simd, &blocks[index].depths[line * BLOCK..][..BLOCK]);
        triangles[index] =
            u32x4::from_slice(simd, &blocks[index].triangles[line * BLOCK..][..BLOCK]);
    }
    let screen = depths[0].combine(depths[1]).combine(depths[2].combine(depths[3]));
    let triangles = triangles[0].combine(triangles[1]).combine(triangles[2].combine(triangles[3]));
    // Adding zero turns −0 into 0: instruction sets differ in which of the two `min` prefers.
    let depths = if canvas.is_parallel { screen + 0.0 } else { f32x16::splat(simd, -1.0) / screen };
    let is_seen = screen.simd_le(canvas.far);
    (
        is_seen.select(depths, f32x16::splat(simd, 0.0)),
        is_seen.select(triangles, u32x16::splat(simd, Pixels::NOTHING)),
    )
}

/// Fills the end of a line that stops within a cell.
#[cold]
fn store_part<T: Copy>(values: [T; CELL], line: &mut [T]) {
    line.copy_from_slice(&values[..line.len()]);
}
