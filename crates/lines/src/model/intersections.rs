//! The curves where faces pass through each other.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use hither_stage::geometry::glam::{BVec4A, DVec3, Vec3A, Vec4};
use hither_stage::geometry::threads::prelude::*;

use super::{HalfEdge, Surface, Twins};
use crate::Error;
use crate::box_tree::{Bounds, BoxTree, CHILDREN, Four};

/// n faces can meet in n² segments. This many take about a gigabyte to draw.
const MOST_INTERSECTIONS: usize = 1 << 22;

/// A corner within this many tolerances of a plane is in it. It is less than one, so that the plane's
/// face does not hide a curve through that corner.
const IN_PLANE: f64 = 0.25;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Intersection {
    pub(crate) ends: [DVec3; 2],
    pub(crate) faces: [u32; 2],
}

struct Finder<'s> {
    surface: &'s Surface,
    twins: &'s Twins,
    tree: BoxTree,
    in_plane: f64,
}

/// Where the surface at one face passes through the plane of another.
#[derive(Clone, Copy)]
struct Chord {
    ends: [DVec3; 2],
    is_edge: bool,
}

pub(super) fn find(surface: &Surface, twins: &Twins) -> Result<Vec<Intersection>, Error> {
    let bounds = |face| {
        if surface.is_sliver(face) { Bounds::EMPTY } else { Bounds::round(surface.corners(face)) }
    };
    let tree = BoxTree::new(surface.faces.len(), bounds);
    let finder = Finder { surface, twins, tree, in_plane: IN_PLANE * surface.tolerance };

    let total = AtomicUsize::new(0);
    let in_leaf = |leaf| {
        let found = finder.with_later_faces(leaf);
        let is_affordable = found.is_empty()
            || total.fetch_add(found.len(), Relaxed) + found.len() <= MOST_INTERSECTIONS;
        is_affordable.then_some(found).ok_or(Error::TooManyIntersections(MOST_INTERSECTIONS))
    };
    let leaves = (0..finder.tree.leaves().len()).into_par_iter();
    Ok(leaves.map(in_leaf).collect::<Result<Vec<_>, _>>()?.concat())
}

impl Finder<'_> {
    /// Where the faces of one leaf meet those that come after them.
    fn with_later_faces(&self, leaf: usize) -> Vec<Intersection> {
        let (leaves, mut found) = (self.tree.leaves(), Vec::new());
        self.tree.search_leaves(self.may_cross(leaves[leaf].bounds()), |other| {
            if other >= leaf {
                for place in leaves[leaf].passing(self.may_cross(leaves[other].bounds())) {
                    let face = leaf * CHILDREN + place;
                    let others = leaves[other].passing(self.may_cross(leaves[leaf].child(place)));
                    let later = others.map(|it| other * CHILDREN + it).filter(|&it| it > face);
                    found.extend(later.filter_map(|it| self.intersection(face, it)));
                }
            }
            ControlFlow::Continue(())
        });
        found
    }

    /// The test for boxes that meet this one, and are not flat in one plane with it. That spares the
    /// flat faces of a machined part, whose long triangles have boxes that all overlap.
    #[inline]
    fn may_cross(&self, own: Bounds) -> impl Fn(&Four) -> BVec4A {
        let margin = Vec3A::splat(self.in_plane as f32);
        let reach = Bounds { min: own.min - margin, max: own.max + margin };
        let flattest = (own.max - own.min).min_position();
        let [low, high] = [own.min, own.max].map(|it| Vec4::splat(it[flattest]));
        move |boxes| {
            let thickness = boxes.max[flattest].max(high) - boxes.min[flattest].min(low);
            boxes.meet(&reach) & thickness.cmpgt(Vec4::splat(margin.x))
        }
    }

    #[inline]
    fn intersection(&self, one: usize, other: usize) -> Option<Intersection> {
        let [a, b] = [one, other].map(|face| self.surface.faces[face].corners);
        if a.iter().filter(|corner| b.contains(corner)).count() > 1 {
            return None;
        }
        let (of_one, of_other) = (self.chord(one, other)?, self.chord(other, one)?);
        // An edge is known exactly. The chord across from it would stray to either side.
        let (chord, window) = if of_other.is_edge { (of_other, one) } else { (of_one, other) };
        let ends = self.within(window, chord.ends)?;
        Some(Intersection { ends, faces: [one as u32, other as u32] })
    }

    /// `None` if the surface only touches the knife's plane.
    #[inline]
    fn chord(&self, face: usize, knife: usize) -> Option<Chord> {
        let origin = self.surface.point(self.surface.faces[knife].corners[0]);
        let height = |point: DVec3| self.snapped(self.surface.normals[knife].dot(point - origin));
        let corners = self.surface.corners(face);
        let heights = [height(corners[0]), height(corners[1]), height(corners[2])];
        if !heights.iter().any(|&it| it < 0.0) {
            return None;
        }
        if heights.iter().any(|&it| it > 0.0) {
            return Some(Chord { ends: crossing(corners, heights)?, is_edge: false });
        }
        // It is below the plane. If it has an edge there, its neighbour may go on above.
        let first = (0..3).find(|&it| heights[it] == 0.0 && heights[(it + 1) % 3] == 0.0)?;
        let [.., beyond] = self.twins.get(HalfEdge::of_face(face)[first])?.corners(self.surface);
        let ends = [corners[first], corners[(first + 1) % 3]];
        (height(self.surface.point(beyond)) > 0.0).then_some(Chord { ends, is_edge: true })
    }

    /// The part of a segment in a face's plane that is on the face, if it has any length.
    fn within(&self, face: usize, [from, to]: [DVec3; 2]) -> Option<[DVec3; 2]> {
        let (corners, mut shares) = (self.surface.corners(face), [0.0_f64, 1.0]);
        for (index, corner) in corners.into_iter().enumerate() {
            let inward = self.surface.normals[face].cross(corners[(index + 1) % 3] - corner);
            let inward = inward.normalize_or_zero();
            let [start, end] = [from, to].map(|it| self.snapped(inward.dot(it - corner)));
            match (start < 0.0, end < 0.0) {
                (true, true) => return None,
                (true, false) => shares[0] = shares[0].max(start / (start - end)),
                (false, true) => shares[1] = shares[1].min(start / (start - end)),
                (false, false) => {}
            }
        }
        let length = (shares[1] - shares[0]) * from.distance(to);
        (length > self.surface.tolerance).then(|| shares.map(|share| from.lerp(to, share)))
    }

    #[inline]
    fn snapped(&self, distance: f64) -> f64 {
        if distance.abs() <= self.in_plane { 0.0 } else { distance }
    }
}

/// Where a triangle with corners at these heights leaves the space above a plane, and enters it. Two
/// that share an edge get exactly the same point on it.
pub(crate) fn crossing(corners: [DVec3; 3], heights: [f64; 3]) -> Option<[DVec3; 2]> {
    let mut points = [(0, 1), (1, 2), (2, 0)].into_iter().filter_map(|(a, b)| {
        let (low, high) = if heights[a] < heights[b] { (a, b) } else { (b, a) };
        let share = heights[low] / (heights[low] - heights[high]);
        (heights[low] <= 0.0 && heights[high] > 0.0)
            .then(|| corners[low].lerp(corners[high], share))
    });
    Some([points.next()?, points.next()?])
}
