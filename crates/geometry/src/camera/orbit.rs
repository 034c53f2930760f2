//! Cameras that circle a scene.

use std::f64::consts::TAU;

use glam::{DMat3, DMat4, DVec3};

use super::{Camera, Optics, direction};

impl Camera {
    /// `count` cameras, starting with this one, in equal steps anticlockwise round the line through
    /// its target along `axis`. A camera made from matrices has no target, and circles the origin.
    ///
    /// If `axis` is zero or not finite, every camera after the first is impossible.
    pub fn orbit(&self, axis: DVec3, count: usize) -> impl Iterator<Item = Self> + use<> {
        let (first, axis) = (*self, direction(axis).unwrap_or(DVec3::NAN));
        (0..count).map(move |step| {
            let turn = rotation(axis, TAU * step as f64 / count as f64);
            let mut camera = first;
            match &mut camera.optics {
                _ if step == 0 => {}
                Optics::Aimed { eye, target, up, .. } => {
                    (*eye, *up) = (*target + turn * (*eye - *target), turn * *up);
                }
                Optics::Calibrated { extrinsics: pose, .. }
                | Optics::OpenGl { view: pose, .. }
                | Optics::ViewProjection { matrix: pose, .. } => {
                    *pose *= DMat4::from_mat3(turn.transpose());
                }
            }
            camera
        })
    }
}

/// Rodrigues' formula. glam's uses the system's sine, which differs between platforms.
fn rotation(axis: DVec3, radians: f64) -> DMat3 {
    let (sin, cos) = libm::sincos(radians);
    let turned = |v: DVec3| v * cos + axis.cross(v) * sin + axis * (axis.dot(v) * (1.0 - cos));
    DMat3::from_cols(turned(DVec3::X), turned(DVec3::Y), turned(DVec3::Z))
}
