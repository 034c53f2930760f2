//! Finds the parts of the surface that bound convex solids.

use std::cmp::Reverse;

use hither_kit::base::Buckets;
use hither_kit::base::adjacency::Twins;
use hither_stage::geometry::glam::DVec3;

use super::{Start, Surface};
use crate::tolerance::Tolerance;

/// A test against a solid as a whole visits all its planes. With more faces than this, the index
/// finds the few that matter sooner.
const MOST_FACES: usize = 256;

/// A corner may be this many tolerances outside a face's plane.
const DENT: f64 = 0.25;

const NONE: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(crate) struct Solids {
    /// Empty if there are no solids.
    solid_of_face: Vec<u32>,
    pub(crate) all: Vec<Solid>,
}

#[derive(Clone, Debug)]
pub(crate) struct Solid {
    pub(crate) faces: Box<[u32]>,
    /// The largest of its faces in each of its planes.
    pub(crate) sides: Box<[u32]>,
    pub(crate) inner_point: DVec3,
}

impl Solids {
    pub(super) fn of(surface: &Surface, twins: &Twins, patches: &Buckets<u32>) -> Self {
        let count = surface.faces.len();
        let mut solids = Self { solid_of_face: Vec::new(), all: Vec::new() };
        for patch in patches.iter().filter(|it| it.len() <= MOST_FACES) {
            let mut shell: Vec<_> = patch.iter().map(|&face| face as usize).collect();
            let is_closed = shell.iter().all(|&face| twins.ordinary_neighbours(face).is_some());
            if let Some(sides) = is_closed.then(|| convex_sides(surface, &mut shell)).flatten() {
                solids.solid_of_face.resize(count, NONE);
                for &face in &shell {
                    solids.solid_of_face[face] = solids.all.len() as u32;
                }
                let sum: DVec3 = shell.iter().flat_map(|&face| surface.corners(face)).sum();
                solids.all.push(Solid {
                    faces: patch.into(),
                    sides,
                    inner_point: sum / (3 * shell.len()) as f64,
                });
            }
        }
        solids
    }

    pub(super) fn append_at(&mut self, start: &Start, other: &Self) {
        self.all.truncate(start.solid);
        self.solid_of_face.truncate(start.face);
        if other.all.is_empty() {
            return;
        }
        self.solid_of_face.resize(start.face, NONE);
        let renumbered =
            |&solid: &u32| if solid == NONE { NONE } else { start.solid as u32 + solid };
        self.solid_of_face.extend(other.solid_of_face.iter().map(renumbered));
        let shifted = |faces: &[u32]| faces.iter().map(|face| start.face as u32 + face).collect();
        self.all.extend(other.all.iter().map(|solid| Solid {
            faces: shifted(&solid.faces),
            sides: shifted(&solid.sides),
            inner_point: solid.inner_point,
        }));
    }

    #[inline]
    pub(crate) fn with_face(&self, face: usize) -> Option<usize> {
        self.solid_of_face.get(face).filter(|&&it| it != NONE).map(|&it| it as usize)
    }
}

/// One face for each plane, if each has all of the shell on one side, whichever way it is wound.
fn convex_sides(surface: &Surface, shell: &mut [usize]) -> Option<Box<[u32]>> {
    // The largest face in a plane has the best normal.
    let size = |face: &usize| {
        let [a, b, c] = surface.corners(*face);
        (b - a).cross(c - a).length_squared()
    };
    shell.sort_by_cached_key(|face| Reverse(size(face).to_bits()));
    let tolerances = shell.iter().map(|&face| surface.coarsest_of(face));
    let dent = DENT * tolerances.reduce(Tolerance::finer)?.distance();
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
