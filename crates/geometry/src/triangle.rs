//! A single triangle in space.

use glam::{DAffine3, DVec3};

use crate::Plane;

/// Three corners, which run anticlockwise when seen from the front.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Triangle(pub [DVec3; 3]);

impl Triangle {
    /// A normal to the front, twice as long as the area is large.
    #[inline]
    pub fn scaled_normal(&self) -> DVec3 {
        let [a, b, c] = self.0;
        (b - a).cross(c - a)
    }

    /// The unit normal to the front; `None` if the triangle has no area.
    #[inline]
    pub fn normal(&self) -> Option<DVec3> {
        self.scaled_normal().try_normalize()
    }

    /// The area.
    #[inline]
    pub fn area(&self) -> f64 {
        self.scaled_normal().length() / 2.0
    }

    /// The mean of the corners.
    #[inline]
    pub fn centroid(&self) -> DVec3 {
        let [a, b, c] = self.0;
        (a + b + c) / 3.0
    }

    /// The point in which the corners have these weights, which add up to 1.
    #[inline]
    pub fn point_at(&self, weights: DVec3) -> DVec3 {
        let [a, b, c] = self.0;
        a + (b - a) * weights.y + (c - a) * weights.z
    }

    /// Where a line passes through the triangle or its border: after how many of its steps, and with
    /// which weights of the corners. `None` if it misses, or runs along the plane.
    #[inline]
    pub fn crossing(&self, origin: DVec3, step: DVec3) -> Option<(f64, DVec3)> {
        /// Rounding must not let a line slip between two neighbours.
        const LEAST_WEIGHT: f64 = -1e-9;
        let [a, b, c] = self.0.map(|corner| corner - origin);
        let volume = |from: DVec3, to: DVec3| step.dot(from.cross(to - from));
        let normal = self.scaled_normal();
        let total = step.dot(normal);
        let weights = DVec3::new(volume(b, c), volume(c, a), volume(a, b)) / total;
        let is_inside = total != 0.0 && weights.cmpge(DVec3::splat(LEAST_WEIGHT)).all();
        is_inside.then(|| (a.dot(normal) / total, weights))
    }

    /// The triangle's plane; `None` if it has no area.
    pub fn plane(&self) -> Option<Plane> {
        Plane::new(self.0[0], self.scaled_normal())
    }

    /// Whether no coordinate is infinite or NaN.
    #[inline]
    pub fn is_finite(&self) -> bool {
        self.0.iter().all(|corner| corner.is_finite())
    }

    /// The triangle with each corner transformed, in the same order.
    #[inline]
    #[must_use]
    pub fn transformed(&self, transform: &DAffine3) -> Self {
        Self(self.0.map(|corner| transform.transform_point3(corner)))
    }
}
