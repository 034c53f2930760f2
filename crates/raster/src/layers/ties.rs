//! Which translucent faces may coincide, and must go before the [tie-breaker](crate::TieBreaker::settle).

use hither_stage::Fragment;
use hither_stage::geometry::Projection;

use crate::SnappedTriangle;

/// How far apart the depths of a layer's fragment and of a coincident one can be.
#[derive(Clone, Copy, Debug)]
pub(super) struct Doubt {
    distance: f32,
    share_of_depth: f32,
}

impl Doubt {
    pub(super) fn of(triangle: &SnappedTriangle, projection: &Projection) -> Self {
        // Fragments are moved towards the eye, by up to as much again.
        let on_screen = 2.0 * triangle.doubt();
        if projection.is_parallel() {
            Self { distance: on_screen, share_of_depth: 0.0 }
        } else {
            Self { distance: 0.0, share_of_depth: on_screen / triangle.farthest().abs() }
        }
    }

    /// Whether a fragment at this depth may coincide with the last of those before it.
    #[inline]
    pub(super) fn reaches_last(self, depth: f32, before: &[Fragment]) -> bool {
        before.last().is_some_and(|last| (depth - last.depth()).abs() <= self.at(depth))
    }

    #[inline]
    pub(super) fn at(self, depth: f32) -> f32 {
        self.distance + self.share_of_depth * depth
    }
}
