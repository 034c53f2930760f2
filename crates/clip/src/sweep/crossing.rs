//! Where two edges cross, and when the sweep gets there.

use hither_stage::geometry::glam::DVec2;

use super::edge::Edge;
use super::grid::{BITS, GridPoint};

/// A place in the sweep's order, as one number: a row above a place along the row.
///
/// Both count half steps, with an odd number for anything between two grid lines. So a crossing and
/// a grid point always compare exactly. Crossings between the same two rows compare by their rounded
/// heights; if that takes them out of order, it moves the outline by far less than a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Time(pub(super) u128);

impl Time {
    #[inline]
    pub(super) fn of(point: GridPoint) -> Self {
        Self::new(2 * point.y, 2 * point.x)
    }

    /// The height, in half steps.
    #[inline]
    pub(super) fn row(self) -> i64 {
        (self.0 >> (BITS + 2)) as i64
    }

    #[inline]
    fn new(row: i64, along: i64) -> Self {
        Self((row as u128) << (BITS + 2) | along as u128)
    }
}

/// The point at `part / whole` of the way along an edge.
#[derive(Clone, Copy, Debug)]
pub(super) struct Crossing {
    bottom: GridPoint,
    direction: GridPoint,
    part: i128,
    whole: i128,
}

impl Crossing {
    /// Where two neighbours change places, if they do so before either ends.
    #[inline]
    pub(super) fn ahead(left: &Edge, right: &Edge) -> Option<Self> {
        if left.bottom.x + left.direction.x.max(0) <= right.bottom.x + right.direction.x.min(0) {
            return None;
        }
        let crossing = Self::of(left, right);
        let right_part = (right.bottom - left.bottom).cross(left.direction);
        (crossing.whole > crossing.part.max(right_part).max(0)).then_some(crossing)
    }

    /// Where two edges that are known to converge meet.
    #[inline]
    pub(super) fn of(left: &Edge, right: &Edge) -> Self {
        Self {
            bottom: left.bottom,
            direction: left.direction,
            part: (right.bottom - left.bottom).cross(right.direction),
            whole: left.direction.cross(right.direction),
        }
    }

    #[inline]
    pub(super) fn time(&self) -> Time {
        /// The resolution of heights between two rows: more than the estimate has.
        const FINE: f64 = (1 << 20) as f64;
        let offset = self.offset();
        let half_steps = |estimate: f64, extent: i64| {
            let nearest = (estimate + 0.5_f64.copysign(estimate)) as i64;
            2 * nearest
                + (i128::from(extent) * self.part).cmp(&(i128::from(nearest) * self.whole)) as i64
        };
        let rise = half_steps(offset.y, self.direction.y);
        let along = if rise % 2 == 0 {
            2 * self.bottom.x + half_steps(offset.x, self.direction.x)
        } else {
            ((offset.y - (rise / 2) as f64).max(0.0) * FINE) as i64
        };
        Time::new(2 * self.bottom.y + rise, along)
    }

    /// Whether another edge's line runs exactly through the point.
    #[inline]
    pub(super) fn lies_on(&self, edge: &Edge) -> bool {
        // The two products have up to 164 bits. They are equal if their low 128 bits are, and if
        // their leading bits show that they differ by less than 2¹²⁷.
        let (start, rate) = (edge.side_of(self.bottom), self.direction.cross(edge.direction));
        start.wrapping_mul(self.whole) == rate.wrapping_mul(self.part)
            && (float(start) * float(self.whole) - float(rate) * float(self.part)).abs() < 1e38
    }

    #[inline]
    pub(super) fn in_steps(&self) -> DVec2 {
        self.bottom.as_dvec2() + self.offset()
    }

    /// The grid point whose pixel holds it, exactly. A pixel has its left and lower sides.
    pub(super) fn nearest(&self) -> GridPoint {
        let rounded = |extent: i64| {
            (2 * i128::from(extent) * self.part + self.whole).div_euclid(2 * self.whole) as i64
        };
        GridPoint {
            y: self.bottom.y + rounded(self.direction.y),
            x: self.bottom.x + rounded(self.direction.x),
        }
    }

    /// From the edge's bottom, in steps, with an error below 2⁻¹⁰.
    #[inline]
    fn offset(&self) -> DVec2 {
        self.direction.as_dvec2() * (float(self.part) / float(self.whole))
    }
}

/// Converts a number of up to 96 bits, in two instructions where `as` calls a library.
#[inline]
fn float(value: i128) -> f64 {
    const LOW_BITS: u32 = 48;
    let (high, low) = ((value >> LOW_BITS) as i64, value as i64 & ((1 << LOW_BITS) - 1));
    high as f64 * (1_i64 << LOW_BITS) as f64 + low as f64
}
