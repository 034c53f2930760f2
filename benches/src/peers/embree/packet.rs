//! Rays and their hits, laid out as Embree reads and writes them.

use hither::Pixels;

/// A packet is a square of pixels with this side.
pub(super) const SIDE: usize = 4;

pub(super) const LANES: usize = SIDE * SIDE;

/// `RTCRayHit16`.
#[derive(Default)]
#[repr(C, align(64))]
pub(super) struct Packet {
    pub(super) origin: [[f32; LANES]; 3],
    near: [f32; LANES],
    pub(super) direction: [[f32; LANES]; 3],
    time: [f32; LANES],
    /// A hit lowers this to its own distance.
    pub(super) far: [f32; LANES],
    mask: [u32; LANES],
    id: [u32; LANES],
    flags: [u32; LANES],
    normal: [[f32; LANES]; 3],
    barycentric: [[f32; LANES]; 2],
    pub(super) triangle: [u32; LANES],
    geometry: [u32; LANES],
    /// How much of this Embree uses depends on how it was built, so there is room to spare.
    instance_stack: [[u32; LANES]; 32],
}

/// `RTCRayHit`, which starts with an `RTCRay`.
#[derive(Default)]
#[repr(C, align(16))]
pub(super) struct Single {
    origin: [f32; 3],
    near: f32,
    direction: [f32; 3],
    time: f32,
    /// A hit lowers this to its own distance, or if any will do to −∞.
    pub(super) far: f32,
    mask: u32,
    id: u32,
    flags: u32,
    normal: [f32; 3],
    barycentric: [f32; 2],
    pub(super) triangle: u32,
    geometry: u32,
    instance_stack: [u32; 32],
}

impl Packet {
    /// Gives all the rays this range, and no hit.
    #[inline]
    pub(super) fn start(&mut self, near: f32, far: f32) {
        (self.near, self.far) = ([near; LANES], [far; LANES]);
        self.mask = [u32::MAX; LANES];
        (self.triangle, self.geometry) = ([Pixels::NOTHING; LANES], [u32::MAX; LANES]);
    }
}

impl Single {
    #[inline]
    pub(super) fn aim(&mut self, [origin, direction]: [[f32; 3]; 2], near: f32, far: f32) {
        (self.origin, self.direction) = (origin, direction);
        (self.near, self.far, self.mask) = (near, far, u32::MAX);
        (self.triangle, self.geometry) = (Pixels::NOTHING, u32::MAX);
    }
}
