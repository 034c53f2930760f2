//! What one face hides: the volume between its three sides and behind its plane.

use std::ops::Range;

use hither_stage::geometry::glam::DVec3;

/// The shares of the way along a segment that a triangle hides. Its corners enclose a positive area.
///
/// Each of the four planes is a linear inequality in the share, so each moves at most one bound.
#[inline]
pub(crate) fn hidden_by([a, b, c]: [DVec3; 3], [from, to]: [DVec3; 2]) -> Option<Range<f64>> {
    let mut hidden = 0.0..1.0;
    for (first, second) in [(a, b), (b, c), (c, a)] {
        // The face across this side gets exactly the opposite value, so no gap opens between them.
        let inside =
            |point: DVec3| (first - point).truncate().perp_dot((second - point).truncate());
        hidden = where_positive(hidden, inside(from), inside(to))?;
    }
    let away = (b - a).cross(c - a);
    where_positive(hidden, away.dot(from - a), away.dot(to - a))
}

/// The part of a range in which a linear function, given at 0 and at 1, is positive.
#[inline]
fn where_positive(range: Range<f64>, at_start: f64, at_end: f64) -> Option<Range<f64>> {
    let zero = || at_start / (at_start - at_end);
    match (at_start > 0.0, at_end > 0.0) {
        (true, true) => Some(range),
        (true, false) => Some(range.start..range.end.min(zero())),
        (false, true) => Some(range.start.max(zero())..range.end),
        (false, false) => None,
    }
}
