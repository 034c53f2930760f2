//! Whether a ray passes through a triangle, decided so that none slips between two.
//!
//! After Woop, Benthin and Wald, "Watertight Ray/Triangle Intersection", 2013. Space is sheared so
//! that the ray becomes a point, the origin of a plane. That rounds each vertex, but in the same way
//! for every triangle that has it; all that follows is exact. A ray through an edge or a vertex is
//! moved a vanishing step in x and a far smaller one in y, which in an image is the top-left rule.
//!
//! Edges that coincide in the image but have different ends, as at a T-junction, are rounded apart, and on a
//! grid many rays run exactly along them. So each vertex is also shifted against that direction, by a little
//! more than its own rounding. That too is the same for every triangle that has it, and it takes the crack
//! off the ray. The shift decides only which triangle is hit, and not where.

use std::cmp::Ordering;

use hither_stage::geometry::glam::{DMat4, DVec2, DVec3};
use hither_stage::geometry::{Sides, Triangle};

/// The error of a sheared coordinate, as a share of the numbers that it was computed from.
pub(crate) const ROUNDING: f64 = 1e-15;

/// A vertex's shift, in multiples of its error. No edge between round numbers has this slope.
pub(crate) const SHIFT: DVec2 = DVec2::new(61.803, 1.0);

/// However coarse the coordinates are, no greater error is allowed for than this share of a pixel, or for a
/// single ray of the distance.
const MOST_OF_PIXEL: f64 = 1e-6;
const MOST_OF_DISTANCE: f64 = 1e-9;

/// How far rounding may move the sheared coordinates of a point.
#[derive(Clone, Copy)]
pub(crate) struct Rounding {
    for_each_unit: f64,
    at_origin: f64,
}

impl Rounding {
    #[inline]
    pub(crate) fn new(to_ray_space: &DMat4) -> Self {
        let across = to_ray_space.row(0).abs().max(to_ray_space.row(1).abs()) * ROUNDING;
        Self { for_each_unit: across.truncate().element_sum(), at_origin: across.w }
    }

    /// No corner of the triangle has a greater error.
    #[inline(always)]
    pub(crate) fn bound(self, Triangle([a, b, c]): &Triangle) -> f64 {
        self.at(a.abs().max(b.abs()).max(c.abs()))
    }

    /// The errors of a triangle's corners in an image, where they have these w.
    pub(crate) fn in_image(self, triangle: &Triangle, w: DVec3) -> DVec3 {
        self.at_corners(triangle).min(w.abs() * MOST_OF_PIXEL)
    }

    fn at_corners(self, triangle: &Triangle) -> DVec3 {
        triangle.0.map(|corner| self.at(corner.abs())).into()
    }

    #[inline(always)]
    fn at(self, magnitudes: DVec3) -> f64 {
        self.for_each_unit * magnitudes.max_element() + self.at_origin
    }
}

/// The errors that are allowed for in corners that are about this far along a single ray.
pub(crate) fn along_ray(errors: DVec3, distances: DVec3) -> DVec3 {
    errors.min(distances.abs() * MOST_OF_DISTANCE)
}

/// The barycentric weights of the origin, not yet divided by their sum, if the triangle covers it
/// and shows one of these sides. `errors` are those of its corners.
pub(crate) fn weights(corners: [DVec2; 3], errors: DVec3, sides: Sides) -> Option<DVec3> {
    let [a, b, c] = [0, 1, 2].map(|corner| corners[corner] - SHIFT * errors[corner]);
    let [(turn, u), (second, v), (third, w)] = [edge(b, c)?, edge(c, a)?, edge(a, b)?];
    // With y down, what appears anticlockwise has a negative area.
    let other_side = if turn.is_lt() { Sides::Back } else { Sides::Front };
    if turn != second || turn != third || sides == other_side {
        return None;
    }
    // Without the shift the origin may be just outside, and then stands for a point of the border.
    let [a, b, c] = corners;
    let area = |(from, to)| edge(from, to).filter(|it| it.0 == turn).map_or(0.0, |it| it.1);
    let unshifted = DVec3::from([(b, c), (c, a), (a, b)].map(area));
    Some(if unshifted == DVec3::ZERO { DVec3::new(u, v, w) } else { unshifted })
}

/// The most that the shifts can change a weight by, if no corner has greater coordinates or a greater error.
#[inline(always)]
pub(crate) fn sway(greatest: DVec2, error: f64) -> f64 {
    2.0 * error * (SHIFT.x * greatest.y + SHIFT.y * greatest.x)
}

/// The sign and twice the signed area of the triangle between an edge and the origin. `None` if the
/// edge is a point, or is not finite.
///
/// A predicate would give the sign alone. The area must be right too, or a triangle seen edge-on
/// would be hit at a depth where it does not meet the ray.
fn edge(from: DVec2, to: DVec2) -> Option<(Ordering, f64)> {
    let (plus, minus) = (exact_product(from.x, to.y), exact_product(from.y, to.x));
    let sign = (plus, from.y, to.x).partial_cmp(&(minus, to.y, from.x))?;
    sign.is_ne().then_some((sign, (plus.0 - minus.0) + (plus.1 - minus.1)))
}

/// The rounded product, and what the rounding lost (Dekker, 1971).
fn exact_product(a: f64, b: f64) -> (f64, f64) {
    let (product, (a_high, a_low), (b_high, b_low)) = (a * b, halves(a), halves(b));
    (product, a_high * b_high - product + a_high * b_low + a_low * b_high + a_low * b_low)
}

/// Two numbers of 26 bits each that add up to this one.
fn halves(value: f64) -> (f64, f64) {
    /// 2²⁷ + 1.
    const SPLITTER: f64 = 134_217_729.0;
    let scaled = value * SPLITTER;
    let high = scaled - (scaled - value);
    (high, value - high)
}
