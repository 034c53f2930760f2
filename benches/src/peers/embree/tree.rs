//! Safe owners of Embree's objects.

use std::ptr;

use super::api::{self, Api, EMBREE, Handle};
use super::packet::{Packet, Single};
use crate::Error;

/// `RTCBuildQuality`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Quality {
    Medium = 1,
    /// Also splits long triangles between boxes.
    High = 2,
}

/// The library with its threads, of which it starts one for each core.
pub(super) struct Device {
    api: Api,
    handle: Handle,
}

/// A bounding volume hierarchy over one mesh.
pub(super) struct Tree {
    device: Device,
    scene: Handle,
    /// Embree reads these two in place.
    positions: Vec<[f32; 3]>,
    triangles: Vec<[u32; 3]>,
}

// SAFETY: A shared tree can only be traced, which Embree allows on any number of threads.
unsafe impl Sync for Tree {}

impl Device {
    pub(super) fn new() -> Result<Self, Error> {
        let api = Api::load()?;
        // SAFETY: Null asks for the default configuration.
        let handle = unsafe { (api.new_device)(ptr::null()) };
        if handle.is_null() {
            return Err(EMBREE.fault("does not start on this processor"));
        }
        Ok(Self { api, handle })
    }

    pub(super) fn version(&self) -> String {
        // SAFETY: The device is live.
        let property = |key| unsafe { (self.api.device_property)(self.handle, key) };
        let [major, minor, patch] = api::DEVICE_PROPERTIES_VERSION.map(property);
        format!("Embree {major}.{minor}.{patch}")
    }
}

impl Drop for Device {
    fn drop(&mut self) {
        // SAFETY: This gives up the one reference that `new` took.
        unsafe { (self.api.release_device)(self.handle) }
    }
}

impl Tree {
    pub(super) fn build(
        device: Device,
        mut positions: Vec<[f32; 3]>,
        triangles: Vec<[u32; 3]>,
        quality: Quality,
    ) -> Result<Self, Error> {
        // Embree loads a vertex as four floats, so something must follow the last.
        let vertex_count = positions.len();
        positions.push([0.0; 3]);

        // SAFETY: The device is live.
        let scene = unsafe { (device.api.new_scene)(device.handle) };
        let tree = Self { device, scene, positions, triangles };
        let Device { api, handle: device } = &tree.device;
        let vertices = (tree.positions.as_ptr().cast(), vertex_count);
        let indices = (tree.triangles.as_ptr().cast(), tree.triangles.len());

        // SAFETY: Each buffer holds `count` items of 12 bytes, and stays unchanged until the scene
        // is released. Embree checks handles and indices, and keeps the first error.
        let error = unsafe {
            let mesh = (api.new_geometry)(*device, api::GEOMETRY_TYPE_TRIANGLE);
            for (kind, format, (items, count)) in [
                (api::BUFFER_TYPE_VERTEX, api::FORMAT_FLOAT3, vertices),
                (api::BUFFER_TYPE_INDEX, api::FORMAT_UINT3, indices),
            ] {
                (api.share_buffer)(mesh, kind, 0, format, items, 0, 12, count);
            }
            (api.commit_geometry)(mesh);
            (api.attach_geometry)(scene, mesh);
            (api.release_geometry)(mesh);
            (api.set_quality)(scene, quality as u32);
            (api.commit_scene)(scene);
            (api.device_error)(*device)
        };
        if error != 0 {
            return Err(EMBREE.fault(format!("refused the scene with RTCError {error}")));
        }
        Ok(tree)
    }

    pub(super) fn trace(&self, packet: &mut Packet) {
        // SAFETY: `build` gives a tree only if its scene was committed.
        unsafe { self.device.api.intersect(self.scene, packet) }
    }

    #[inline]
    pub(super) fn trace_one(&self, ray: &mut Single, any_will_do: bool) {
        // SAFETY: As above.
        unsafe { self.device.api.intersect_one(self.scene, ray, any_will_do) }
    }
}

impl Drop for Tree {
    fn drop(&mut self) {
        // SAFETY: This gives up the one reference that `build` took, before the buffers go.
        unsafe { (self.device.api.release_scene)(self.scene) }
    }
}
