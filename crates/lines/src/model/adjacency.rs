//! Which faces are neighbours.

use hither_stage::geometry::threads::prelude::*;

use super::Surface;

/// A face's edge from one of its corners to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct HalfEdge(u32);

impl HalfEdge {
    const NONE: Self = Self(u32::MAX);

    #[inline]
    pub(crate) fn of_face(face: usize) -> [Self; 3] {
        let first = 3 * face as u32;
        [Self(first), Self(first + 1), Self(first + 2)]
    }

    #[inline]
    pub(crate) fn face(self) -> usize {
        self.0 as usize / 3
    }

    /// The points where it starts and ends, and the face's third.
    #[inline]
    pub(crate) fn corners(self, surface: &Surface) -> [u32; 3] {
        let [a, b, c] = surface.faces[self.face()].corners;
        [[a, b, c], [b, c, a], [c, a, b]][self.0 as usize % 3]
    }
}

/// For each half-edge, the other between the same points, if there is exactly one. It may run
/// either way, since faces need not be wound alike.
#[derive(Clone, Debug)]
pub(crate) struct Twins(Vec<HalfEdge>);

impl Twins {
    pub(super) fn of(surface: &Surface) -> Self {
        let count = 3 * surface.faces.len();
        let keyed = |index: usize| {
            let half_edge = HalfEdge(index as u32);
            let [from, to, _] = half_edge.corners(surface);
            (u64::from(from.min(to)) << 32 | u64::from(from.max(to)), half_edge)
        };
        let mut by_ends: Vec<_> = (0..count).into_par_iter().map(keyed).collect();
        by_ends.par_sort_unstable_by_key(|it| it.0);

        let mut twins = vec![HalfEdge::NONE; count];
        for edge in by_ends.chunk_by(|a, b| a.0 == b.0) {
            if let [(_, one), (_, other)] = *edge {
                (twins[one.0 as usize], twins[other.0 as usize]) = (other, one);
            }
        }
        Self(twins)
    }

    #[inline]
    pub(crate) fn get(&self, half_edge: HalfEdge) -> Option<HalfEdge> {
        Some(self.0[half_edge.0 as usize]).filter(|&it| it != HalfEdge::NONE)
    }
}
