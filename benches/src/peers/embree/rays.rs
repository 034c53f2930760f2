//! From pixels to rays, and from hits back to pixels.
//!
//! This work is charged to Embree, so its loops are kept plain enough to be vectorised.

use std::array;

use hither::Pixels;
use hither::geometry::Projection;
use hither::glam::{DVec2, DVec3, Vec3, dvec2};

use super::packet::{LANES, Packet, SIDE};

/// The rays of one view. Each advances one unit of depth for each unit of its parameter.
pub(super) struct Rays {
    origins: Ramp,
    directions: Ramp,
    /// The depth at which they start. Embree looks only ahead, and a parallel view's near plane
    /// may be behind the eye.
    start: f32,
    near: f32,
    far: f32,
}

/// A vector that changes linearly from pixel to pixel.
struct Ramp {
    first: Vec3,
    right: Vec3,
    down: Vec3,
    /// By axis, the change from a packet's first pixel to each of its pixels.
    within_packet: [[f32; LANES]; 3],
}

impl Rays {
    /// The rays of a view, measured from the world point `origin`.
    pub(super) fn new(projection: &Projection, origin: DVec3) -> Self {
        let (start, reach) = (projection.near().min(0.0), projection.far() - projection.near());
        let point = |position, depth| projection.unproject(position, depth) - origin;
        Self {
            origins: Ramp::new(|position| point(position, start)),
            directions: Ramp::new(|position| {
                (point(position, start + reach) - point(position, start)) / reach
            }),
            start: start as f32,
            near: (projection.near() - start) as f32,
            far: (projection.far() - start) as f32,
        }
    }

    /// Makes the packet the rays of the square whose first pixel is (`left`, `top`).
    pub(super) fn aim(&self, packet: &mut Packet, left: usize, top: usize) {
        self.origins.fill(&mut packet.origin, left, top);
        self.directions.fill(&mut packet.direction, left, top);
        packet.start(self.near, self.far);
    }

    /// The depths of a traced packet.
    pub(super) fn depths(&self, packet: &Packet) -> [f32; LANES] {
        let mut depths = packet.far;
        for (depth, &triangle) in depths.iter_mut().zip(&packet.triangle) {
            *depth = if triangle == Pixels::NOTHING { 0.0 } else { self.start + *depth };
        }
        depths
    }
}

impl Ramp {
    fn new(at: impl Fn(DVec2) -> DVec3) -> Self {
        let [first, right, down] = [dvec2(0.5, 0.5), dvec2(1.5, 0.5), dvec2(0.5, 1.5)].map(at);
        let [first, right, down] = [first, right - first, down - first].map(DVec3::as_vec3);
        let offset = |lane| right * (lane % SIDE) as f32 + down * (lane / SIDE) as f32;
        let within_packet = array::from_fn(|axis| array::from_fn(|lane| offset(lane)[axis]));
        Self { first, right, down, within_packet }
    }

    fn fill(&self, axes: &mut [[f32; LANES]; 3], left: usize, top: usize) {
        let corner = self.first + self.right * left as f32 + self.down * top as f32;
        *axes = self.within_packet;
        for (lanes, corner) in axes.iter_mut().zip(corner.to_array()) {
            for lane in lanes {
                *lane += corner;
            }
        }
    }
}
