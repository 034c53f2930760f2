//! Cameras that are given as an engine's one matrix from the world to clip space.
//!
//! Its rows for x, y and w are a lens times a rigid motion, which an RQ decomposition parts. Its row for z holds
//! only the near and far planes, in a way that the matrix does not show: the caller names it.

use glam::{DAffine3, DMat3, DMat4, DVec3, DVec4};

use super::{CameraError, direction, pinhole};

/// Directions that should be parallel or square may be off by this many radians. It lets through a product of
/// `f32` matrices, but no oblique plane that could be seen.
const TOLERANCE: f64 = 1e-4;

/// What a projection matrix makes of the view, after the division by w.
///
/// ```
/// use hither_geometry::ClipSpace;
///
/// let bevy = ClipSpace::ZERO_TO_ONE.reversed().infinite();
/// let vulkan = ClipSpace::ZERO_TO_ONE.y_flipped();
/// assert_ne!(bevy, vulkan);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ClipSpace {
    least_depth: f64,
    is_reversed: bool,
    is_infinite: bool,
    is_y_flipped: bool,
}

impl ClipSpace {
    /// Depth runs from −1 at the near plane to 1 at the far one, and y up.
    pub const OPENGL: Self =
        Self { least_depth: -1.0, is_reversed: false, is_infinite: false, is_y_flipped: false };

    /// Depth runs from 0 to 1, and y up, as in wgpu, Direct3D and Metal.
    pub const ZERO_TO_ONE: Self = Self { least_depth: 0.0, ..Self::OPENGL };

    /// The near plane has the greatest depth, and the far one the least.
    #[must_use]
    pub const fn reversed(self) -> Self {
        Self { is_reversed: true, ..self }
    }

    /// There is no far plane, whatever rounding has left of one in the matrix.
    #[must_use]
    pub const fn infinite(self) -> Self {
        Self { is_infinite: true, ..self }
    }

    /// y runs down the image, as in Vulkan.
    #[must_use]
    pub const fn y_flipped(self) -> Self {
        Self { is_y_flipped: true, ..self }
    }

    /// The depths of the near and the far plane.
    fn depths(self) -> (f64, f64) {
        if self.is_reversed { (1.0, self.least_depth) } else { (self.least_depth, 1.0) }
    }
}

pub(super) struct Parts {
    pub(super) view_from_world: DAffine3,
    pub(super) screen_from_view: DMat4,
    pub(super) near: f64,
    pub(super) far: f64,
}

/// The row that gives the depth along the view axis, and the planes' depths.
struct Axis {
    row: DVec4,
    near: f64,
    far: f64,
}

pub(super) fn parts(
    matrix: &DMat4,
    clip_space: ClipSpace,
    (width, height): (u32, u32),
) -> Result<Parts, CameraError> {
    if !matrix.is_finite() {
        return Err(CameraError::NotFinite("view_projection"));
    }
    let is_parallel = matrix.row(3).truncate() == DVec3::ZERO;
    let scale = if is_parallel { matrix.row(3).w } else { matrix.row(3).truncate().length() };
    let [x, y, z, w] = [0, 1, 2, 3].map(|row| matrix.row(row) / scale);
    let y_down = if clip_space.is_y_flipped { y } else { -y };
    let across = (w + x) * f64::from(width) / 2.0;
    let down = (w + y_down) * f64::from(height) / 2.0;
    let axis =
        if is_parallel { parallel_axis(z, clip_space)? } else { central_axis(z, w, clip_space)? };

    let forward = axis.row.truncate();
    let square_to_axis = |row: DVec4| direction(row.truncate().reject_from_normalized(forward));
    let downward = square_to_axis(down).ok_or(CameraError::ViewProjection)?;
    let rotation = DMat3::from_cols(downward.cross(forward), downward, forward).transpose();
    let mut lens = [rotation * across.truncate(), (rotation * down.truncate()).with_x(0.0)];
    let is_oblique = lens.iter().any(|row| row.z.abs() > TOLERANCE * row.length());
    if is_parallel && is_oblique || lens[0].x.abs() <= TOLERANCE * lens[0].y.abs() {
        return Err(CameraError::ViewProjection);
    }
    if lens[0].x < 0.0 {
        return Err(CameraError::Mirrored);
    }

    // A parallel view has no eye to place, so its axis goes through the image's middle.
    let middle =
        if is_parallel { [width, height].map(|side| f64::from(side) / 2.0) } else { [0.0; 2] };
    if is_parallel {
        lens = lens.map(|row| row.with_z(0.0));
    }
    let shift_z = axis.row.w;
    let shift_y = (down.w - middle[1] - lens[1].z * shift_z) / lens[1].y;
    let shift_x = (across.w - middle[0] - lens[0].y * shift_y - lens[0].z * shift_z) / lens[0].x;
    let screen_from_view = if is_parallel {
        let [x, y] = [lens[0].extend(middle[0]), lens[1].extend(middle[1])];
        DMat4::from_cols(x, y, DVec4::Z, DVec4::W).transpose()
    } else {
        pinhole(lens[0], lens[1])
    };
    Ok(Parts {
        view_from_world: DAffine3::from_mat3_translation(
            rotation,
            DVec3::new(shift_x, shift_y, shift_z),
        ),
        screen_from_view,
        near: axis.near,
        far: if clip_space.is_infinite { f64::INFINITY } else { axis.far },
    })
}

/// In perspective w is the depth d, and z/w is `at_infinity` + `over_depth`/d.
fn central_axis(z: DVec4, w: DVec4, clip_space: ClipSpace) -> Result<Axis, CameraError> {
    let at_infinity = z.truncate().dot(w.truncate());
    let rest = z - w * at_infinity;
    if !rest.is_finite() || rest.truncate().length() > TOLERANCE * at_infinity.abs() {
        return Err(CameraError::ViewProjection);
    }
    let over_depth = rest.w;
    let (at_near, at_far) = clip_space.depths();
    let near = over_depth / (at_near - at_infinity);
    let runs_as_named = over_depth * (at_near - at_far) > 0.0;
    if !(runs_as_named && near > 0.0 && near.is_finite()) {
        return Err(CameraError::DepthConvention);
    }
    let far = over_depth / (at_far - at_infinity);
    Ok(Axis { row: w, near, far: if far > 0.0 { far } else { f64::INFINITY } })
}

/// In a parallel view z is linear in the depth, which is taken to start at the near plane.
fn parallel_axis(z: DVec4, clip_space: ClipSpace) -> Result<Axis, CameraError> {
    let (at_near, at_far) = clip_space.depths();
    let share_of_range = (z - DVec4::W * at_near) / (at_far - at_near);
    let far = share_of_range.truncate().length_recip();
    let row = share_of_range * far;
    if row.is_finite() {
        Ok(Axis { row, near: 0.0, far })
    } else {
        Err(CameraError::ViewProjection)
    }
}
