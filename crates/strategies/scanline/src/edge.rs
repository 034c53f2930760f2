//! An active edge, which steps from row to row by additions alone.
//!
//! The textbook adds the slope to x. In floating point that drifts, and the polygons on either side of an edge
//! would disagree on a sample. So x is a whole column and a remainder, as in Bresenham's lines, and is at every
//! row exactly what the fill rule gives.

use std::ops::Range;

use hither_raster::subpixel::{STEP_BITS, STEPS_PER_PIXEL};
use hither_raster::{EdgeFunction, SnappedTriangle, TriangleSetup};
use hither_stage::geometry::glam::IVec2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

#[derive(Clone, Copy)]
pub(crate) struct ActiveEdge {
    /// The first row that it does not cross.
    end_row: i32,
    /// The first column to its right.
    column: i32,
    column_step: i32,
    /// What a carry from the remainder adds to the column.
    carry: i32,
    remainder: i32,
    remainder_step: i32,
    divisor: i32,
}

impl ActiveEdge {
    /// The edge that bounds a triangle on one side in a row. `None` if the row misses the triangle.
    pub(crate) fn entering(
        shape: &SnappedTriangle,
        setup: &TriangleSetup,
        side: Side,
        row: i32,
    ) -> Option<Self> {
        let [a, b, c] = shape.subpixels();
        let heights = [[b.y, c.y], [c.y, a.y], [a.y, b.y]];
        heights.into_iter().zip(setup.edges()).find_map(|([from, to], function)| {
            let rows = rows_between(from.min(to), from.max(to));
            let is_on_side = (function.step().x > 0) == (side == Side::Left);
            (is_on_side && rows.contains(&row)).then(|| Self::new(function, row, rows.end))
        })
    }

    /// Solves for the column at which the function changes its sign. It is the only division.
    fn new(function: &EdgeFunction, row: i32, end_row: i32) -> Self {
        let step = function.step();
        let divisor = step.x.abs();
        let value = function.at(IVec2::new(0, row));
        let quotient = value.div_euclid(divisor.into()) as i32;
        let carry = -step.x.signum();
        Self {
            end_row,
            // A sample on which the function is zero is inside: the first on the left, and the last on the right.
            column: if step.x > 0 { -quotient } else { quotient + 1 },
            column_step: carry * step.y.div_euclid(divisor),
            carry,
            remainder: value.rem_euclid(divisor.into()) as i32,
            remainder_step: step.y.rem_euclid(divisor),
            divisor,
        }
    }

    #[inline]
    pub(crate) fn column(&self) -> i32 {
        self.column
    }

    /// Steps down to the next row, which is this one, and returns whether it still crosses that.
    #[inline]
    pub(crate) fn step_to(&mut self, row: i32) -> bool {
        self.column += self.column_step;
        self.remainder += self.remainder_step;
        if self.remainder >= self.divisor {
            self.remainder -= self.divisor;
            self.column += self.carry;
        }
        row < self.end_row
    }
}

/// The rows whose samples lie from one height on the grid to before another.
fn rows_between(top: i32, bottom: i32) -> Range<i32> {
    let next_row = |height: i32| (height + STEPS_PER_PIXEL - 1) >> STEP_BITS;
    next_row(top)..next_row(bottom)
}
