//! What a camera can be made again from.

use glam::{DMat3, DMat4, DVec3, Vec4Swizzles};

use super::{Camera, CameraError, Lens, Optics};

/// A camera in one of the two forms that files hold. With its size, its [curved lens](Camera::curved_lens), and its
/// near and far distances, it gives the same bytes again.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum CameraForm {
    /// A perspective, as [`Camera::from_opencv`] takes it.
    #[non_exhaustive]
    Calibrated {
        /// With the first pixel's centre at (0, 0).
        intrinsics: DMat3,
        /// From the world to x right, y down and z forward.
        extrinsics: DMat4,
    },
    /// A parallel view, as [`Camera::look_at`] takes it.
    #[non_exhaustive]
    Parallel {
        /// Where depths count from.
        eye: DVec3,
        /// What is in the middle of the image.
        target: DVec3,
        /// What points up in it.
        up: DVec3,
        /// Of the view, in model units.
        height: f64,
    },
}

impl Camera {
    /// The camera in a form that files hold. `None` for a parallel view that was shifted or made from a matrix.
    ///
    /// # Errors
    ///
    /// If no such camera can exist.
    pub fn form(&self) -> Result<Option<CameraForm>, CameraError> {
        let placed = self.placed()?;
        if !placed.is_parallel() {
            let matrix = self.shift_matrix()? * placed.screen_from_view;
            let axis = matrix.z_axis.xyw() - DVec3::new(0.5, 0.5, 0.0);
            let intrinsics = DMat3::from_cols(matrix.x_axis.xyw(), matrix.y_axis.xyw(), axis);
            return Ok(Some(CameraForm::Calibrated { intrinsics, extrinsics: placed.pose.into() }));
        }
        Ok(match self.optics {
            Optics::Aimed { eye, target, up, lens: Lens::Parallel(height) }
                if self.shift == glam::DVec2::ZERO =>
            {
                Some(CameraForm::Parallel { eye, target, up, height })
            }
            _ => None,
        })
    }

    /// The near and the far distance, where they were given or are part of a matrix.
    pub fn given_range(&self) -> (Option<f64>, Option<f64>) {
        self.placed().map_or((self.near, self.far), |placed| placed.range)
    }
}
