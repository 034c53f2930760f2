//! A bound round triangles in screen space: the longest sides of their convex hull in the image, and two
//! parallel planes in depth.

use std::ops::Range;

use hither_kit::base::{greater, lesser};
use hither_stage::geometry::glam::{DVec2, DVec3};
use hither_stage::geometry::predicates::{Winding, winding};
use hither_stage::geometry::{Aabb, Triangle};
use smallvec::SmallVec;

/// So many sides of the hull are kept. A wedge needs two, and a stack of plates six.
const SIDES: usize = 6;

/// Every limit is widened by this share of the numbers that go into it, for their rounding.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

#[derive(Clone, Debug)]
pub(super) struct Hull {
    bounds: Aabb,
    /// An outward normal, and the greatest product of that with a point inside.
    sides: [(DVec2, f64); SIDES],
    /// How the planes' depth grows across the image.
    slope: DVec2,
    /// The depths of the nearer and the farther plane at the image's origin.
    planes: [f64; 2],
}

impl Hull {
    /// `outline` is the [`convex_hull`] of the triangles.
    pub(super) fn round(
        outline: &[DVec2],
        triangles: impl Iterator<Item = [DVec3; 3]>,
        slope: DVec2,
    ) -> Self {
        let (mut depths, mut planes) = ([f64::MAX, f64::MIN], [f64::MAX, f64::MIN]);
        let widen =
            |[least, most]: [f64; 2], value: f64| [lesser(value, least), greater(value, most)];
        for corners in triangles {
            for corner in corners {
                depths = widen(depths, corner.z);
                planes = widen(planes, corner.z - slope.dot(corner.truncate()));
            }
        }
        let flat = Aabb::from_points(outline.iter().map(|it| it.extend(0.0)));
        let margin = ROUNDING * flat.min().abs().max(flat.max().abs()).element_sum();
        let deep =
            ROUNDING * depths[0].abs().max(depths[1].abs()) + margin * slope.abs().element_sum();
        Self {
            bounds: Aabb::new(
                (flat.min() - margin).with_z(depths[0] - ROUNDING * depths[0].abs()),
                (flat.max() + margin).with_z(depths[1] + ROUNDING * depths[1].abs()),
            ),
            sides: longest_sides(outline, margin),
            slope,
            planes: [planes[0] - deep, planes[1] + deep],
        }
    }

    /// The shares of the way along a segment that are within it in the image, and not in front of it. With
    /// `is_closed_behind` they are not behind it either.
    #[inline]
    pub(super) fn clip(
        &self,
        [from, to]: [DVec3; 2],
        is_closed_behind: bool,
    ) -> Option<Range<f64>> {
        let mut shares = 0.0..1.0;
        let mut keep = |at_start: f64, at_end: f64| {
            match (at_start < 0.0, at_end < 0.0) {
                (true, true) => return None,
                (true, false) => {
                    shares.start = greater(shares.start, at_start / (at_start - at_end));
                }
                (false, true) => shares.end = lesser(shares.end, at_start / (at_start - at_end)),
                (false, false) => {}
            }
            Some(())
        };
        let (start, end) = (from.truncate(), to.truncate());
        for (normal, limit) in self.sides {
            keep(limit - normal.dot(start), limit - normal.dot(end))?;
        }
        let (min, max) = (self.bounds.min(), self.bounds.max());
        let levels = [from.z - self.slope.dot(start), to.z - self.slope.dot(end)];
        keep(levels[0] - self.planes[0], levels[1] - self.planes[0])?;
        keep(from.x - min.x, to.x - min.x)?;
        keep(max.x - from.x, max.x - to.x)?;
        keep(from.y - min.y, to.y - min.y)?;
        keep(max.y - from.y, max.y - to.y)?;
        keep(from.z - min.z, to.z - min.z)?;
        if is_closed_behind {
            keep(self.planes[1] - levels[0], self.planes[1] - levels[1])?;
            keep(max.z - from.z, max.z - to.z)?;
        }
        let widened = shares.start - ROUNDING..shares.end + ROUNDING;
        (!widened.is_empty()).then_some(widened)
    }

    #[inline]
    pub(super) fn nearest(&self) -> f64 {
        self.bounds.min().z
    }
}

/// The slope of a triangle's depth, after how much that says of its neighbours: its area in the image. One
/// without area has the slope along its first side.
pub(super) fn weighted_slope(corners @ [a, b, _]: [DVec3; 3]) -> (f64, DVec2) {
    let normal = Triangle(corners).scaled_normal();
    let (slope, side) = (-normal.truncate() / normal.z, b - a);
    if slope.is_finite() {
        return (normal.z.abs(), slope);
    }
    let slope = side.truncate() * (side.z / side.truncate().length_squared());
    (0.0, if slope.is_finite() { slope } else { DVec2::ZERO })
}

/// The corners of the points' hull, anticlockwise. It is Andrew's monotone chain (1979).
pub(super) fn convex_hull(mut points: Vec<DVec2>) -> Vec<DVec2> {
    // Adding zero makes −0 into +0.
    points.sort_by(|a, b| (a.x + 0.0).total_cmp(&(b.x + 0.0)).then(a.y.total_cmp(&b.y)));
    points.dedup();
    if points.len() < 3 {
        return points;
    }
    let mut hull: Vec<DVec2> = Vec::with_capacity(points.len() + 1);
    for _ in ["lower", "upper"] {
        let start = hull.len();
        for &point in &points {
            while matches!(hull[start..], [.., a, b] if winding(a, b, point) != Winding::Anticlockwise)
            {
                hull.pop();
            }
            hull.push(point);
        }
        // The other chain starts there.
        hull.pop();
        points.reverse();
    }
    hull
}

/// No two are in line, or else the parts of one side that rounding has bent would use them all up.
fn longest_sides(outline: &[DVec2], margin: f64) -> [(DVec2, f64); SIDES] {
    const ALIKE: f64 = 1.0 - 1e-7;
    let next = outline.iter().cycle().skip(1);
    let with_length = |(&a, &b): (&DVec2, &DVec2)| (a - b).perp().normalize_and_length();
    let mut left: SmallVec<[_; 16]> = outline.iter().zip(next).map(with_length).collect();
    let mut sides = [(DVec2::ZERO, 0.0); SIDES];
    for side in &mut sides {
        let longer = |a: (DVec2, f64), b: (DVec2, f64)| if b.1 > a.1 { b } else { a };
        let Some((normal, _)) = left.iter().copied().reduce(longer) else { break };
        let limit = outline.iter().map(|it| normal.dot(*it)).fold(f64::MIN, greater);
        *side = (normal, limit + margin);
        left.iter_mut().filter(|it| it.0.dot(normal) >= ALIKE).for_each(|it| it.1 = 0.0);
    }
    sides
}
