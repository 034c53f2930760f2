//! Cameras: what a user says about a view, and the projection that follows from it.

mod advice;
mod curved_lens;
mod error;
mod form;
mod framing;
mod matrices;
mod named;
mod orbit;
mod projection;
mod range;
mod view_projection;

use std::f64::consts::{PI, TAU};

use glam::{DAffine3, DMat3, DMat4, DVec2, DVec3, DVec4};

pub use self::curved_lens::{CurvedLens, LensModel};
pub use self::error::CameraError;
pub use self::form::CameraForm;
pub use self::framing::{Framing, View};
pub use self::named::NamedCamera;
pub use self::projection::Projection;
pub use self::view_projection::ClipSpace;
use crate::Scene;

/// How a camera's rays spread. Pixels are square, and the view axis meets the image's centre.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Lens {
    /// Rays from one point, with this vertical field of view in degrees.
    Perspective(f64),
    /// Parallel rays, in a view this many model units high.
    Parallel(f64),
}

impl Default for Lens {
    /// A perspective of 30°, which shows depth without distorting a part.
    fn default() -> Self {
        Self::Perspective(30.0)
    }
}

/// A view and an image size.
///
/// Building a camera cannot fail. It is checked, and its near and far planes are fitted unless
/// they were given, when it meets a scene in [`projection`](Self::projection).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    optics: Optics,
    size: (u32, u32),
    near: Option<f64>,
    far: Option<f64>,
    shift: DVec2,
    curved_lens: Option<CurvedLens>,
}

/// A camera that has been checked, before its shift and before it meets a scene.
struct Placed {
    pose: DAffine3,
    screen_from_view: DMat4,
    size: (u32, u32),
    /// The near and far distances that need not be fitted.
    range: (Option<f64>, Option<f64>),
    curved_lens: Option<CurvedLens>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Optics {
    Aimed {
        eye: DVec3,
        target: DVec3,
        up: DVec3,
        lens: Lens,
    },
    /// `first_centre` is the x and y that the intrinsics give to the first pixel's centre.
    Calibrated {
        intrinsics: DMat3,
        extrinsics: DMat4,
        first_centre: f64,
    },
    OpenGl {
        projection: DMat4,
        view: DMat4,
    },
    ViewProjection {
        matrix: DMat4,
        clip_space: ClipSpace,
    },
}

impl Camera {
    /// The most pixels along either side of an image. Up to here, the rasterizer's integers hold
    /// every coordinate exactly.
    pub const MAX_SIDE: u32 = 65_536;

    /// A camera at `eye` that has `target` in the middle of an image of `size` (width, height),
    /// turned so that `up` points up in it.
    pub fn look_at(eye: DVec3, target: DVec3, up: DVec3, lens: Lens, size: (u32, u32)) -> Self {
        Self::new(&Optics::Aimed { eye, target, up, lens }, size)
    }

    /// A camera calibrated in OpenCV's convention. `extrinsics` takes the world to x right, y down
    /// and z forward; `intrinsics` takes that to pixels, with the first pixel's centre at (0, 0).
    pub fn from_opencv(intrinsics: DMat3, extrinsics: DMat4, size: (u32, u32)) -> Self {
        Self::new(&Optics::Calibrated { intrinsics, extrinsics, first_centre: 0.0 }, size)
    }

    /// As [`from_opencv`](Self::from_opencv), but in COLMAP's convention: the first pixel's centre is at
    /// (0.5, 0.5).
    pub fn from_colmap(intrinsics: DMat3, extrinsics: DMat4, size: (u32, u32)) -> Self {
        Self::new(&Optics::Calibrated { intrinsics, extrinsics, first_centre: 0.5 }, size)
    }

    /// The camera of two OpenGL matrices. `view` is a rigid motion from the world to x right, y up and
    /// z backwards. `projection` is as from `glFrustum` or `glOrtho`, and holds the near and far planes.
    /// The image still has its top row first.
    ///
    /// It takes depths to run from −1 to 1, and nothing in a matrix shows that they do not. For one from wgpu,
    /// Direct3D, Metal or Vulkan, or from glam's functions that are not for OpenGL, the near plane would be wrong:
    /// call [`from_view_projection`](Self::from_view_projection) instead.
    pub fn from_opengl(projection: DMat4, view: DMat4, size: (u32, u32)) -> Self {
        Self::new(&Optics::OpenGl { projection, view }, size)
    }

