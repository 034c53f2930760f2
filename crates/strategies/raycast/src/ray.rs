//! A single ray.

use std::ops::RangeInclusive;

use hither_stage::geometry::Projection;
use hither_stage::geometry::glam::{DAffine3, DMat3, DMat4, DVec2, DVec3};

/// The points `origin + direction * distance`, for a range of distances.
///
/// The direction need not have unit length: distances count in multiples of it. A ray that has no
/// direction, or whose origin or direction is not finite, hits nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ray {
    origin: DVec3,
    direction: DVec3,
    near: f64,
    far: f64,
}

impl Ray {
    /// The share of its length that a ray [between](Self::between) two points leaves out at each end.
    pub const CLEARANCE: f64 = 1e-6;

    /// The ray from a point onwards, without end.
    pub fn new(origin: DVec3, direction: DVec3) -> Self {
        Self { origin, direction, near: 0.0, far: f64::INFINITY }
    }

    /// The line of sight from one point, at distance 0, to another, at distance 1. It stops
    /// [just short](Self::CLEARANCE) of both, so that a surface on which they lie does not block it.
    pub fn between(from: DVec3, to: DVec3) -> Self {
        Self::new(from, to - from).within(Self::CLEARANCE..=1.0 - Self::CLEARANCE)
    }

    /// The ray through a position in an image, from the near plane to the far one. Its distances are
    /// depths along the view axis. The first pixel's centre is at (0.5, 0.5).
    pub fn through(projection: &Projection, position: DVec2) -> Self {
        let (_, step) = projection.ray_in_view(position);
        let direction = projection.view_from_world().matrix3.inverse() * step;
        Self::new(projection.unproject(position, 0.0), direction)
            .within(projection.near()..=projection.far())
    }

    /// Replaces the range of distances.
    #[must_use]
    pub fn within(self, distances: RangeInclusive<f64>) -> Self {
        Self { near: *distances.start(), far: *distances.end(), ..self }
    }

    /// The distances at which the ray can hit.
    pub fn distances(&self) -> RangeInclusive<f64> {
        self.near..=self.far
    }

    /// The point at a distance.
    pub fn at(&self, distance: f64) -> DVec3 {
        self.origin + self.direction * distance
    }

    /// The shear that takes the direction to (0, 0, 1), if there is one.
    pub(crate) fn shear(&self) -> Option<DMat3> {
        let along = self.direction.abs().max_position();
        let across = |axis: usize| {
            DVec3::AXES[axis] - DVec3::AXES[along] * (self.direction[axis] / self.direction[along])
        };
        let distance = DVec3::AXES[along] / self.direction[along];
        let rows = DMat3::from_cols(across((along + 1) % 3), across((along + 2) % 3), distance);
        (rows.is_finite() && self.direction.is_finite() && self.origin.is_finite())
            .then(|| rows.transpose())
    }

    /// The matrix from a placed mesh to the ray space in which this ray has the position (0, 0).
    pub(crate) fn matrix_for(&self, shear: DMat3, world_from_mesh: &DAffine3) -> DMat4 {
        // The two translations meet first: far from the origin they nearly cancel.
        let from_origin = DAffine3::from_translation(-self.origin) * *world_from_mesh;
        (DAffine3::from_mat3(shear) * from_origin).into()
    }

    pub(crate) fn direction(&self) -> DVec3 {
        self.direction
    }
}
