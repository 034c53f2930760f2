//! The map from the world to an image.

use std::f64::consts::FRAC_PI_2;

use glam::{DAffine3, DMat4, DVec2, DVec3, DVec4};

use super::{CameraError, CurvedLens, Placed};
use crate::{Plane, Scene};

/// A checked [`Camera`](super::Camera), with its near and far planes settled.
///
/// Its [matrix](Self::matrix) takes a world point to homogeneous *screen space*. After the division
/// by w, x runs right and y down in pixels, and pixel (0, 0) spans 0..1. z is the *screen depth*:
/// −1/depth in perspective, and the depth itself in a parallel view. It grows with distance, is
/// linear across the image of a plane, and does not depend on near and far, so they cost no
/// precision.
///
/// Under a [curved lens](Self::is_curved), the matrices leave the lens out. Rays, [`project`](Self::project) and
/// [`unproject`](Self::unproject) follow it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Projection {
    screen_from_world: DMat4,
    screen_from_view: DMat4,
    view_from_world: DAffine3,
    world_from_view: DAffine3,
    size: (u32, u32),
    near: f64,
    far: f64,
    curved_lens: Option<CurvedLens>,
    /// The greatest angle from the axis that it sees. It is found only for a curved lens.
    pub(super) widest_angle: f64,
}

impl Projection {
    /// Depths up to this, and their reciprocals, can be interpolated in `f32` without overflow.
    pub(super) const MAX_DEPTH: f64 = 1e24;

    pub(super) fn new(camera: &Placed, shift: &DMat4, scene: &Scene) -> Result<Self, CameraError> {
        let mut projection = Self {
            screen_from_world: DMat4::IDENTITY,
            screen_from_view: camera.screen_from_view,
            view_from_world: camera.pose,
            world_from_view: camera.pose.inverse(),
            size: camera.size,
            near: 0.0,
            far: 0.0,
            curved_lens: camera.curved_lens,
            widest_angle: 0.0,
        };
        // Before the shift, so that all the samples of a pixel measure depth alike.
        if let Some(lens) = &camera.curved_lens {
            let radii =
                projection.corners().map(|corner| projection.in_focal_lengths(corner).length());
            projection.widest_angle =
                lens.widest_angle_within(radii.into_iter().fold(0.0, f64::max));
        }
        projection.screen_from_view = *shift * camera.screen_from_view;
        projection.screen_from_world = projection.screen_from_view * DMat4::from(camera.pose);
        let (near, far) = camera.range;
        (projection.near, projection.far) = match (near, far) {
            (Some(near), Some(far)) => (near, far),
            _ => projection.fitted_range(scene, near, far),
        };
        projection.checked()
    }

    fn checked(mut self) -> Result<Self, CameraError> {
        if !self.near.is_finite() || (self.near <= 0.0 && !self.is_parallel()) {
            return Err(CameraError::Near(self.near));
        }
        if self.far.is_nan() || self.far <= self.near {
            return Err(CameraError::Far(self.near, self.far));
        }
        let too_near = self.near < 1.0 / Self::MAX_DEPTH && !self.is_parallel();
        if too_near || self.near.abs() >= Self::MAX_DEPTH || !self.screen_from_world.is_finite() {
            return Err(CameraError::OutOfRange);
        }
        self.far = self.far.min(Self::MAX_DEPTH);
        Ok(self)
    }

    /// The image's width and height in pixels.
    #[inline]
    pub fn size(&self) -> (u32, u32) {
        self.size
    }

    /// Whether the rays are parallel.
    #[inline]
    pub fn is_parallel(&self) -> bool {
        self.screen_from_view.w_axis.w != 0.0
    }

    /// Whether it has a [lens](super::Camera::with_lens) that bends straight lines.
    #[inline]
    pub fn is_curved(&self) -> bool {
        self.curved_lens.is_some()
    }

    /// Whether a curved lens sees 90° or more from its axis. Every *depth* here, in pixels and in fragments is then
    /// the distance along the ray, since that along the axis passes through 0.
    #[inline]
    pub fn is_wide(&self) -> bool {
        self.widest_angle >= FRAC_PI_2
    }

    /// The least depth that is seen.
    pub fn near(&self) -> f64 {
        self.near
    }

    /// The greatest depth that is seen. It is finite: 10²⁴ stands in for anything beyond.
    pub fn far(&self) -> f64 {
        self.far
    }

    /// The matrix from the world to homogeneous screen space.
    #[inline]
    pub fn matrix(&self) -> &DMat4 {
        &self.screen_from_world
    }

    /// The matrix from the coordinates of a placed mesh to homogeneous screen space.
    pub fn matrix_for(&self, world_from_mesh: &DAffine3) -> DMat4 {
        // The two translations meet first: far from the origin they nearly cancel.
        self.screen_from_view * DMat4::from(self.view_from_world * *world_from_mesh)
    }

    /// The rigid motion from the world to *view space*: x right, y down, and z the depth.
    #[inline]
    pub fn view_from_world(&self) -> &DAffine3 {
        &self.view_from_world
    }

