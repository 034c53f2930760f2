//! The tests for whether one polygon may be painted before another, from the cheapest on.

use hither_clip::sutherland_hodgman::Vertices;
use hither_stage::Ties;
use hither_stage::geometry::Aabb;
use hither_stage::geometry::glam::{DVec3, dvec3};

use super::part::{Lies, Part, SAME_POSITION, SNAPPING, depth_error, edges, keep};

/// No coincident face is looked for beyond this share of the depth, however aslant a polygon is seen.
const STEEPEST: f64 = 64.0 * Ties::REACH;

/// Why a polygon must be painted after another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Obscuring {
    /// It hides some of the other.
    Area,
    /// It is nearer where their outlines touch, so it may hide samples once both are snapped.
    Edge,
}

/// The box that whatever `p` obscures must meet. It makes three tests at once: on the extents in
/// depth, in x (the first of the five) and in y (the second).
pub(super) fn reach(p: &Part, ties: &Ties) -> Aabb {
    let (min, max) = (p.extent().min(), p.extent().max());
    let slack =
        dvec3(SNAPPING, SNAPPING, ties.doubt(p.piece().source()).min(STEEPEST * min.z.abs()));
    Aabb::new(min - slack, (max + slack).with_z(f64::MAX))
}

/// Why `p` may not be painted before `q`, by the last three of the five tests; `None` if it may. Between
/// faces that coincide, those tests would go by rounding, so the rule for ties comes first.
pub(super) fn obscures(p: &Part, q: &Part, ties: &Ties) -> Option<Obscuring> {
    let gap = gap_in_image(p, q).max(gap_in_image(q, p));
    let do_overlap = gap < -SAME_POSITION;
    // A sliver is nearly edge-on, and so in one plane with whatever it touches.
    if do_overlap
        && !(p.is_sliver() || q.is_sliver())
        && let Some(wins) = ties.hides(p.piece().source(), q.piece().source())
    {
        return wins.then_some(Obscuring::Area);
    }
    let is_behind_plane_of_q = || !q.is_sliver() && q.locate(p.outline()) == Lies::Behind;
    let has_q_in_front_of_plane = || !p.is_sliver() && p.locate(q.outline()) == Lies::InFront;
    if is_behind_plane_of_q() || has_q_in_front_of_plane() {
        return None;
    }
    if do_overlap {
        is_nearer_in_overlap(p, q, ties).then_some(Obscuring::Area)
    } else {
        (gap < SNAPPING && is_nearer_where_touching(p, q)).then_some(Obscuring::Edge)
    }
}

/// The farthest that all of `q` is outside any one side of `p`; negative if there is no such side.
fn gap_in_image(p: &Part, q: &Part) -> f64 {
    let gaps = p.sides().map(|(point, inwards)| {
        let outside = q.outline().iter().map(|vertex| inwards.dot(point - vertex.truncate()));
        outside.fold(f64::INFINITY, f64::min)
    });
    gaps.fold(f64::NEG_INFINITY, f64::max)
}

/// The textbook gives up on any overlap. Comparing the depths at its corners saves most splits.
fn is_nearer_in_overlap(p: &Part, q: &Part, ties: &Ties) -> bool {
    // The larger has the more trustworthy sides and plane.
    let (small, large, sign) = if p.area() < q.area() { (p, q, 1.0) } else { (q, p, -1.0) };
    let overlap = large.sides().fold(Vertices::from(small.outline()), |rest, (point, inwards)| {
        keep(&rest, |vertex| inwards.dot(vertex.truncate() - point))
    });
    match Lies::of(overlap.iter().map(|&corner| sign * large.depth_behind(corner))) {
        Lies::InFront | Lies::Across => true,
        Lies::Behind => false,
        Lies::Within if large.is_sliver() => is_nearer_where_touching(p, q),
        Lies::Within => ties.precedes(p.piece().source().triangle(), q.piece().source().triangle()),
    }
}

fn is_nearer_where_touching(p: &Part, q: &Part) -> bool {
    // Two points of one smooth surface differ in depth too, if they differ in position.
    let steepness = p.steepness().min(q.steepness());
    let is_nearer = |(on_p, on_q): (DVec3, DVec3)| {
        let distance = (on_p - on_q).truncate().length() + SAME_POSITION;
        on_q.z - on_p.z > depth_error(on_q.z) + steepness * distance
    };
    contacts(p, q).any(is_nearer) || contacts(q, p).any(|(on_q, on_p)| is_nearer((on_p, on_q)))
}

/// Each vertex of `p` that is close to an edge of `q` in the image, with that edge's closest point.
fn contacts(p: &Part, q: &Part) -> impl Iterator<Item = (DVec3, DVec3)> {
    edges(q.outline()).flat_map(|(from, to)| {
        let along = (to - from).truncate();
        p.outline().iter().filter_map(move |&vertex| {
            let share = along.dot((vertex - from).truncate()) / along.length_squared();
            let closest = from.lerp(to, share.clamp(0.0, 1.0));
            let is_close = (closest - vertex).truncate().length_squared() < SNAPPING * SNAPPING;
            is_close.then_some((vertex, closest))
        })
    })
}
