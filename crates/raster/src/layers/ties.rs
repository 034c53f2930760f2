//! The rule for translucent faces that coincide.
//!
//! A pane that is stored twice, wound both ways, is one pane: only the side that faces the eye is blended.
//! Faces that coincide and face the same way are layers of paint, with the lower number on top.

use hither_stage::geometry::Projection;
use hither_stage::{Fragment, Ties};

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

/// Applies the rule to the fragments of one pixel, which are in order and stay so. Returns how many remain,
/// at the start of the list.
pub(super) fn settle(
    fragments: &mut [Fragment],
    mut winner: impl FnMut(u32, u32) -> Option<u32>,
    ties: &Ties,
) -> usize {
    let (mut kept, mut next) = (0, 0);
    while let Some(&first) = fragments.get(next) {
        let mut best = first.triangle();
        let mut end = next + 1;
        while let Some(better) = fragments.get(end).and_then(|it| winner(best, it.triangle())) {
            (best, end) = (better, end + 1);
        }
        for place in next..end {
            let it = fragments[place];
            if it.triangle() == best || ties.shows_back(it.triangle()) == ties.shows_back(best) {
                let pixel = (it.x() as u16, it.y() as u16);
                fragments[kept] = Fragment::new(pixel, it.triangle(), first.depth(), it.opacity());
                kept += 1;
            }
        }
        next = end;
    }
    fragments[..kept].sort_by(Fragment::order);
    kept
}
