//! Tests boxes and spheres against the six planes of a view.
//!
//! The planes are sums of the projection matrix's rows, as in Gribb and Hartmann, "Fast Extraction
//! of Viewing Frustum Planes from the World-View-Projection Matrix" (2001). Taken from a matrix
//! that includes a mesh's transform, they lie in the mesh's own space, where its bounds are tight.

use std::ops::RangeInclusive;

use hither_stage::geometry::glam::{DAffine3, DMat4};
use hither_stage::geometry::{Aabb, Plane, Projection, Sphere};

/// How a shape lies to a [`Frustum`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Containment {
    /// Wholly beyond one of the planes.
    Outside,
    /// Neither of the others. Near an edge of the frustum, such a shape may yet miss it.
    Crossing,
    /// Wholly inside, or on the boundary.
    Inside,
}

/// The space that a camera sees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frustum {
    /// Facing inwards, the near plane first. A transform that flattens a mesh may leave no plane.
    planes: [Option<Plane>; 6],
}

impl Frustum {
    /// The frustum in world space.
    pub fn new(projection: &Projection) -> Self {
        Self::from_matrix(projection, projection.matrix())
    }

    /// The frustum in the coordinates of a mesh that this transform places in the world.
    pub fn in_space_of(projection: &Projection, world_from_mesh: &DAffine3) -> Self {
        Self::from_matrix(projection, &projection.matrix_for(world_from_mesh))
    }

    fn from_matrix(projection: &Projection, matrix: &DMat4) -> Self {
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| matrix.row(row));
        let (width, height) = projection.size();
        let planes = [
            z - w * projection.screen_depth(projection.near()),
            w * projection.screen_depth(projection.far()) - z,
            x,
            w * f64::from(width) - x,
            y,
            w * f64::from(height) - y,
        ];
        Self { planes: planes.map(Plane::from_coefficients) }
    }

    /// How a box lies. An empty one is outside.
    #[inline]
    pub fn test_box(&self, aabb: &Aabb) -> Containment {
        if aabb.is_empty() {
            return Containment::Outside;
        }
        self.test(|plane| plane.distances_of_box(aabb))
    }

    /// How a sphere lies.
    #[inline]
    pub fn test_sphere(&self, sphere: &Sphere) -> Containment {
        self.test(|plane| plane.distances_of_sphere(sphere))
    }

    /// Without the planes that have all of a box inside them. It still tells what, within that box, is outside.
    pub(crate) fn crossing(self, aabb: &Aabb) -> Self {
        let crosses = |plane: &Plane| *plane.distances_of_box(aabb).start() <= 0.0;
        Self { planes: self.planes.map(|plane| plane.filter(crosses)) }
    }

    /// Whether all of a box is farther than the near plane. The eye is then outside it.
    #[inline]
    pub(crate) fn is_beyond_near_plane(&self, aabb: &Aabb) -> bool {
        self.planes[0].is_some_and(|near| *near.distances_of_box(aabb).start() > 0.0)
    }

    #[inline]
    fn test(&self, distances_from: impl Fn(&Plane) -> RangeInclusive<f64>) -> Containment {
        let mut is_inside = true;
        for plane in &self.planes {
            let distances = plane.as_ref().map(&distances_from);
            if distances.as_ref().is_some_and(|it| *it.end() < 0.0) {
                return Containment::Outside;
            }
            is_inside &= distances.is_some_and(|it| *it.start() >= 0.0);
        }
        if is_inside { Containment::Inside } else { Containment::Crossing }
    }
}
