//! A direction in four bytes, as a point of an unfolded octahedron.

use hither_kit::simd::prelude::*;
use hither_kit::simd::{f32x8, i32x8};
use hither_stage::geometry::glam::{Vec2, Vec2Swizzles, Vec3};

use crate::lanes::Lanes;

const SCALE: f32 = i16::MAX as f32;

#[derive(Clone, Copy, Debug)]
pub(super) struct PackedNormal(pub(super) u32);

impl PackedNormal {
    pub(super) fn new(direction: Vec3) -> Self {
        let point = direction / direction.abs().element_sum();
        let flat = if point.z < 0.0 { fold(point.truncate()) } else { point.truncate() };
        let bits = |coordinate: f32| {
            u32::from((coordinate * SCALE + 0.5_f32.copysign(coordinate)) as i16 as u16)
        };
        Self(bits(flat.x) << 16 | bits(flat.y))
    }

    /// The directions with these bits, not of unit length.
    #[inline(always)]
    pub(super) fn unpack<S: Simd>(bits: i32x8<S>) -> Lanes<S> {
        let (x, y) =
            ((bits >> 16).to_float::<f32x8<S>>(), (bits << 16 >> 16).to_float::<f32x8<S>>());
        let z = -(x.abs() + y.abs() - SCALE);
        let below = (-z).max(0.0);
        Lanes { x: x - below.copysign(x), y: y - below.copysign(y), z }
    }
}

/// Swaps the lower half of the octahedron with the corners of the square.
#[inline]
fn fold(point: Vec2) -> Vec2 {
    (1.0 - point.yx().abs()).copysign(point)
}
