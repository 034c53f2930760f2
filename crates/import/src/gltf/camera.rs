//! The cameras that the nodes carry.

use hither_geometry::Lens;
use hither_geometry::glam::{DAffine3, DVec3};

use crate::hierarchy::object_name;
use crate::{StoredCamera, schema};

schema::objects! {
    pub(super) struct Camera {
        name: Option<String> = "name",
        perspective: Option<Optics> = "perspective",
        orthographic: Option<Optics> = "orthographic",
    }

    struct Optics {
        /// In radians.
        yfov: f64 = "yfov",
        /// Half of the view's height.
        ymag: f64 = "ymag",
        znear: Option<f64> = "znear",
        zfar: Option<f64> = "zfar",
    }
}

impl Camera {
    /// On a node with this name and number. `None` if it has no optics. Whether it is possible shows when
    /// it meets the scene.
    pub(super) fn placed(
        &self,
        (name, node): (Option<&str>, usize),
        to_world: &DAffine3,
    ) -> Option<StoredCamera> {
        let (lens, optics) = match (&self.perspective, &self.orthographic) {
            (Some(optics), _) => (Lens::Perspective(optics.yfov.to_degrees()), optics),
            (_, optics) => (Lens::Parallel(2.0 * optics.as_ref()?.ymag.abs()), optics.as_ref()?),
        };
        // The specification has a camera ignore its node's scale.
        let axis = |local: DVec3| to_world.transform_vector3(local).normalize_or_zero();
        Some(StoredCamera {
            name: object_name(name.or(self.name.as_deref()), format_args!("node {node}")),
            eye: to_world.translation,
            forward: axis(DVec3::NEG_Z),
            up: axis(DVec3::Y),
            lens,
            near: optics.znear,
            far: optics.zfar,
        })
    }
}
