//! A vector or a colour in each of eight lanes.

use std::ops::{Add, Mul, Sub};

use hither_kit::simd::prelude::*;
use hither_kit::simd::{f32x4, f32x8, mask32x8};
use hither_stage::geometry::glam::{Mat3, Vec3};

/// The points or triangles that are worked on at once.
pub(crate) const LANES: usize = 8;

#[derive(Clone, Copy)]
pub(crate) struct Lanes<S: Simd> {
    pub(crate) x: f32x8<S>,
    pub(crate) y: f32x8<S>,
    pub(crate) z: f32x8<S>,
}

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    pub(crate) fn splat(simd: S, vector: Vec3) -> Self {
        Self {
            x: f32x8::splat(simd, vector.x),
            y: f32x8::splat(simd, vector.y),
            z: f32x8::splat(simd, vector.z),
        }
    }

    /// The first three of each lane's four numbers, and the fourth.
    #[inline(always)]
    pub(crate) fn load(simd: S, values: &[[f32; 4]]) -> (Self, f32x8<S>) {
        let halves = values[..LANES].as_flattened().as_chunks().0;
        let low = simd.load_four_interleaved_f32x4(&halves[0]);
        let high = simd.load_four_interleaved_f32x4(&halves[1]);
        let (x, y, z) = (low[0].combine(high[0]), low[1].combine(high[1]), low[2].combine(high[2]));
        (Self { x, y, z }, low[3].combine(high[3]))
    }

    #[inline(always)]
    pub(crate) fn dot(self, other: Self) -> f32x8<S> {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    #[inline(always)]
    pub(crate) fn cross(self, other: Self) -> Self {
        Self {
            x: self.y * other.z - self.z * other.y,
            y: self.z * other.x - self.x * other.z,
            z: self.x * other.y - self.y * other.x,
        }
    }

    #[inline(always)]
    pub(crate) fn transformed(self, matrix: &Mat3) -> Self {
        let simd = self.x.simd;
        Self::splat(simd, matrix.x_axis) * self.x
            + Self::splat(simd, matrix.y_axis) * self.y
            + Self::splat(simd, matrix.z_axis) * self.z
    }

    /// Where no component is larger than this, or NaN.
    #[inline(always)]
    pub(crate) fn is_within(self, limit: f32) -> mask32x8<S> {
        self.x.abs().simd_le(limit) & self.y.abs().simd_le(limit) & self.z.abs().simd_le(limit)
    }

    /// This where `keep` is set, and elsewhere the other.
    #[inline(always)]
    pub(crate) fn or_else(self, keep: mask32x8<S>, other: Self) -> Self {
        Self {
            x: keep.select(self.x, other.x),
            y: keep.select(self.y, other.y),
            z: keep.select(self.z, other.z),
        }
    }

    #[inline(always)]
    pub(crate) fn in_lane(self, lane: usize) -> Vec3 {
        Vec3::new(self.x[lane], self.y[lane], self.z[lane])
    }

    /// Each lane's vector, with a fourth number of zero.
    #[inline(always)]
    pub(crate) fn by_lane(self) -> [[f32; 4]; LANES] {
        let (simd, mut values) = (self.x.simd, [[0.0; 4]; LANES]);
        let (x, y, z, zero) =
            (self.x.split(), self.y.split(), self.z.split(), f32x4::splat(simd, 0.0));
        let halves = values.as_flattened_mut().as_chunks_mut().0;
        simd.store_four_interleaved_f32x4([x.0, y.0, z.0, zero], &mut halves[0]);
        simd.store_four_interleaved_f32x4([x.1, y.1, z.1, zero], &mut halves[1]);
        values
    }

    /// Of unit length. Zero stays zero.
    #[inline(always)]
    pub(crate) fn normalized(self) -> Self {
        self * (self.dot(self) + f32::MIN_POSITIVE).sqrt().recip()
    }
}

impl<S: Simd> Add for Lanes<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y, z: self.z + other.z }
    }
}

impl<S: Simd> Sub for Lanes<S> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y, z: self.z - other.z }
    }
}

impl<S: Simd> Mul for Lanes<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self { x: self.x * other.x, y: self.y * other.y, z: self.z * other.z }
    }
}

impl<S: Simd> Mul<f32x8<S>> for Lanes<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f32x8<S>) -> Self {
        Self { x: self.x * factor, y: self.y * factor, z: self.z * factor }
    }
}
