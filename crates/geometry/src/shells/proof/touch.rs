//! Whether two triangles of one surface may touch, other than at the corners and the edge that they share.
//!
//! Only "no" is certain: a sign that rounding could have changed counts as a touch. So there is no need
//! for exact arithmetic, and no degenerate case to get wrong.

use glam::DVec3;

/// Many times what rounding can add to a sum of products, as a share of the largest that a product can be.
const ROUNDING: f64 = 1e-14;

/// A triangle, and the numbers of the points at its corners.
#[derive(Clone, Copy)]
pub(super) struct Face {
    pub(super) corners: [DVec3; 3],
    pub(super) points: [u32; 3],
}

#[inline]
pub(super) fn may_touch(a: &Face, b: &Face) -> bool {
    let (in_a, in_b) = (a.corners_among(b), b.corners_among(a));
    match in_a.count_ones() {
        0 => !are_apart(a.corners, b.corners),
        1 => !wedges_are_apart(a.edges_from(in_a), b.edges_from(in_b)),
        2 => {
            let [to_first, to_second] = a.edges_from(!in_a);
            let hinge = to_second - to_first;
            may_be_folded_flat(hinge, to_first, b.edges_from(!in_b)[0])
        }
        _ => true,
    }
}

impl Face {
    /// A bit for each corner that the other has too.
    #[inline]
    fn corners_among(&self, other: &Self) -> u32 {
        let [a, b, c] = other.points;
        let [first, second, third] =
            self.points.map(|point| u32::from((point == a) | (point == b) | (point == c)));
        first | second << 1 | third << 2
    }

    /// The two edges that leave the corner of the lowest bit.
    #[inline]
    fn edges_from(&self, corners: u32) -> [DVec3; 2] {
        let first = corners.trailing_zeros() as usize;
        [1, 2].map(|step| self.corners[(first + step) % 3] - self.corners[first % 3])
    }
}

/// Each wing leads from a triangle's free corner to either end of the hinge.
#[inline]
fn may_be_folded_flat(hinge: DVec3, wing: DVec3, other_wing: DVec3) -> bool {
    let (normal, other_normal) = (hinge.cross(wing), hinge.cross(other_wing));
    let scale = magnitude(hinge) * magnitude(hinge) * magnitude(wing) * magnitude(other_wing);
    let is_open = certain_sign(normal.dot(other_normal), scale) < 0;
    !is_open && turn(hinge, wing, other_wing) == 0
}

/// Whether two triangles that start from one corner, with these edges, have nothing else in common.
///
/// They meet if a mix of one's edges is also a mix of the other's. Four vectors in space are tied by one
/// equation, whose weights are their determinants; if two of those differ in sign, it is no such mix.
#[inline]
fn wedges_are_apart([a, b]: [DVec3; 2], [c, d]: [DVec3; 2]) -> bool {
    let (normal, other_normal) = (a.cross(b), c.cross(d));
    let weights = [other_normal.dot(b), -other_normal.dot(a), -normal.dot(d), normal.dot(c)];
    let (length, other_length) = (magnitude(a.abs().max(b.abs())), magnitude(c.abs().max(d.abs())));
    let doubt = ROUNDING * length * other_length * (length + other_length);
    let has_positive = weights.iter().fold(false, |found, &weight| found | (weight > doubt));
    let has_negative = weights.iter().fold(false, |found, &weight| found | (weight < -doubt));
    (has_positive & has_negative)
        || is_beside_wedge(normal, [a, b], [c, d])
        || is_beside_wedge(other_normal, [c, d], [a, b])
}

/// Whether, seen along the axis, a line through the common corner has both of `others` on its far side.
fn is_beside_wedge(axis: DVec3, [a, b]: [DVec3; 2], others: [DVec3; 2]) -> bool {
    let are_left_of = |line: DVec3| others.iter().all(|&other| turn(axis, line, other) > 0);
    // The third line is for a wedge straight opposite, whose edges lie on the first two.
    turn(axis, a, b) > 0 && (are_left_of(-a) || are_left_of(b) || are_left_of(b - a))
}

/// Looks for a separating axis.
fn are_apart(a: [DVec3; 3], b: [DVec3; 3]) -> bool {
    let origin = a[0];
    let [a, b] = [a, b].map(|corners| corners.map(|corner| corner - origin));
    let reach = magnitude(a.iter().chain(&b).fold(DVec3::ZERO, |most, it| most.max(it.abs())));
    let separates = |axis: DVec3| {
        let [on_a, on_b] = [a, b].map(|corners| DVec3::from(corners.map(|it| it.dot(axis))));
        let gap =
            (on_b.min_element() - on_a.max_element()).max(on_a.min_element() - on_b.max_element());
        gap > ROUNDING * reach * magnitude(axis)
    };
    let [edges, other_edges] = [a, b].map(|[p, q, r]| [q - p, r - q, p - r]);
    let by_own_sides = |edges: [DVec3; 3]| {
        let normal = edges[0].cross(edges[1]);
        separates(normal) || edges.iter().any(|edge| separates(edge.cross(normal)))
    };
    by_own_sides(edges)
        || by_own_sides(other_edges)
        || edges.iter().any(|edge| other_edges.iter().any(|&other| separates(edge.cross(other))))
}

/// 1 if, seen from the tip of the axis, `to` is to the left of `from`; −1 if to the right; 0 if in doubt.
#[inline]
fn turn(axis: DVec3, from: DVec3, to: DVec3) -> i32 {
    certain_sign(axis.dot(from.cross(to)), magnitude(axis) * magnitude(from) * magnitude(to))
}

#[inline]
fn certain_sign(value: f64, scale: f64) -> i32 {
    i32::from(value > ROUNDING * scale) - i32::from(value < -ROUNDING * scale)
}

#[inline]
fn magnitude(vector: DVec3) -> f64 {
    vector.abs().element_sum()
}