    /// The camera of an engine's matrix from a right-handed world to clip space, whose conventions are named.
    /// The image has its top row first.
    ///
    /// Depths are in the world's units. A parallel view's matrix does not say where the eye is, so its depths
    /// count from the near plane. Far from the origin, multiply the view and the projection in `f64`.
    pub fn from_view_projection(matrix: DMat4, clip_space: ClipSpace, size: (u32, u32)) -> Self {
        Self::new(&Optics::ViewProjection { matrix, clip_space }, size)
    }

    fn new(optics: &Optics, size: (u32, u32)) -> Self {
        Self { optics: *optics, size, near: None, far: None, shift: DVec2::ZERO, curved_lens: None }
    }

    /// A perspective camera that shows the whole scene from a standard direction. [`Framing`] has
    /// more choices.
    pub fn framing(scene: &Scene, view: View, size: (u32, u32)) -> Self {
        Framing::new(view).camera(scene, size)
    }

    /// Hides what is nearer than this distance along the view axis.
    #[must_use]
    pub fn with_near(self, near: f64) -> Self {
        Self { near: Some(near), ..self }
    }

    /// Hides what is farther than this distance along the view axis, which may be infinite.
    #[must_use]
    pub fn with_far(self, far: f64) -> Self {
        Self { far: Some(far), ..self }
    }

    /// Makes each pixel see what was this many pixels to the right of it and below it. Shifts add up.
    #[must_use]
    pub fn shifted(self, pixels: DVec2) -> Self {
        Self { shift: self.shift + pixels, ..self }
    }

    /// Puts a lens that bends straight lines into a perspective camera, which keeps its focal length and principal
    /// point. Unless it is a pinhole without distortion, only stages that cast rays can then follow the camera.
    ///
    /// Where the lens sees [90° or more](Projection::is_wide) from its axis, near and far count along each ray.
    #[must_use]
    pub fn with_lens(self, lens: CurvedLens) -> Self {
        Self { curved_lens: (!lens.is_straight()).then_some(lens), ..self }
    }

    /// Its [lens](Self::with_lens), if that bends straight lines.
    pub fn curved_lens(&self) -> Option<&CurvedLens> {
        self.curved_lens.as_ref()
    }

    /// The image's width and height in pixels.
    pub fn size(&self) -> (u32, u32) {
        self.size
    }

    /// Checks the camera, and fits the near and far planes that were not given so that they cut
    /// nothing in front of the eye. With a perspective eye inside the scene, the near plane lies at
    /// 10⁻⁷ of the scene's greatest depth, or closer if a triangle is there.
    ///
    /// # Errors
    ///
    /// If no such camera can exist; the error says why. Also if it has a [curved lens](Self::with_lens), so that code
    /// which works with the projection's matrix never gives a wrong image.
    pub fn projection(&self, scene: &Scene) -> Result<Projection, CameraError> {
        match self.curved_lens {
            Some(_) => Err(CameraError::NeedsRays),
            None => self.projection_through_lens(scene),
        }
    }

    /// As [`projection`](Self::projection), for code that works with rays, and so can follow a
    /// [curved lens](Projection::is_curved) too.
    ///
    /// # Errors
    ///
    /// If no such camera can exist.
    pub fn projection_through_lens(&self, scene: &Scene) -> Result<Projection, CameraError> {
        Projection::new(&self.placed()?, &self.shift_matrix()?, scene)
    }

    fn shift_matrix(&self) -> Result<DMat4, CameraError> {
        let matrix = DMat4::from_translation(-self.shift.extend(0.0));
        self.shift.is_finite().then_some(matrix).ok_or(CameraError::NotFinite("shift"))
    }

