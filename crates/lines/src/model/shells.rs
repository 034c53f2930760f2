//! Finds the faces whose backs cannot be seen from outside.
//!
//! A closed surface winds round each point of space a whole number of times, and one time more behind a face
//! than in front of it. A ray from outside starts at 0, so the first face that it meets shows its back only
//! if the number in front of that face is −1. That happens where the surface is inside out, as parts of scans
//! and posed characters are that pass through themselves.
//!
//! The number in front changes only where the surface meets itself, which the search for intersections finds.
//! If it never does, the sign of its volume settles all faces. Otherwise one ray settles each large region
//! between those places, and the rest keep their backs. Without that search, only convex solids lose theirs.

use hither_kit::base::Buckets;
use hither_kit::base::adjacency::{HalfEdge, Twin, Twins};
use hither_stage::geometry::Aabb;
use hither_stage::geometry::glam::{DVec2, DVec3};
use hither_stage::geometry::predicates::{Side, Winding, side, winding};

use super::{Solids, Start, Surface};

/// A region gets a ray if it has one in this many of its shell's faces. That keeps the time linear.
const LARGE_REGION: usize = 8;

/// The fewest faces that can enclose anything.
const LEAST_SHELL: usize = 4;

#[derive(Clone, Debug)]
pub(crate) struct Shells {
    /// For each face, an index into `bounds`.
    pub(crate) of_faces: Vec<u32>,
    /// For each patch, the box outside which its backs cannot be seen, if there is one. Last comes a `None`
    /// for the faces that are excepted from their patches.
    pub(crate) bounds: Vec<Option<Aabb>>,
    /// For each patch, whether it is known to meet itself.
    meets_itself: Vec<bool>,
}

impl Shells {
    /// The patches that are closed and mostly wound outwards. They are yet to be
    /// [proved](Self::proved_by_search). `irregular` has the faces without three ordinary neighbours.
    pub(super) fn outward(
        surface: &Surface,
        twins: &Twins,
        irregular: &[usize],
        patches: &Buckets<u32>,
    ) -> Self {
        let mut of_faces = vec![0; surface.faces.len()];
        for (number, patch) in (0..).zip(patches.iter()) {
            for &face in patch {
                of_faces[face as usize] = number;
            }
        }
        let mut is_closed: Vec<_> = patches.iter().map(|it| it.len() >= LEAST_SHELL).collect();
        let mut meets_itself = vec![false; is_closed.len()];

        // Solids that touch along an edge have no twins there, but each runs along it both ways.
        let mut unpaired = Vec::new();
        for &face in irregular.iter().filter(|&&it| is_closed[of_faces[it] as usize]) {
            for (own, twin) in HalfEdge::of_face(face).into_iter().zip(twins.of_face(face)) {
                if !twin.is_some_and(Twin::is_opposite) {
                    let [from, to, _] = surface.round(own);
                    unpaired.push((
                        u64::from(from.min(to)) << 32 | u64::from(from.max(to)),
                        of_faces[face],
                        from < to,
                    ));
                }
            }
        }
        unpaired.sort_unstable();
        for uses in unpaired.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let patch = uses[0].1 as usize;
            is_closed[patch] &= 2 * uses.iter().filter(|it| it.2).count() == uses.len();
            meets_itself[patch] |= uses.len() > 2;
        }

