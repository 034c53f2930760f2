//! The part of `rtcore.h` that is needed here.

use std::ffi::{c_char, c_void};
use std::ptr;

use super::packet::{LANES, Packet, Single};
use crate::Error;
use crate::peers::library::Source;

pub(super) static EMBREE: Source = Source {
    name: "Embree",
    files: &["libembree4.so.4", "libembree3.so.3", "libembree4.4.dylib", "embree4.dll"],
    debian: "libembree-dev",
    fedora: "embree",
};

pub(super) const GEOMETRY_TYPE_TRIANGLE: u32 = 0;
pub(super) const BUFFER_TYPE_INDEX: u32 = 0;
pub(super) const BUFFER_TYPE_VERTEX: u32 = 1;
pub(super) const FORMAT_UINT3: u32 = 0x5003;
pub(super) const FORMAT_FLOAT3: u32 = 0x9003;
pub(super) const DEVICE_PROPERTIES_VERSION: [u32; 3] = [1, 2, 3];

/// A device, a scene or a geometry.
pub(super) type Handle = *mut c_void;

pub(super) struct Api {
    pub(super) new_device: unsafe extern "C" fn(*const c_char) -> Handle,
    pub(super) device_property: unsafe extern "C" fn(Handle, u32) -> isize,
    pub(super) device_error: unsafe extern "C" fn(Handle) -> u32,
    pub(super) release_device: unsafe extern "C" fn(Handle),
    pub(super) new_geometry: unsafe extern "C" fn(Handle, u32) -> Handle,
    pub(super) share_buffer:
        unsafe extern "C" fn(Handle, u32, u32, u32, *const c_void, usize, usize, usize),
    pub(super) commit_geometry: unsafe extern "C" fn(Handle),
    pub(super) release_geometry: unsafe extern "C" fn(Handle),
    pub(super) new_scene: unsafe extern "C" fn(Handle) -> Handle,
    pub(super) set_quality: unsafe extern "C" fn(Handle, u32),
    pub(super) attach_geometry: unsafe extern "C" fn(Handle, Handle) -> u32,
    pub(super) commit_scene: unsafe extern "C" fn(Handle),
    pub(super) release_scene: unsafe extern "C" fn(Handle),
    intersect: Intersect,
}

/// The functions here that changed between versions: `rtcIntersect16`, and then `rtcIntersect1` and `rtcOccluded1`.
enum Intersect {
    Version3(
        unsafe extern "C" fn(&LaneMask, Handle, &mut Context, &mut Packet),
        [unsafe extern "C" fn(Handle, &mut Context, &mut Single); 2],
    ),
    Version4(
        unsafe extern "C" fn(&LaneMask, Handle, &mut Packet, &mut Arguments),
        [unsafe extern "C" fn(Handle, &mut Single, *mut Arguments); 2],
    ),
}

#[repr(C, align(64))]
struct LaneMask([i32; LANES]);

/// Version 3's `RTCIntersectContext`, for one level of instances, as packages build it.
#[repr(C)]
struct Context {
    flags: u32,
    filter: *const c_void,
    instance: u32,
}

/// Version 4's `RTCIntersectArguments`.
#[repr(C)]
struct Arguments {
    flags: u32,
    features: u32,
    context_and_callbacks: [*const c_void; 3],
}

impl Api {
    pub(super) fn load() -> Result<Self, Error> {
        let library = EMBREE.open()?;
        // SAFETY: The fields' types are those of `rtcore.h`. Version 4 dropped `rtcIntersect1M`,
        // which is only looked for.
        unsafe {
            Ok(Self {
                new_device: library.function("rtcNewDevice")?,
                device_property: library.function("rtcGetDeviceProperty")?,
                device_error: library.function("rtcGetDeviceError")?,
                release_device: library.function("rtcReleaseDevice")?,
                new_geometry: library.function("rtcNewGeometry")?,
                share_buffer: library.function("rtcSetSharedGeometryBuffer")?,
                commit_geometry: library.function("rtcCommitGeometry")?,
                release_geometry: library.function("rtcReleaseGeometry")?,
                new_scene: library.function("rtcNewScene")?,
                set_quality: library.function("rtcSetSceneBuildQuality")?,
                attach_geometry: library.function("rtcAttachGeometry")?,
                commit_scene: library.function("rtcCommitScene")?,
                release_scene: library.function("rtcReleaseScene")?,
                intersect: match library.function::<*const c_void>("rtcIntersect1M") {
                    Ok(_) => Intersect::Version3(
                        library.function("rtcIntersect16")?,
                        [library.function("rtcIntersect1")?, library.function("rtcOccluded1")?],
                    ),
                    Err(_) => Intersect::Version4(
                        library.function("rtcIntersect16")?,
                        [library.function("rtcIntersect1")?, library.function("rtcOccluded1")?],
                    ),
                },
            })
        }
    }

    /// Finds each ray's nearest hit, with the hint that the rays are coherent.
    ///
    /// # Safety
    ///
    /// `scene` must be a live, committed scene of this library.
    pub(super) unsafe fn intersect(&self, scene: Handle, packet: &mut Packet) {
        const ALL: LaneMask = LaneMask([-1; LANES]);
        match self.intersect {
            Intersect::Version3(intersect, _) => {
                let mut coherent = Context { flags: 1, filter: ptr::null(), instance: u32::MAX };
                // SAFETY: The caller vouches for the scene, and the types for the rest.
                unsafe { intersect(&ALL, scene, &mut coherent, packet) }
            }
            Intersect::Version4(intersect, _) => {
                let none = [ptr::null(); 3];
                let mut coherent =
                    Arguments { flags: 1 << 16, features: u32::MAX, context_and_callbacks: none };
                // SAFETY: As above.
                unsafe { intersect(&ALL, scene, packet, &mut coherent) }
            }
        }
    }

    /// Finds one ray's nearest hit, or only whether it has any.
    ///
    /// # Safety
    ///
    /// As [`intersect`](Self::intersect).
    #[inline]
    pub(super) unsafe fn intersect_one(&self, scene: Handle, ray: &mut Single, any_will_do: bool) {
        let function = usize::from(any_will_do);
        match self.intersect {
            Intersect::Version3(_, functions) => {
                let mut context = Context { flags: 0, filter: ptr::null(), instance: u32::MAX };
                // SAFETY: The caller vouches for the scene, and the types for the rest.
                unsafe { functions[function](scene, &mut context, ray) }
            }
            // SAFETY: As above. Null asks for the default arguments.
            Intersect::Version4(_, functions) => unsafe {
                functions[function](scene, ray, ptr::null_mut());
            },
        }
    }
}