    /// The point where all rays start, in homogeneous world coordinates. In a parallel view w is 0,
    /// and the rest is the direction towards the viewer.
    #[inline]
    pub fn eye(&self) -> DVec4 {
        if self.is_parallel() {
            (-self.world_from_view.matrix3.z_axis).extend(0.0)
        } else {
            self.world_from_view.translation.extend(1.0)
        }
    }

    /// The screen depth for a depth along the view axis.
    #[inline]
    pub fn screen_depth(&self, depth: f64) -> f64 {
        if self.is_parallel() { depth } else { -1.0 / depth }
    }

    /// The depth along the view axis for a screen depth.
    #[inline]
    pub fn depth_from_screen(&self, screen_depth: f64) -> f64 {
        // Both forms of the map are their own inverse.
        self.screen_depth(screen_depth)
    }

    /// The value that a graphics API's depth buffer holds for a depth along the view axis: from 0 at
    /// the near plane to 1 at the far one, and linear across the image of a plane.
    #[inline]
    pub fn window_depth(&self, depth: f64) -> f64 {
        let (near, far) = (self.screen_depth(self.near), self.screen_depth(self.far));
        (self.screen_depth(depth) - near) / (far - near)
    }

    /// The depth along the view axis for a [window depth](Self::window_depth).
    #[inline]
    pub fn depth_from_window(&self, window_depth: f64) -> f64 {
        let (near, far) = (self.screen_depth(self.near), self.screen_depth(self.far));
        self.depth_from_screen(near * (1.0 - window_depth) + far * window_depth)
    }

    /// A world point's position in the image, and its depth along the view axis. `None` if it is
    /// not in front of a perspective eye, or is past the end of a curved lens.
    pub fn project(&self, point: DVec3) -> Option<(DVec2, f64)> {
        let in_view = self.view_from_world.transform_point3(point);
        if let Some(lens) = &self.curved_lens {
            let depth = if self.is_wide() { in_view.length() } else { in_view.z };
            let screen = self.screen_from_view * lens.landing(in_view)?.extend(1.0).extend(1.0);
            return (depth > 0.0).then_some((DVec2::new(screen.x, screen.y), depth));
        }
        let screen = self.screen_from_view * in_view.extend(1.0);
        (screen.w > 0.0).then(|| (DVec2::new(screen.x, screen.y) / screen.w, in_view.z))
    }

    /// The world point at this position in the image and this depth along the view axis.
    #[inline]
    pub fn unproject(&self, position: DVec2, depth: f64) -> DVec3 {
        let (origin, step) = self.ray_in_view(position);
        self.world_from_view.transform_point3(origin + step * depth)
    }

    /// The ray through a position in the image, in [view space](Self::view_from_world): its point
    /// at depth 0, and its step for each unit of depth. The step is NaN where no direction lands, as in the corners of
    /// a fisheye's image.
    #[inline]
    pub fn ray_in_view(&self, position: DVec2) -> (DVec3, DVec3) {
        let place = self.in_focal_lengths(position);
        if let Some(lens) = &self.curved_lens {
            (DVec3::ZERO, self.step_through(lens, place).unwrap_or(DVec3::NAN))
        } else if self.is_parallel() {
            (place.extend(0.0), DVec3::Z)
        } else {
            (DVec3::ZERO, place.extend(1.0))
        }
    }

    /// The x, y and w that the [matrix](Self::matrix) gives to a step from a perspective eye, in view space.
    #[inline]
    pub fn homogeneous_position(&self, step: DVec3) -> DVec3 {
        let screen = self.screen_from_view * step.extend(0.0);
        DVec3::new(screen.x, screen.y, screen.w)
    }

    /// The corners of the image.
    pub(super) fn corners(&self) -> [DVec2; 4] {
        let size = DVec2::new(self.size.0.into(), self.size.1.into());
        [DVec2::ZERO, size.with_x(0.0), size.with_y(0.0), size]
    }

    /// A position's offset from the axis: in focal lengths, or in a parallel view in model units.
    #[inline]
    fn in_focal_lengths(&self, position: DVec2) -> DVec2 {
        let matrix = &self.screen_from_view;
        let on_axis = matrix.z_axis + matrix.w_axis;
        let y = (position.y - on_axis.y) / matrix.y_axis.y;
        DVec2::new((position.x - on_axis.x - matrix.y_axis.x * y) / matrix.x_axis.x, y)
    }

    fn step_through(&self, lens: &CurvedLens, place: DVec2) -> Option<DVec3> {
        let direction = lens.direction(place)?;
        if self.is_wide() {
            Some(direction)
        } else {
            (direction.z > 0.0).then(|| direction / direction.z)
        }
    }

    /// How many model units a pixel spans at this depth, from its top to its bottom.
    #[inline]
    pub fn pixel_size_at(&self, depth: f64) -> f64 {
        (if self.is_parallel() { 1.0 } else { depth }) / self.screen_from_view.y_axis.y
    }

    /// The world plane at this depth, facing away from the viewer.
    pub fn plane_at_depth(&self, depth: f64) -> Option<Plane> {
        Plane::from_coefficients(DMat4::from(self.view_from_world).row(2) - DVec4::W * depth)
    }
}
