//! The convex outlines by which pieces are clipped.

use hither_clip::sutherland_hodgman::Vertices;
use hither_stage::geometry::glam::{DVec2, DVec3};
use hither_stage::geometry::{Aabb, Plane, polygon};

use crate::rounding::{ON_LINE, tidied_ring};

/// The outline of a convex polygon in the image.
#[derive(Clone, Debug)]
pub(crate) struct Window {
    /// Anticlockwise with y up.
    corners: Vec<DVec2>,
    /// For the edge from each corner, the unit vector that points out.
    normals: Vec<DVec2>,
    bounds: Aabb,
}

impl Window {
    /// `None` if the polygon is no wider than a line.
    pub(crate) fn new(corners: impl IntoIterator<Item = DVec2>) -> Option<Self> {
        let mut corners = tidied_ring(corners.into_iter().collect())?;
        if polygon::signed_area(&corners) < 0.0 {
            corners.reverse();
        }
        let edges = corners.iter().zip(corners.iter().cycle().skip(1));
        let normals = edges.map(|(&from, &to)| (from - to).perp().normalize()).collect();
        Some(Self { bounds: bounds_of(&corners), corners, normals })
    }

    pub(crate) fn corners(&self) -> &[DVec2] {
        &self.corners
    }

    /// The corners, at depth 0.
    pub(crate) fn vertices(&self) -> Vertices<DVec3> {
        self.corners.iter().map(|it| it.extend(0.0)).collect()
    }

    pub(crate) fn bounds(&self) -> Aabb {
        self.bounds
    }

    /// False only if the box is clear of the window.
    #[inline]
    pub(crate) fn may_meet(&self, other: &Aabb) -> bool {
        let [min, max] = [other.min(), other.max()].map(DVec3::truncate);
        let innermost = |normal: DVec2| DVec2::select(normal.cmpge(DVec2::ZERO), min, max);
        (min.cmplt(self.bounds.max().truncate()) & max.cmpgt(self.bounds.min().truncate())).all()
            && self.sides().all(|(corner, normal)| normal.dot(innermost(normal) - corner) < 0.0)
    }

    /// Whether two windows have no area in common.
    pub(crate) fn is_apart_from(&self, other: &Self) -> bool {
        self.shuts_out(&other.corners) || other.shuts_out(&self.corners)
    }

    /// Whether one of the sides has all the points outside it or on it.
    pub(crate) fn shuts_out(&self, points: &[DVec2]) -> bool {
        self.sides().any(|(corner, out)| points.iter().all(|&it| out.dot(it - corner) >= -ON_LINE))
    }

    /// The sides that some of the points are outside, as planes that are seen edge-on and face out.
    pub(crate) fn sides_passed_by(&self, points: &[DVec2]) -> impl Iterator<Item = Plane> {
        self.sides()
            .filter(|&(corner, out)| points.iter().any(|&it| out.dot(it - corner) > ON_LINE))
            .filter_map(|(corner, out)| Plane::new(corner.extend(0.0), out.extend(0.0)))
    }

    fn sides(&self) -> impl Iterator<Item = (DVec2, DVec2)> {
        self.corners.iter().copied().zip(self.normals.iter().copied())
    }
}

/// The box round some points, at depth 0.
pub(crate) fn bounds_of<'p>(points: impl IntoIterator<Item = &'p DVec2>) -> Aabb {
    Aabb::from_points(points.into_iter().map(|it| it.extend(0.0)))
}
