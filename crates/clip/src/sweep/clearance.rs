//! Tells, during the sweep, whether giving the junctions positions in `f64` can spoil the result.
//!
//! On the grid the result is valid. Each junction then [drifts](Grid::drift) a little, and takes its
//! edges along. If none is within twice the drift of an edge that does not end there, nothing can pass
//! through anything else on the way, and the result stays valid. That is nearly always so, and to
//! know it costs a few products for each junction, where checking the result would cost another sweep.
//!
//! An edge that passes close to a junction does so in one of two ways:
//!
//! 1. It spans the junction's height. Then it is the neighbour in the active list; or else whatever is
//!    between them passes as close, or ends as close to it.
//! 2. It ends a little above or below. Then two junctions are nearly level, and within each other's
//!    *reach*: as far sideways as their edges go before they have left that height.
//!
//! It may raise a false alarm, which costs time, but it misses nothing.

use hither_stage::geometry::glam::DVec2;

use super::{Edge, Grid, Junction};

/// Edges that run at most this far for each step that they rise all count as running that far, which
/// spares them a division.
const USUAL_RUN: i64 = 64;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Clearance {
    /// In steps along each axis.
    needed: DVec2,
    /// Junctions that differ in height by at most so many half steps are nearly level.
    close_rows: i64,
    is_ample: bool,
    /// That of the latest junction, in half steps.
    row: i64,
    /// The latest junction's reach along its own row, for which level edges do not count.
    latest: Span,
    /// The reach of all the junctions on the row.
    on_row: Span,
    /// The reach of those on the rows that are just below it.
    just_below: Span,
}

/// A range of x, in steps.
#[derive(Clone, Copy, Debug)]
struct Span {
    left: f64,
    right: f64,
}

impl Clearance {
    pub(crate) fn new(grid: &Grid) -> Self {
        let needed = 2.0 * grid.drift();
        Self {
            needed,
            close_rows: (2.0 * (needed.y + 1.0)) as i64,
            is_ample: true,
            row: 0,
            latest: Span::EMPTY,
            on_row: Span::EMPTY,
            just_below: Span::EMPTY,
        }
    }

    /// Whether every junction so far has room to drift.
    pub(crate) fn is_ample(&self) -> bool {
        self.is_ample
    }

    #[inline]
    pub(crate) fn measure<Note>(&mut self, junction: &Junction<Note>) {
        if junction.below.is_empty() && junction.above.is_empty() {
            return;
        }
        let point = junction.in_steps();
        let is_grazed =
            self.grazes(&junction.left.edge, point) | self.grazes(&junction.right, point);

        let (mut sloping, mut level) = (self.needed.y * USUAL_RUN as f64, 0);
        for active in junction.below.iter().chain(junction.above.iter()) {
            let (run, rise) = (active.edge.direction.x.abs(), active.edge.direction.y);
            if run <= USUAL_RUN * rise {
                continue;
            }
            if rise == 0 {
                level = level.max(run);
            } else {
                sloping = sloping.max(run as f64 * (self.needed.y / rise as f64).min(1.0));
            }
        }
        let along_row = Span::round(point.x, self.needed.x + sloping);
        let across_rows = Span::round(point.x, self.needed.x + sloping + level as f64);

        self.is_ample &= !is_grazed;
        let row = junction.row();
        if row - self.row > self.close_rows {
            self.just_below = Span::EMPTY;
            self.on_row = across_rows;
        } else {
            // Two crossings between the same grid lines need not be level.
            if row != self.row || row % 2 != 0 {
                self.just_below = self.just_below.union(self.on_row);
                self.on_row = Span::EMPTY;
                self.latest = Span::EMPTY;
            }
            self.is_ample &= !(along_row.meets(self.latest) | across_rows.meets(self.just_below));
            self.on_row = self.on_row.union(across_rows);
        }
        self.latest = along_row;
        self.row = row;
    }

    /// Whether an edge's line passes too close to a point. A default edge has no line.
    #[inline]
    fn grazes(&self, edge: &Edge, point: DVec2) -> bool {
        let direction = edge.direction.as_dvec2();
        let aside = direction.perp_dot(point - edge.bottom.as_dvec2());
        aside.abs() < direction.perp().abs().dot(self.needed)
    }
}

impl Span {
    const EMPTY: Self = Self { left: f64::INFINITY, right: f64::NEG_INFINITY };

    #[inline]
    fn round(middle: f64, reach: f64) -> Self {
        Self { left: middle - reach, right: middle + reach }
    }

    #[inline]
    fn union(self, other: Self) -> Self {
        Self { left: self.left.min(other.left), right: self.right.max(other.right) }
    }

    #[inline]
    fn meets(self, other: Self) -> bool {
        (self.left <= other.right) & (other.left <= self.right)
    }
}
