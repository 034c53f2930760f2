//! The points on which shadows fall.

use hither_stage::geometry::glam::{DMat3, DVec3, DVec4};
use hither_stage::geometry::{Projection, SceneTriangle, Triangle};

/// What is nearer to a point than this share of a pixel casts no shadow on it. That is too little to see
/// as a gap, and more than the rounding between faces that are meant to lie in one plane.
const TOLERANCE: f64 = 0.01;

/// A triangle in the world, with unit normals on the viewer's side.
pub(crate) struct Receiver {
    number: u32,
    corners: Triangle,
    flat: DVec3,
    smooth: [DVec3; 3],
}

/// A point on one.
pub(crate) struct Point<'r> {
    receiver: &'r Receiver,
    weights: DVec3,
    pub(super) position: DVec3,
    tolerance: f64,
}

/// A point whose surface is turned to the light.
pub(super) struct Lit {
    pub(super) triangle: u32,
    pub(super) position: DVec3,
    pub(super) normal: DVec3,
    pub(super) tolerance: f64,
}

impl Receiver {
    pub(crate) fn new(
        projection: &Projection,
        triangle: SceneTriangle<'_>,
        smooth: [DVec3; 3],
    ) -> Self {
        let corners = triangle.in_world();
        let flat = corners.normal().unwrap_or(smooth[0]);
        let is_seen = flat.dot(towards(projection.eye(), corners.0[0])) >= 0.0;
        Self {
            number: triangle.number(),
            corners,
            flat: if is_seen { flat } else { -flat },
            smooth,
        }
    }

    pub(crate) fn point(&self, weights: DVec3, pixel_size: f64) -> Point<'_> {
        let position = self.corners.point_at(weights);
        Point { receiver: self, weights, position, tolerance: pixel_size * TOLERANCE }
    }
}

impl Point<'_> {
    /// `None` if its own surface is in the way.
    ///
    /// On a smooth surface the light fades out along a curve, which runs through triangles that are already
    /// turned away. Their shadow would cut it off in steps, so their points are lifted towards the planes
    /// that the corners' normals give, and on to the curved surface.
    pub(super) fn turned_to(&self, light: DVec4) -> Option<Lit> {
        let (Receiver { number, corners, flat, smooth }, to_light) =
            (self.receiver, towards(light, self.position));
        let lit = Lit {
            triangle: *number,
            position: self.position,
            normal: *flat,
            tolerance: self.tolerance,
        };
        if flat.dot(to_light) > 0.0 {
            return Some(lit);
        }
        let normal =
            (DMat3::from_cols(smooth[0], smooth[1], smooth[2]) * self.weights).try_normalize()?;
        let lift = |corner: usize| {
            let below = (corners.0[corner] - self.position).dot(smooth[corner]).max(0.0);
            smooth[corner] * (below * self.weights[corner])
        };
        (normal.dot(to_light) > 0.0).then(|| Lit {
            position: self.position + lift(0) + lift(1) + lift(2),
            normal,
            ..lit
        })
    }
}

/// The vector from a point to a place in homogeneous coordinates.
#[inline]
pub(super) fn towards(place: DVec4, from: DVec3) -> DVec3 {
    place.truncate() - from * place.w
}
