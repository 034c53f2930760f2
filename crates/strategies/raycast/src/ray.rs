//! A single ray.

use std::ops::RangeInclusive;

use hither_stage::geometry::Projection;
use hither_stage::geometry::glam::{DMat3, DVec2, DVec3};

use crate::tree::magnitude;

/// How far a point that is meant to lie on a face may be off, as a share of its coordinates: if they fit `f32`, and
/// otherwise.
const SINGLE_ROUNDING: f64 = 2.0 * f32::EPSILON as f64;
const DOUBLE_ROUNDING: f64 = 16.0 * f64::EPSILON;

/// Round numbers fit `f32` too, however exact they are. So it is at most this share of a line of sight.
const MOST_OF_LENGTH: f64 = 1e-3;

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
    /// For its points at distances 0 and 1, the share of its length within which they lie on a face. Zero, unless it
    /// is a line of sight.
    clearances: [f32; 2],
}

impl Ray {
    /// The share of its length that a ray [between](Self::between) two points leaves out at each end.
    pub const CLEARANCE: f64 = 1e-6;

    /// The ray from a point onwards, without end.
    pub fn new(origin: DVec3, direction: DVec3) -> Self {
        Self { origin, direction, near: 0.0, far: f64::INFINITY, clearances: [0.0; 2] }
    }

    /// The line of sight from one point, at distance 0, to another, at distance 1. A surface on which they lie does
    /// not block it, at any angle.
    ///
    /// It stops [just short](Self::CLEARANCE) of both, and passes through every face whose plane is that close to
    /// either. A point that has been rounded to `f32` may be off by that rounding too, up to 10⁻³ of the length.
    pub fn between(from: DVec3, to: DVec3) -> Self {
        let (near, far) = (Self::CLEARANCE, 1.0 - Self::CLEARANCE);
        let length = magnitude(to - from);
        let clearances = [from, to].map(|end| {
            let is_single = end.as_vec3().as_dvec3() == end;
            let rounding = if is_single { SINGLE_ROUNDING } else { DOUBLE_ROUNDING };
            (Self::CLEARANCE + (rounding * magnitude(end) / length).min(MOST_OF_LENGTH)) as f32
        });
        Self { origin: from, direction: to - from, near, far, clearances }
    }

    /// The ray through a position in an image, from the near plane to the far one. Its distances are
    /// the projection's depths. The first pixel's centre is at (0.5, 0.5). Where no direction lands under a curved
    /// lens, it hits nothing.
    pub fn through(projection: &Projection, position: DVec2) -> Self {
        let to_world = projection.view_from_world().matrix3.inverse();
        Self::through_with(projection, &to_world, position)
    }

    /// The rays [through](Self::through) some positions.
    pub(crate) fn each_through(
        projection: &Projection,
        positions: impl Iterator<Item = DVec2>,
    ) -> Vec<Self> {
        let to_world = projection.view_from_world().matrix3.inverse();
        positions.map(|position| Self::through_with(projection, &to_world, position)).collect()
    }

    fn through_with(projection: &Projection, to_world: &DMat3, position: DVec2) -> Self {
        let (_, step) = projection.ray_in_view(position);
        let origin = if projection.is_parallel() {
            projection.unproject(position, 0.0)
        } else {
            projection.eye().truncate()
        };
        Self::new(origin, *to_world * step).within(projection.near()..=projection.far())
    }

    /// Replaces the range of distances.
    #[must_use]
    pub fn within(self, distances: RangeInclusive<f64>) -> Self {
        Self { near: *distances.start(), far: *distances.end(), clearances: [0.0; 2], ..self }
    }

    /// The distances at which the ray can hit.
    pub fn distances(&self) -> RangeInclusive<f64> {
        self.near..=self.far
    }

    /// The point at a distance.
    pub fn at(&self, distance: f64) -> DVec3 {
        self.origin + self.direction * distance
    }

    /// The point at distance 0.
    #[inline]
    pub fn origin(&self) -> DVec3 {
        self.origin
    }

    /// The step for each unit of distance.
    #[inline]
    pub fn direction(&self) -> DVec3 {
        self.direction
    }

    #[inline(always)]
    pub(crate) fn origin_ref(&self) -> &DVec3 {
        &self.origin
    }

    /// The greater of its [clearances](Self::clearances), or 0.
    #[inline(always)]
    pub(crate) fn clearance(&self) -> f64 {
        let [first, second] = self.clearances;
        if first < second { second } else { first }.into()
    }

    /// `None` unless it is a [line of sight](Self::between).
    #[inline(always)]
    pub(crate) fn clearances(&self) -> Option<[f64; 2]> {
        (self.clearances[0] > 0.0).then(|| self.clearances.map(f64::from))
    }
}
