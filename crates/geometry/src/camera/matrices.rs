//! Cameras that are given as matrices, in other programs' conventions.

use glam::{DAffine3, DMat3, DMat4, DVec3, DVec4};

use super::{CameraError, pinhole};

/// From OpenGL's eye space, with y up and z backwards, to view space, and back.
const UPSIDE_DOWN: DMat4 = DMat4::from_diagonal(DVec4::new(1.0, -1.0, -1.0, 1.0));

/// The matrix as a rigid motion, if it is one.
pub(super) fn rigid(matrix: &DMat4) -> Option<DAffine3> {
    /// Lets through a rotation that was printed with three decimals, but no real scaling.
    const TOLERANCE: f64 = 1e-2;
    let pose = DAffine3::from_mat4(*matrix);
    let rotation = pose.matrix3;
    let is_rigid = matrix.is_finite()
        && matrix.row(3).abs_diff_eq(DVec4::W, TOLERANCE)
        && (rotation * rotation.transpose()).abs_diff_eq(DMat3::IDENTITY, TOLERANCE)
        && rotation.determinant() > 0.0;
    is_rigid.then_some(pose)
}

/// From view space to the screen, for intrinsics that put the first pixel's centre at this x and y.
pub(super) fn calibrated(intrinsics: &DMat3, first_centre: f64) -> Result<DMat4, CameraError> {
    let [x, y, last] = [0, 1, 2].map(|row| intrinsics.row(row));
    if !(intrinsics.is_finite() && x.x > 0.0 && y.y > 0.0 && y.x == 0.0 && last == DVec3::Z) {
        return Err(CameraError::Intrinsics);
    }
    let offset = DVec3::Z * (0.5 - first_centre);
    Ok(pinhole(x + offset, y + offset))
}

pub(super) fn opengl_pose(view: &DMat4) -> Result<DAffine3, CameraError> {
    rigid(&(UPSIDE_DOWN * *view)).ok_or(CameraError::ViewMatrix)
}

/// From view space to the screen, and the near and far distances.
pub(super) fn opengl_projection(
    projection: &DMat4,
    (width, height): (u32, u32),
) -> Result<(DMat4, (f64, f64)), CameraError> {
    let matrix = *projection * UPSIDE_DOWN;
    let scale = matrix.row(3).element_sum();
    let [x, y, z, w] = [0, 1, 2, 3].map(|row| matrix.row(row) / scale);
    // What an axis adds to x and y must not move the eye, nor make parallel rays slant.
    let is_central = if w == DVec4::Z { [x.w, y.w] } else { [x.z, y.z] } == [0.0; 2];
    let is_upright = x.x > 0.0 && y.y < 0.0 && [y.x, z.x, z.y] == [0.0; 3] && z.z > 0.0;
    if !(matrix.is_finite() && [DVec4::Z, DVec4::W].contains(&w) && is_central && is_upright) {
        return Err(CameraError::ProjectionMatrix);
    }
    let (x, y) = ((w + x) * f64::from(width) / 2.0, (w - y) * f64::from(height) / 2.0);
    Ok(if w == DVec4::Z {
        let far = if z.z > 1.0 { z.w / (1.0 - z.z) } else { f64::INFINITY };
        (pinhole(x.truncate(), y.truncate()), (-z.w / (1.0 + z.z), far))
    } else {
        let range = ((-1.0 - z.w) / z.z, (1.0 - z.w) / z.z);
        (DMat4::from_cols(x, y, DVec4::Z, DVec4::W).transpose(), range)
    })
}
