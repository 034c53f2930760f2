//! The curves where faces pass through each other.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use hither_raster::Bits;
use hither_stage::geometry::adjacency::{HalfEdge, Twins};
use hither_stage::geometry::glam::DVec3;
use hither_stage::geometry::threads::prelude::*;

use super::Surface;
use super::bundle::{Bundle, Neighbourhood};
use crate::Error;
use crate::box_tree::{Bounds, BoxTree, CHILDREN, Query, list_children};

/// The leaves that one thread takes at a time.
const BATCH: usize = 32;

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
    tree: &'s BoxTree,
    in_plane: f64,
}

/// Where the surface at one face passes through the plane of another.
#[derive(Clone, Copy)]
struct Chord {
    ends: [DVec3; 2],
    is_edge: bool,
}

pub(super) fn index(surface: &Surface) -> BoxTree {
    BoxTree::new(surface.faces.len(), |face| Bounds::round(&surface.corners(face)))
}

pub(super) fn find(
    surface: &Surface,
    twins: &Twins,
    tree: &BoxTree,
    level: Level,
) -> Result<Vec<Intersection>, Error> {
    let finder = Finder { surface, twins, tree, in_plane: IN_PLANE * surface.tolerance };
    let (total, count) = (AtomicUsize::new(0), surface.faces.len().div_ceil(CHILDREN));
    let in_batch = |batch: usize| {
        let mut found = Vec::new();
        for leaf in (batch * BATCH..count).take(BATCH) {
            let before = found.len();
            dispatch!(level, simd => finder.with_later_faces(simd, leaf, &mut found));
            let more = found.len() - before;
            if more > 0 && total.fetch_add(more, Relaxed) + more > MOST_INTERSECTIONS {
                return Err(Error::TooManyIntersections(MOST_INTERSECTIONS));
            }
        }
        Ok(found)
    };
    let batches = (0..count.div_ceil(BATCH)).into_par_iter().with_max_len(2);
    Ok(batches.map(in_batch).collect::<Result<Vec<_>, _>>()?.concat())
}

impl Finder<'_> {
    /// Adds where the faces of one leaf meet those that come after them.
    #[inline(always)]
    fn with_later_faces<S: Simd>(&self, simd: S, leaf: usize, found: &mut Vec<Intersection>) {
        let (leaves, first) = (self.tree.leaves(), leaf * CHILDREN);
        let bundle = Bundle::of(simd, self.surface, first, self.in_plane);
        let around = Neighbourhood::of(leaves[leaf].bounds(), self.in_plane);
        let reach = leaves[leaf].grown(self.in_plane as f32);
        let (mut near, mut pairs) = ([0; CHILDREN * CHILDREN], [(0, 0); CHILDREN * CHILDREN]);
        self.tree.search_leaves(
            simd,
            &around,
            leaf,
            #[inline(always)]
            |other_leaves| {
                for some in other_leaves.chunks(CHILDREN) {
                    // Each list is made without a branch, and is shorter than the one before.
                    let (mut count, mut kept) = (0, 0);
                    for &other in some {
                        let passed = around.passing(simd, &leaves[other as usize]);
                        count += list_children(simd, other, passed, &mut near[count..]);
                    }
                    for &other in &near[..count] {
                        let (boxes, place) =
                            (&leaves[other as usize / CHILDREN], other as usize % CHILDREN);
                        let earlier = (1 << (other as usize - first).min(CHILDREN)) - 1;
                        let meeting =
                            reach.meet_child(simd, boxes, place).to_bitmask() as u32 & earlier;
                        pairs[kept] = (other, meeting);
                        kept += usize::from(meeting != 0);
                    }
                    for &(other, meeting) in &pairs[..kept] {
                        for own in Bits(meeting & bundle.may_cross(self.surface, other as usize)) {
                            found.extend(self.intersection(first + own, other as usize));
                        }
                    }
                }
                ControlFlow::Continue(())
            },
        );
    }

    fn intersection(&self, one: usize, other: usize) -> Option<Intersection> {
        if self.part_at_a_corner(one, other) {
            return None;
        }
        let (of_one, of_other) = (self.chord(one, other)?, self.chord(other, one)?);
        // An edge is known exactly. The chord across from it would stray to either side.
        let (chord, window) = if of_other.is_edge { (of_other, one) } else { (of_one, other) };
        let ends = self.within(window, chord.ends)?;
        Some(Intersection { ends, faces: [one as u32, other as u32] })
    }

    /// Whether two faces share a corner, and one leaves it clearly outside the other's angle there. Round
    /// a saddle, many such pairs cross each other's planes.
    #[inline]
    fn part_at_a_corner(&self, one: usize, other: usize) -> bool {
        let [own, others] = [one, other].map(|face| self.surface.faces[face].corners);
        let same =
            (0..9).fold(0_u32, |bits, it| bits | u32::from(own[it / 3] == others[it % 3]) << it);
        if same == 0 {
            return false;
        }
        let rays = |face: usize, corner: u32| {
            let [hub, next, last] = self.surface.round(HalfEdge::of_face(face)[corner as usize]);
            [next, last].map(|it| self.surface.point(it) - self.surface.point(hub))
        };
        let ([a, b], [first, last]) =
            (rays(one, same.trailing_zeros() / 3), rays(other, same.trailing_zeros() % 3));
        let is_outside = |inward: DVec3| {
            let limit = -self.surface.tolerance * inward.abs().element_sum();
            (inward.dot(a) < limit) & (inward.dot(b) < limit)
        };
        let normal = self.surface.normals[other];
        is_outside(normal.cross(first)) | is_outside(last.cross(normal))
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
        let [.., beyond] = self.surface.round(self.twins.of_face(face)[first]?.half_edge());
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
            if shares[1] <= shares[0] {
                return None;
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
    let [a, b, c] = heights.map(|it| it > 0.0);
    let on_side = |from: usize, to: usize| {
        let (low, high) = if heights[from] > 0.0 { (to, from) } else { (from, to) };
        corners[low].lerp(corners[high], heights[low] / (heights[low] - heights[high]))
    };
    // The corner that is alone on its side of the plane.
    let alone = if a == b { 2 } else { usize::from(a == c) };
    (a != b || b != c).then(|| [on_side(alone, (alone + 1) % 3), on_side(alone, (alone + 2) % 3)])
}
