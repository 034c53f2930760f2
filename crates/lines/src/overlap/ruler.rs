//! Measures one segment against another.

use std::ops::Range;

use hither_stage::geometry::glam::DVec2;

/// Coordinates along a segment and across it.
pub(crate) struct Ruler {
    origin: DVec2,
    direction: DVec2,
    length: f64,
}

impl Ruler {
    pub(crate) fn new([from, to]: [DVec2; 2]) -> Self {
        let (direction, length) = (to - from).normalize_and_length();
        Self { origin: from, direction, length }
    }

    pub(crate) fn length_of(&self, stretch: &Range<f64>) -> f64 {
        (stretch.end - stretch.start) * self.length
    }

    /// The stretch that lies beside another segment, if they stay within the tolerance all along it.
    #[inline]
    pub(crate) fn shared_with(&self, [a, b]: [DVec2; 2], tolerance: f64) -> Option<Range<f64>> {
        let measure = |point: DVec2| {
            let offset = point - self.origin;
            DVec2::new(self.direction.dot(offset), self.direction.perp_dot(offset))
        };
        let (a, b) = (measure(a), measure(b));
        // Nearly all are wholly to one side, or have no more than an end beside it.
        let (low, high) = (a.min(b), a.max(b));
        let overlap =
            DVec2::new(high.x, self.length).min_element() - DVec2::new(low.x, 0.0).max_element();
        if (low.y > tolerance) | (high.y < -tolerance) | (overlap <= tolerance) {
            return None;
        }
        let (start, end) = (low.x.max(0.0), high.x.min(self.length));
        let is_close = |along: f64| {
            (a.y * (b.x - along) + b.y * (along - a.x)).abs() <= tolerance * (b.x - a.x).abs()
        };
        let is_shared = is_close(start) & is_close(end);
        is_shared.then(|| start / self.length..end / self.length)
    }
}
