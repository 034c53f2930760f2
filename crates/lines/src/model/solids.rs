//! Finds the parts of the surface that bound convex solids.

use super::{HalfEdge, Surface, Twins};

/// A test against a solid as a whole visits all its planes. With more faces than this, the index
/// finds the few that matter sooner.
const MOST_FACES: usize = 256;

/// A corner may be this many tolerances outside a face's plane.
const DENT: f64 = 0.25;

const NONE: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(crate) struct Solids {
    solid_of_face: Vec<u32>,
    /// For each solid, the largest of its faces in each of its planes.
    pub(crate) sides: Vec<Box<[u32]>>,
}

impl Solids {
    pub(super) fn of(surface: &Surface, twins: &Twins) -> Self {
        let count = surface.faces.len();
        let mut solids = Self { solid_of_face: vec![NONE; count], sides: Vec::new() };
        let (mut is_reached, mut shell) = (vec![false; count], Vec::new());
        for first in 0..count {
            if is_reached[first] {
                continue;
            }
            let is_closed = flood(first, twins, &mut is_reached, &mut shell);
            let is_candidate = is_closed && shell.len() <= MOST_FACES;
            if let Some(sides) = is_candidate.then(|| convex_sides(surface, &mut shell)).flatten() {
                for &face in &shell {
                    solids.solid_of_face[face] = solids.sides.len() as u32;
                }
                solids.sides.push(sides);
            }
        }
        solids
    }

    #[inline]
    pub(crate) fn with_face(&self, face: usize) -> Option<usize> {
        Some(self.solid_of_face[face]).filter(|&it| it != NONE).map(|it| it as usize)
    }
}

/// Lists the faces that are connected to the first, and returns whether they have no open edge.
fn flood(first: usize, twins: &Twins, is_reached: &mut [bool], shell: &mut Vec<usize>) -> bool {
    shell.clear();
    shell.push(first);
    is_reached[first] = true;
    let (mut next, mut is_closed) = (0, true);
    while let Some(&face) = shell.get(next) {
        for twin in HalfEdge::of_face(face).map(|it| twins.get(it)) {
            is_closed &= twin.is_some();
            let neighbour = twin.map(HalfEdge::face);
            shell.extend(neighbour.filter(|&it| !std::mem::replace(&mut is_reached[it], true)));
        }
        next += 1;
    }
    is_closed
}

/// One face for each plane, if each has all of the shell on one side, whichever way it is wound.
fn convex_sides(surface: &Surface, shell: &mut [usize]) -> Option<Box<[u32]>> {
    // The largest face in a plane has the best normal.
    let size = |face: &usize| {
        let [a, b, c] = surface.corners(*face);
        (b - a).cross(c - a).length_squared()
    };
    shell.sort_by(|a, b| size(b).total_cmp(&size(a)));
    let dent = DENT * surface.tolerance;
    let heights = |face: usize, side: usize| {
        let (origin, normal) = (surface.corners(side)[0], surface.normals[side]);
        surface.corners(face).map(|corner| normal.dot(corner - origin))
    };

    let mut sides: Vec<u32> = Vec::new();
    for &face in shell.iter().filter(|&&it| !surface.is_sliver(it)) {
        let lies_in = |&side: &u32| heights(face, side as usize).iter().all(|it| it.abs() <= dent);
        if sides.iter().any(lies_in) {
            continue;
        }
        let all = shell.iter().flat_map(|&other| heights(other, face));
        let (lowest, highest) = all.fold((0.0, 0.0), |(low, high), it| (it.min(low), it.max(high)));
        if (lowest < -dent) == (highest > dent) {
            return None;
        }
        sides.push(face as u32);
    }
    (sides.len() > 3).then(|| sides.into())
}
