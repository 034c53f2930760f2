//! What a convex solid hides.
//!
//! Let P(t) run along the edge, and Q(t, α) lie the distance α from it towards the eye. The solid
//! hides P(t) if some Q(t, α) with α > 0 is inside all of its planes. Each plane j makes that a linear
//! inequality, pⱼ + t·qⱼ + α·wⱼ > 0. Together they leave a convex polygon of (t, α), whose least and
//! greatest t are the ends of the hidden part.

use std::ops::Range;

use hither_stage::geometry::Aabb;
use hither_stage::geometry::glam::{DVec2, DVec3, dvec2};
use smallvec::SmallVec;

/// A convex solid in screen space, where the eye is always towards lower z.
#[derive(Debug)]
pub(crate) struct Volume {
    /// A point on each plane, and a normal that points inwards: Roberts's *volume matrix*.
    planes: Vec<(DVec3, DVec3)>,
    /// A screen depth that is nearer than all of it.
    nearer: f64,
}

type Corners = SmallVec<[DVec2; 12]>;

impl Volume {
    /// The solid that has one of these triangles in each of its planes.
    pub(crate) fn new(sides: impl Iterator<Item = [DVec3; 3]> + Clone) -> Self {
        let corners = sides.clone().flatten();
        let inside = corners.clone().sum::<DVec3>() / corners.clone().count() as f64;
        let planes = sides.map(|[a, b, c]| {
            let normal = (b - a).cross(c - a);
            (a, normal * normal.dot(inside - a).signum())
        });
        let bounds = Aabb::from_points(corners);
        Self { planes: planes.collect(), nearer: bounds.min().z - bounds.size().z }
    }

    /// The shares of the way along a segment that it hides.
    pub(crate) fn hides(&self, [from, to]: [DVec3; 2]) -> Option<Range<f64>> {
        let farthest = (from.z.max(to.z) - self.nearer).max(0.0);
        let everything = [DVec2::ZERO, DVec2::X, dvec2(1.0, farthest), dvec2(0.0, farthest)];
        let mut feasible = Corners::from_slice(&everything);
        for &(point, inward) in &self.planes {
            let (p, q, w) = (inward.dot(from - point), inward.dot(to - from), -inward.z);
            feasible = where_positive(&feasible, |it| p + it.x * q + it.y * w)?;
        }
        let shares = feasible.iter().map(|it| it.x);
        Some(shares.clone().fold(1.0, f64::min)..shares.fold(0.0, f64::max))
    }
}

/// The part of a convex polygon in which a linear function is positive.
fn where_positive(polygon: &[DVec2], function: impl Fn(DVec2) -> f64) -> Option<Corners> {
    let (mut part, mut previous) = (Corners::new(), *polygon.last()?);
    let mut before = function(previous);
    for &corner in polygon {
        let after = function(corner);
        if (before > 0.0) != (after > 0.0) {
            part.push(previous.lerp(corner, before / (before - after)));
        }
        if after > 0.0 {
            part.push(corner);
        }
        (previous, before) = (corner, after);
    }
    (!part.is_empty()).then_some(part)
}
