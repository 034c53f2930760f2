//! Draws a sheet into the cells that it covers wholly.

use std::ops::Range;

use hither_clip::ScreenPolygon;
use hither_stage::geometry::glam::{DVec2, DVec3};

use super::extent::SNAPPING;
use super::pyramid::met;
use super::sheets::Sheet;

const UNTOUCHED: f64 = f64::NEG_INFINITY;

/// The rows of cells that one thread draws on at a time.
const BAND_ROWS: usize = 24;

/// Room for one sheet at a time, in one band.
pub(super) struct Cells {
    grid: Grid,
    /// The sheet's farthest screen depth in each cell, which is infinite on its border.
    farthest: Vec<f64>,
    /// The cells in which that is set, as runs in a row.
    touched: Vec<Range<usize>>,
}

#[derive(Clone, Copy)]
struct Grid {
    columns: usize,
    first_row: usize,
    end_row: usize,
    cell_size: f64,
}

impl Cells {
    /// For a buffer of so many columns and rows, from the top.
    pub(super) fn bands((columns, rows): (usize, usize), cell_size: f64) -> Vec<Self> {
        let band = |first_row: usize| {
            let grid =
                Grid { columns, first_row, end_row: rows.min(first_row + BAND_ROWS), cell_size };
            Self {
                grid,
                farthest: vec![UNTOUCHED; columns * (grid.end_row - first_row)],
                touched: Vec::new(),
            }
        };
        (0..rows).step_by(BAND_ROWS).map(band).collect()
    }

    pub(super) fn cell_count(&self) -> usize {
        self.farthest.len()
    }

    /// Brings the band's depths nearer where the sheet allows.
    pub(super) fn draw(&mut self, sheet: &Sheet, depths: &mut [f32]) {
        if self.grid.rows_between(sheet.heights.0, sheet.heights.1).is_empty() {
            return;
        }
        for polygon in &sheet.polygons {
            self.draw_polygon(polygon);
        }
        // Their rim is the wider, so that rounding cannot leave them out of a cell that a polygon touches.
        for border in &sheet.borders {
            self.grid.for_each_row(border, 2.0 * SNAPPING, |row, columns| {
                let run = self.grid.run(row, &columns);
                self.farthest[run.clone()].fill(f64::INFINITY);
                self.touched.push(run);
            });
        }
        for run in self.touched.drain(..) {
            for (farthest, depth) in self.farthest[run.clone()].iter_mut().zip(&mut depths[run]) {
                let new = if *farthest == UNTOUCHED { f32::INFINITY } else { *farthest as f32 };
                (*depth, *farthest) = (if new < *depth { new } else { *depth }, UNTOUCHED);
            }
        }
    }

    fn draw_polygon(&mut self, polygon: &ScreenPolygon) {
        let (plane, cell_size) = (polygon.plane(), self.grid.cell_size);
        let last =
            polygon.vertices().iter().map(|vertex| vertex.z).fold(f64::NEG_INFINITY, f64::max);
        let to_far_corner = plane.slope().abs().element_sum() * (cell_size / 2.0 + 2.0 * SNAPPING);
        let step = plane.slope().x * cell_size;
        self.grid.for_each_row(polygon.vertices(), SNAPPING, |row, columns| {
            let centre = (DVec2::new(columns.start as f64, row as f64) + 0.5) * cell_size;
            let (first, run) = (plane.at(centre) + to_far_corner, self.grid.run(row, &columns));
            for (farthest, steps) in self.farthest[run.clone()].iter_mut().zip(0_i32..) {
                let depth = first + step * f64::from(steps);
                let depth = if depth < last { depth } else { last };
                *farthest = if depth > *farthest { depth } else { *farthest };
            }
            self.touched.push(run);
        });
    }
}

impl Grid {
    /// Visits the cells that come within `rim` pixels of a convex polygon or a segment, row by row.
    fn for_each_row(self, outline: &[DVec3], rim: f64, mut visit: impl FnMut(usize, Range<usize>)) {
        let heights = outline.iter().map(|vertex| vertex.y);
        let (top, bottom) = (
            heights.clone().fold(f64::INFINITY, f64::min),
            heights.fold(f64::NEG_INFINITY, f64::max),
        );
        for row in self.rows_between(top - rim, bottom + rim) {
            let strip =
                (row as f64 * self.cell_size - rim, (row + 1) as f64 * self.cell_size + rim);
            let (mut left, mut right, mut from) =
                (f64::INFINITY, f64::NEG_INFINITY, outline[outline.len() - 1]);
            for &to in outline {
                for x in within(from, to, strip).into_iter().flatten() {
                    (left, right) = (left.min(x), right.max(x));
                }
                from = to;
            }
            let columns = self.met(left - rim, right + rim, self.columns);
            if !columns.is_empty() {
                visit(row, columns);
            }
        }
    }

    fn rows_between(self, top: f64, bottom: f64) -> Range<usize> {
        let rows = self.met(top, bottom, self.end_row);
        rows.start.max(self.first_row)..rows.end
    }

    fn met(self, from: f64, to: f64, count: usize) -> Range<usize> {
        met(from / self.cell_size, to / self.cell_size, count)
    }

    fn run(self, row: usize, columns: &Range<usize>) -> Range<usize> {
        let start = (row - self.first_row) * self.columns;
        start + columns.start..start + columns.end
    }
}

/// The x at both ends of the part of an edge that lies between two heights.
#[inline]
fn within(from: DVec3, to: DVec3, (top, bottom): (f64, f64)) -> Option<[f64; 2]> {
    let (upper, lower) = if from.y < to.y { (from, to) } else { (to, from) };
    let x_at = |y: f64| upper.x + (lower.x - upper.x) * ((y - upper.y) / (lower.y - upper.y));
    (upper.y <= bottom && lower.y >= top).then(|| {
        [
            if upper.y < top { x_at(top) } else { upper.x },
            if lower.y > bottom { x_at(bottom) } else { lower.x },
        ]
    })
}
