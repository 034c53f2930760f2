//! How close to a plane a vertex must be to lie in it.
//!
//! That depends on the face and on where the plane came from, and on nothing else in the scene. So a far
//! triangle or a huge ground does not blur a small part.

use hither_stage::geometry::{Aabb, Plane, Triangle};

/// The error of a vertex and of its distance from a plane, as a share of its coordinates. It is some twenty
/// times that of one operation. With less, a plane would shave slivers off the neighbours of its face.
const ROUNDING: f64 = 4e-15;

/// The plane of a face that is narrow for its coordinates may be tilted by their rounding. It is trusted
/// out to so many times those coordinates.
const REACH: f64 = 64.0;

/// But no more is allowed for that than this share of the face's size, which is far below what a depth can
/// show.
const MOST_OF_SIZE: f64 = 1e-9;

/// The errors of a whole triangle, which its parts inherit.
#[derive(Clone, Copy)]
pub(super) struct Errors {
    of_vertices: f64,
    pub(super) of_plane: f64,
}

/// A plane that may divide a cell.
#[derive(Clone, Copy)]
pub(super) struct Divider {
    pub(super) plane: Plane,
    pub(super) error: f64,
}

impl Errors {
    pub(super) fn of(triangle: &Triangle) -> Self {
        let bounds = Aabb::from_points(triangle.0);
        let magnitude = bounds.min().abs().max(bounds.max().abs()).max_element();
        let size = bounds.size().max_element();
        let of_vertices = ROUNDING * magnitude;
        let tilt = of_vertices * size / triangle.scaled_normal().length();
        Self { of_vertices, of_plane: (tilt * REACH * magnitude).min(MOST_OF_SIZE * size) }
    }

    /// The tolerance for a plane with this error. A doubtful plane is no reason to blur a sharp face.
    #[inline]
    pub(super) fn tolerance(self, of_plane: f64) -> f64 {
        // Unlike `min`, which minds NaN, this is one instruction.
        self.of_vertices + if of_plane < self.of_plane { of_plane } else { self.of_plane }
    }
}
