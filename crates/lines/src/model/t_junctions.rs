//! Finds the neighbours of faces that have no twin along an edge.
//!
//! Where a corner of one face lies in the middle of another's edge, the two share no pair of points,
//! and both would be drawn as borders. Cut at all such corners, their edges fall into equal parts.

use std::ops::ControlFlow;

use hither_kit::base::adjacency::HalfEdge;
use hither_kit::simd::Level;
use hither_kit::threads;
use smallvec::{SmallVec, smallvec};

use super::Surface;
use super::wing::Wing;
use crate::box_tree::{Bounds, BoxTree, Corridor, order};

/// However coarse an edge is, a corner lies on it only within this many times the corner's own gap.
const MOST_GAPS: f64 = 64.0;

/// Gives `add` each part of the loose half-edges, with all the faces that meet there.
pub(super) fn match_up(
    surface: &Surface,
    loose: &[HalfEdge],
    level: Level,
    add: &mut dyn FnMut([u32; 2], &[Wing]),
) {
    let corners = Corners::of(surface, loose);
    let parts_of = |half_edge: &HalfEdge| {
        let (face, stops) = (half_edge.face(), corners.along(*half_edge, level));
        (1..stops.len()).map(move |next| {
            let (from, to) = (stops[next - 1].1, stops[next].1);
            ([from.min(to), from.max(to)], Wing::new(face, from < to))
        })
    };
    let mut parts =
        threads::gather(loose.len(), 64, |it, parts| parts.extend(parts_of(&loose[it])));
    threads::sort_by(&mut parts, Ord::cmp);

    // Back into the order of the faces, in which neighbours are close.
    let mut edges: Vec<_> = parts.chunk_by(|a, b| a.0 == b.0).collect();
    threads::sort_by(&mut edges, |a, b| a[0].1.cmp(&b[0].1));
    for edge in edges {
        add(edge[0].0, &edge.iter().map(|it| it.1).collect::<SmallVec<[_; 4]>>());
    }
}

/// An index of the ends of the loose half-edges.
struct Corners<'s> {
    surface: &'s Surface,
    points: Vec<u32>,
    tree: BoxTree,
}

impl<'s> Corners<'s> {
    fn of(surface: &'s Surface, loose: &[HalfEdge]) -> Self {
        let mut is_new = vec![true; surface.points.len()];
        let ends = loose.iter().flat_map(|it| surface.round(*it).into_iter().take(2));
        let ends: Vec<_> = ends.filter(|&it| std::mem::take(&mut is_new[it as usize])).collect();

        let bounds = |&point: &u32| Bounds::round(&[surface.point(point)]);
        let (points, _) = order::refined(ends, bounds);
        Self { surface, tree: BoxTree::new(points.len(), |it| bounds(&points[it])), points }
    }

    /// The points that lie on a half-edge, each after its share of the way, from end to end.
    fn along(&self, half_edge: HalfEdge, level: Level) -> SmallVec<[(f64, u32); 4]> {
        let [first, last, _] = self.surface.round(half_edge);
        let (from, to) = (self.surface.point(first), self.surface.point(last));
        let gap = |point: u32| self.surface.tolerance(point).gap();
        let margin = gap(first).max(gap(last));
        let heights = from.z.min(to.z) - margin..=from.z.max(to.z) + margin;

        let mut stops: SmallVec<[(f64, u32); 4]> = smallvec![(0.0, first), (1.0, last)];
        let corridor = Corridor::new([from.truncate(), to.truncate()], margin, &heights);
        let mut visit = |found: &[u32]| {
            for point in found.iter().map(|&it| self.points[it as usize]) {
                let offset = self.surface.point(point) - from;
                let share = offset.dot(to - from) / from.distance_squared(to);
                let margin = margin.min(MOST_GAPS * gap(point));
                let is_on_line = offset.distance_squared((to - from) * share) <= margin * margin;
                if is_on_line && 0.0 < share && share < 1.0 && point != last {
                    stops.push((share, point));
                }
            }
            ControlFlow::Continue(())
        };
        self.tree.along(level, &corridor, &mut visit);
        stops.sort_by(|a, b| a.0.total_cmp(&b.0));
        stops
    }
}
