//! A direction in four bytes, as a point of an unfolded octahedron.

use hither_stage::geometry::glam::{Mat3A, Vec2, Vec2Swizzles, Vec3, Vec3A};

const SCALE: f32 = i16::MAX as f32;

#[derive(Clone, Copy, Debug)]
pub(crate) struct PackedNormal(pub(super) u32);

impl PackedNormal {
    pub(super) fn new(direction: Vec3) -> Self {
        let point = direction / direction.abs().element_sum();
        let flat = if point.z < 0.0 { fold(point.truncate()) } else { point.truncate() };
        let bits = |coordinate: f32| {
            u32::from((coordinate * SCALE + 0.5_f32.copysign(coordinate)) as i16 as u16)
        };
        Self(bits(flat.x) << 16 | bits(flat.y))
    }

    /// Three directions, not of unit length, as the rows of a matrix.
    #[inline(always)]
    pub(crate) fn unpack([a, b, c]: [Self; 3]) -> Mat3A {
        let half = |shift: u32| {
            let of = |packed: Self| f32::from((packed.0 >> shift) as i16);
            Vec3A::new(of(a), of(b), of(c))
        };
        let (x, y) = (half(16), half(0));
        let z = SCALE - x.abs() - y.abs();
        let below = (-z).max(Vec3A::ZERO);
        Mat3A::from_cols(x - below.copysign(x), y - below.copysign(y), z)
    }
}

/// Swaps the lower half of the octahedron with the corners of the square.
#[inline]
fn fold(point: Vec2) -> Vec2 {
    (1.0 - point.yx().abs()).copysign(point)
}
