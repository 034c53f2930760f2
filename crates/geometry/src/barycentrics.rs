//! From a position in the image to a point of a triangle.

use glam::{DMat3, DVec2, DVec3, Vec4Swizzles};

use crate::{Projection, SceneTriangle};

/// The weights of a triangle's corners at each position in the image. They are right in perspective,
/// even for a triangle that reaches behind the eye.
///
/// A corner's weight is the volume that the ray spans with the opposite edge, which in homogeneous
/// screen space is linear in the position.
#[derive(Clone, Copy, Debug)]
pub struct Barycentrics {
    /// From (x, y, 1) to the weights times some number.
    volumes: DMat3,
}

impl Barycentrics {
    /// For one triangle in one view.
    pub fn new(projection: &Projection, triangle: SceneTriangle<'_>) -> Self {
        let matrix = projection.matrix_for(triangle.instance().transform());
        let [a, b, c] = triangle.in_mesh().0.map(|corner| (matrix * corner.extend(1.0)).xyw());
        let opposite = |from: DVec3, to: DVec3| from.cross(to - from);
        Self {
            volumes: DMat3::from_cols(opposite(b, c), opposite(c, a), opposite(a, b)).transpose(),
        }
    }

    /// The weights, in the order of the mesh's corners. They add up to 1, and none is negative: a
    /// position beside the triangle, as snapping lets through, gets a point of its border. A
    /// triangle that is seen edge-on gives its centroid.
    #[inline]
    pub fn at(&self, position: DVec2) -> DVec3 {
        self.at_homogeneous(position.extend(1.0))
    }

    /// As [`at`](Self::at), for the [homogeneous position](Projection::homogeneous_position) of a ray. Unlike a position
    /// in the image, that also serves under a curved lens.
    #[inline]
    pub fn at_homogeneous(&self, position: DVec3) -> DVec3 {
        let inside = self.in_plane(position).max(DVec3::ZERO);
        let weights = inside / inside.element_sum();
        if weights.is_finite() { weights } else { DVec3::splat(1.0 / 3.0) }
    }

    /// How fast the weights change at a position, for a pixel's step across and for one down.
    #[inline]
    pub fn slopes(&self, position: DVec2) -> [DVec3; 2] {
        let (weights, total) = (
            self.in_plane(position.extend(1.0)),
            (self.volumes * position.extend(1.0)).element_sum(),
        );
        [self.volumes.x_axis, self.volumes.y_axis]
            .map(|it| (it - weights * it.element_sum()) / total)
    }

    /// How fast they change at a homogeneous position, for some change of that.
    #[inline]
    pub fn slope_along(&self, position: DVec3, change: DVec3) -> DVec3 {
        let of_volumes = self.volumes * change;
        (of_volumes - self.in_plane(position) * of_volumes.element_sum())
            / (self.volumes * position).element_sum()
    }

    #[inline]
    fn in_plane(&self, position: DVec3) -> DVec3 {
        let volumes = self.volumes * position;
        volumes / volumes.element_sum()
    }
}