    fn placed(&self) -> Result<Placed, CameraError> {
        let (width, height) = self.size;
        if [width, height].iter().any(|side| !(1..=Self::MAX_SIDE).contains(side)) {
            return Err(CameraError::Size(width, height));
        }
        let (mut near, mut far) = (self.near, self.far);
        let (pose, screen_from_view) = match self.optics {
            Optics::Aimed { eye, target, up, lens } => {
                let screen_from_view = lens_matrix(lens, self.size)?;
                (aimed_pose(eye, target, up)?, screen_from_view)
            }
            Optics::Calibrated { intrinsics, extrinsics, first_centre } => {
                let pose = matrices::rigid(&extrinsics).ok_or(CameraError::Extrinsics)?;
                (pose, matrices::calibrated(&intrinsics, first_centre)?)
            }
            Optics::OpenGl { projection, view } => {
                let (screen_from_view, own) = matrices::opengl_projection(&projection, self.size)?;
                (near, far) = (near.or(Some(own.0)), far.or(Some(own.1)));
                (matrices::opengl_pose(&view)?, screen_from_view)
            }
            Optics::ViewProjection { matrix, clip_space } => {
                let parts = view_projection::parts(&matrix, clip_space, self.size)?;
                (near, far) = (near.or(Some(parts.near)), far.or(Some(parts.far)));
                (parts.view_from_world, parts.screen_from_view)
            }
        };
        let (size, curved_lens) = (self.size, self.curved_lens);
        let mut placed = Placed { pose, screen_from_view, size, range: (near, far), curved_lens };
        match curved_lens.map(|lens| lens.model()) {
            Some(_) if placed.is_parallel() => return Err(CameraError::ParallelLens),
            Some(LensModel::Equirectangular) => placed.screen_from_view = panorama_matrix(size),
            _ => {}
        }
        Ok(placed)
    }
}

impl Placed {
    fn is_parallel(&self) -> bool {
        self.screen_from_view.w_axis.w != 0.0
    }
}

/// The rotation to x right, y down and z forward.
fn view_axes(forward: DVec3, up: DVec3) -> Result<DMat3, CameraError> {
    /// Below this sine of the angle between `forward` and `up`, rounding would decide the roll.
    const LEAST_SINE: f64 = 1e-12;
    let forward = direction(forward).ok_or(CameraError::EyeAtTarget)?;
    let sideways = forward.cross(direction(up).unwrap_or_default());
    if sideways.length() < LEAST_SINE {
        return Err(CameraError::UpAlongView);
    }
    let down = forward.cross(sideways).normalize();
    Ok(DMat3::from_cols(down.cross(forward), down, forward).transpose())
}

/// The unit vector, also of one whose squared length is out of range.
fn direction(vector: DVec3) -> Option<DVec3> {
    vector.try_normalize().or_else(|| (vector / vector.abs().max_element()).try_normalize())
}

fn aimed_pose(eye: DVec3, target: DVec3, up: DVec3) -> Result<DAffine3, CameraError> {
    // The eye comes last because framing derives it from the others.
    for (name, vector) in [("up", up), ("target", target), ("eye", eye)] {
        if !vector.is_finite() {
            return Err(CameraError::NotFinite(name));
        }
    }
    let axes = view_axes(target - eye, up)?;
    Ok(DAffine3::from_mat3_translation(axes, -(axes * eye)))
}

fn lens_matrix(lens: Lens, (width, height): (u32, u32)) -> Result<DMat4, CameraError> {
    let (middle_x, middle_y) = (f64::from(width) / 2.0, f64::from(height) / 2.0);
    match lens {
        Lens::Perspective(degrees) if degrees > 0.0 && degrees < 180.0 => {
            let focal = middle_y / half_angle_tangent(degrees);
            Ok(pinhole(DVec3::new(focal, 0.0, middle_x), DVec3::new(0.0, focal, middle_y)))
        }
        Lens::Parallel(view_height) if view_height > 0.0 && view_height.is_finite() => {
            let scale = f64::from(height) / view_height;
            let x = DVec4::new(scale, 0.0, 0.0, middle_x);
            let y = DVec4::new(0.0, scale, 0.0, middle_y);
            Ok(DMat4::from_cols(x, y, DVec4::Z, DVec4::W).transpose())
        }
        Lens::Perspective(degrees) => Err(CameraError::FieldOfView(degrees)),
        Lens::Parallel(view_height) => Err(CameraError::ViewHeight(view_height)),
    }
}

/// Spreads the longitudes and the latitudes over the image.
fn panorama_matrix((width, height): (u32, u32)) -> DMat4 {
    let (width, height) = (f64::from(width), f64::from(height));
    pinhole(DVec3::new(width / TAU, 0.0, width / 2.0), DVec3::new(0.0, height / PI, height / 2.0))
}

/// The matrix with these rows for x and y that divides by depth, and gives −1/depth as z.
fn pinhole(x: DVec3, y: DVec3) -> DMat4 {
    DMat4::from_cols(x.extend(0.0), y.extend(0.0), DVec4::NEG_W, DVec4::Z).transpose()
}

fn half_angle_tangent(degrees: f64) -> f64 {
    libm::tan(degrees.to_radians() / 2.0)
}