        let of_patch = |(patch, is_closed): (&[u32], bool)| {
            is_closed.then(|| bounds_if_outward(surface, patch)).flatten()
        };
        let bounds = patches.iter().zip(is_closed).map(of_patch).chain([None]).collect();
        Self { of_faces, bounds, meets_itself }
    }

    /// What can be proved, given all pairs of faces that pass through each other or lie flush.
    pub(super) fn proved_by_search(
        mut self,
        surface: &Surface,
        twins: &Twins,
        patches: &Buckets<u32>,
        pairs: impl Iterator<Item = [u32; 2]>,
    ) -> Self {
        let mut is_settled = vec![false; self.of_faces.len()];
        let excepted = self.meets_itself.len() as u32;
        let own_pairs: Vec<_> = pairs
            .filter(|&[a, b]| self.of_faces[a as usize] == self.of_faces[b as usize])
            .collect();
        for &[face, _] in &own_pairs {
            self.meets_itself[self.of_faces[face as usize] as usize] = true;
        }
        for face in own_pairs.into_iter().flatten() {
            is_settled[face as usize] = true;
            self.of_faces[face as usize] = excepted;
        }

        let mut region = Vec::new();
        for (number, patch) in patches.iter().enumerate() {
            if !self.meets_itself[number] || self.bounds[number].is_none() {
                continue;
            }
            // The search passes over slivers, so the surface may meet itself in one.
            for face in patch.iter().map(|&it| it as usize).filter(|&it| surface.is_sliver(it)) {
                is_settled[face] = true;
            }
            for &first in patch {
                if is_settled[first as usize] {
                    continue;
                }
                flood(twins, first as usize, &mut is_settled, &mut region);
                let is_proved = region.len() * LARGE_REGION >= patch.len()
                    && winding_in_front(surface, patch, first as usize).is_some_and(|it| it >= 0);
                if !is_proved {
                    for &face in &region {
                        self.of_faces[face] = excepted;
                    }
                }
            }
        }
        self
    }

    /// Both must have been proved.
    pub(super) fn append_at(&mut self, start: &Start, other: &Self) {
        self.bounds.truncate(start.shell);
        self.bounds.extend(&other.bounds);
        self.of_faces.resize(start.face, 0);
        self.of_faces.extend(other.of_faces.iter().map(|shell| start.shell as u32 + shell));
    }

    /// What can be proved without a search.
    pub(super) fn only_convex(self, solids: &Solids) -> Self {
        let mut bounds = vec![None; self.bounds.len()];
        for solid in &solids.all {
            let patch = self.of_faces[solid.faces[0] as usize] as usize;
            bounds[patch] = self.bounds[patch];
        }
        Self { bounds, ..self }
    }
}

/// Lists the faces that hang together with the first and are not yet settled, and marks them so.
fn flood(twins: &Twins, first: usize, is_settled: &mut [bool], region: &mut Vec<usize>) {
    region.clear();
    region.push(first);
    is_settled[first] = true;
    let mut next = 0;
    while let Some(&face) = region.get(next) {
        for twin in twins.of_face(face) {
            let Some(twin) = twin else { continue };
            if twin.is_opposite() && !is_settled[twin.face()] {
                is_settled[twin.face()] = true;
                region.push(twin.face());
            }
        }
        next += 1;
    }
}

/// How often a closed patch winds round the space just in front of one of its faces. It counts the others
/// along a ray from there, and gives `None` if that grazes one.
fn winding_in_front(surface: &Surface, patch: &[u32], face: usize) -> Option<i32> {
    let ([a, b, c], normal) = (surface.corners(face), surface.normals[face]);
    // No round numbers, lest it line up with an edge of a regular model.
    let start = a + (b - a) * 0.293_1 + (c - a) * 0.371_7;
    let axis = normal.abs().max_position();
    let (u, v) = ((axis + 1) % 3, (axis + 2) % 3);
    let flat = |point: DVec3| DVec2::new(point[u], point[v]);
    let (spot, mut count) = (flat(start), 0);
    for other in patch.iter().map(|&it| it as usize).filter(|&it| it != face) {
        let corners = surface.corners(other);
        let along = |axis: usize| DVec3::new(corners[0][axis], corners[1][axis], corners[2][axis]);
        let spans = |axis: usize| {
            along(axis).min_element() <= start[axis] && start[axis] <= along(axis).max_element()
        };
        if !(spans(u) && spans(v)) {
            continue;
        }
        let [a, b, c] = corners.map(flat);
        let turns = [winding(a, b, spot), winding(b, c, spot), winding(c, a, spot)];
        if turns.contains(&Winding::Clockwise) && turns.contains(&Winding::Anticlockwise) {
            continue;
        }
        let place = side(corners, start);
        if turns.contains(&Winding::Collinear) || place == Side::On {
            return None;
        }
        // The ray leaves through a face that points its way, and enters through any other.
        let leaves = (turns[0] == Winding::Anticlockwise) == (normal[axis] > 0.0);
        if leaves == (place == Side::Back) {
            count += if leaves { 1 } else { -1 };
        }
    }
    Some(count)
}

/// The bounds of a closed patch, if its volume is clearly positive.
fn bounds_if_outward(surface: &Surface, patch: &[u32]) -> Option<Aabb> {
    let first = *patch.first()? as usize;
    let apex = surface.corners(first)[0];
    let (mut min, mut max, mut volume, mut area) = (apex, apex, 0.0, DVec3::ZERO);
    for &face in patch {
        let [a, b, c] = surface.corners(face as usize);
        let normal = (b - a).cross(c - a);
        min = min.min(a).min(b).min(c);
        max = max.max(a).max(b).max(c);
        volume += normal.dot(a - apex);
        area += normal.abs();
    }
    let is_outward = volume > area.element_sum() * surface.coarsest_of(first).distance();
    is_outward.then(|| Aabb::new(min, max))
}
