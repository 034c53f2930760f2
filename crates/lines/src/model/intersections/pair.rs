//! Where two faces pass through each other.

use std::sync::OnceLock;

use hither_kit::base::adjacency::{HalfEdge, Twins};
use hither_stage::geometry::glam::DVec3;

use super::IN_PLANE;
use crate::model::Surface;

pub(super) struct PairTest<'s> {
    surface: &'s Surface,
    twins: &'s Twins,
    irregular: &'s [usize],
    is_copy: &'s [bool],
    /// For each half-edge without a twin, its lower and higher point and its face's third, in order.
    forks: OnceLock<Vec<[u32; 3]>>,
}

pub(super) enum Meeting {
    Crossing([DVec3; 2]),
    /// The surface at one comes up to the other, and goes on flush with it.
    Contact,
}

/// Where the surface at one face meets the plane of another.
#[derive(Clone, Copy)]
struct Chord {
    ends: [DVec3; 2],
    is_edge: bool,
    /// Whether it goes on above the plane, and not within it.
    is_through: bool,
}

impl<'s> PairTest<'s> {
    pub(super) fn new(
        surface: &'s Surface,
        twins: &'s Twins,
        irregular: &'s [usize],
        is_copy: &'s [bool],
    ) -> Self {
        Self { surface, twins, irregular, is_copy, forks: OnceLock::new() }
    }

    pub(super) fn meeting(&self, one: usize, other: usize) -> Option<Meeting> {
        let surface = self.surface;
        let tolerance = surface.coarsest_of(one).finer(surface.coarsest_of(other)).distance();
        if self.part_at_a_corner(one, other, tolerance) {
            return None;
        }
        let of_one = self.chord(one, other, tolerance)?;
        let of_other = self.chord(other, one, tolerance)?;
        // An edge is known exactly. The chord across from it would stray to either side.
        let (chord, window) = if of_other.is_edge { (of_other, one) } else { (of_one, other) };
        let ends = self.within(window, chord.ends, tolerance)?;
        // Rounding may be all that keeps the two out of one plane.
        let sine = surface.normals[one].cross(surface.normals[other]).length();
        let is_flush = sine <= surface.doubt(one) + surface.doubt(other)
            && self.is_within_rounding_of(one, other) | self.is_within_rounding_of(other, one);
        let is_crossing = of_one.is_through && of_other.is_through && !is_flush;
        Some(if is_crossing { Meeting::Crossing(ends) } else { Meeting::Contact })
    }

    /// Whether a face reaches no farther through another's plane than rounding could have put it.
    fn is_within_rounding_of(&self, face: usize, knife: usize) -> bool {
        let surface = self.surface;
        let (origin, normal) = (surface.corners(knife)[0], surface.normals[knife]);
        let heights = DVec3::from(surface.corners(face).map(|it| normal.dot(it - origin)));
        let step = surface.coarsest_of(face).finer(surface.coarsest_of(knife)).step();
        heights.max_element().min(-heights.min_element()) <= 2.0 * step
    }

    /// Whether two faces share a corner, and one leaves it clearly outside the other's angle there. Round
    /// a saddle, many such pairs cross each other's planes.
    #[inline]
    fn part_at_a_corner(&self, one: usize, other: usize, tolerance: f64) -> bool {
        let [own, others] = [one, other].map(|face| self.surface.faces[face].corners);
        let same =
            (0..9).fold(0_u32, |bits, it| bits | u32::from(own[it / 3] == others[it % 3]) << it);
        if same == 0 {
            return false;
        }
        let rays = |face: usize, corner: u32| {
            let [hub, next, last] = self.surface.round(HalfEdge::of_face(face)[corner as usize]);
            let hub = self.surface.point(hub);
            [self.surface.point(next) - hub, self.surface.point(last) - hub]
        };
        let ([a, b], [first, last]) =
            (rays(one, same.trailing_zeros() / 3), rays(other, same.trailing_zeros() % 3));
        let is_outside = |inward: DVec3| {
            let limit = -tolerance * inward.abs().element_sum();
            (inward.dot(a) < limit) & (inward.dot(b) < limit)
        };
        let normal = self.surface.normals[other];
        is_outside(normal.cross(first)) | is_outside(last.cross(normal))
    }

    /// `None` if the surface only touches the knife's plane, and turns back.
    #[inline]
    fn chord(&self, face: usize, knife: usize, tolerance: f64) -> Option<Chord> {
        let surface = self.surface;
        let origin = surface.point(surface.faces[knife].corners[0]);
        let height = |point: u32| {
            let height = surface.normals[knife].dot(surface.point(point) - origin);
            snapped(height, surface.tolerance(point).distance().min(tolerance))
        };
        let ([a, b, c], corners) = (surface.faces[face].corners, surface.corners(face));
        let heights = [height(a), height(b), height(c)];
        if !heights.iter().any(|&it| it < 0.0) {
            return None;
        }
        if heights.iter().any(|&it| it > 0.0) {
            let ends = crossing(corners, heights)?;
            return Some(Chord { ends, is_edge: false, is_through: true });
        }
        // It is below the plane. If it has an edge there, a neighbour may go on above.
        let first = (0..3).find(|&it| heights[it] == 0.0 && heights[(it + 1) % 3] == 0.0)?;
        let beyond = match self.twins.of_face(face)[first] {
            Some(twin) => height(surface.round(twin.half_edge())[2]),
            None => self.wing_tips(HalfEdge::of_face(face)[first]).map(height).reduce(f64::max)?,
        };
        let ends = [corners[first], corners[(first + 1) % 3]];
        (beyond >= 0.0).then_some(Chord { ends, is_edge: true, is_through: beyond > 0.0 })
    }

    /// The third points of all faces on an edge that has no twin, as where faces are stored twice.
    fn wing_tips(&self, half_edge: HalfEdge) -> impl Iterator<Item = u32> {
        let keyed = |half_edge: HalfEdge| {
            let [from, to, third] = self.surface.round(half_edge);
            [from.min(to), from.max(to), third]
        };
        let forks = self.forks.get_or_init(|| {
            let is_original = |&face: &usize| self.is_copy.get(face) != Some(&true);
            let faces = self.irregular.iter().copied().filter(is_original);
            let sides =
                faces.flat_map(|it| HalfEdge::of_face(it).into_iter().zip(self.twins.of_face(it)));
            let mut forks: Vec<_> =
                sides.filter(|it| it.1.is_none()).map(|it| keyed(it.0)).collect();
            // A face that welding has made an edge is no wing.
            forks.retain(|[from, to, third]| third != from && third != to);
            forks.sort_unstable();
            forks
        });
        let [from, to, _] = keyed(half_edge);
        let first = forks.partition_point(|it| it[..2] < [from, to][..]);
        forks[first..].iter().take_while(move |it| it[..2] == [from, to]).map(|it| it[2])
    }

    /// The part of a segment in a face's plane that is on the face, if it has any length.
    fn within(&self, face: usize, [from, to]: [DVec3; 2], tolerance: f64) -> Option<[DVec3; 2]> {
        let (corners, mut shares) = (self.surface.corners(face), [0.0_f64, 1.0]);
        for (index, corner) in corners.into_iter().enumerate() {
            let inward = self.surface.normals[face].cross(corners[(index + 1) % 3] - corner);
            let inward = inward.normalize_or_zero();
            let [start, end] = [from, to].map(|it| snapped(inward.dot(it - corner), tolerance));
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
        (length > tolerance).then(|| shares.map(|share| from.lerp(to, share)))
    }
}

#[inline]
fn snapped(distance: f64, tolerance: f64) -> f64 {
    if distance.abs() <= IN_PLANE * tolerance { 0.0 } else { distance }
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
