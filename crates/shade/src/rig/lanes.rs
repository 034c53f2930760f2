//! A vector or a colour in each of eight lanes.

use std::ops::{Add, Mul, Sub};

use fearless_simd::f32x8;
use fearless_simd::prelude::*;
use hither_stage::geometry::glam::Vec3;

use crate::spots::LANES;

#[derive(Clone, Copy)]
pub(super) struct Lanes<S: Simd> {
    pub(super) x: f32x8<S>,
    pub(super) y: f32x8<S>,
    pub(super) z: f32x8<S>,
}

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    pub(super) fn splat(simd: S, vector: Vec3) -> Self {
        Self {
            x: f32x8::splat(simd, vector.x),
            y: f32x8::splat(simd, vector.y),
            z: f32x8::splat(simd, vector.z),
        }
    }

    /// The first three of each lane's four numbers, and the fourth.
    #[inline(always)]
    pub(super) fn load(simd: S, values: &[[f32; 4]]) -> (Self, f32x8<S>) {
        let halves = values[..LANES].as_flattened().as_chunks().0;
        let low = simd.load_four_interleaved_f32x4(&halves[0]);
        let high = simd.load_four_interleaved_f32x4(&halves[1]);
        let (x, y, z) = (low[0].combine(high[0]), low[1].combine(high[1]), low[2].combine(high[2]));
        (Self { x, y, z }, low[3].combine(high[3]))
    }

    #[inline(always)]
    pub(super) fn dot(self, other: Self) -> f32x8<S> {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    /// Of unit length. Zero stays zero.
    #[inline(always)]
    pub(super) fn normalized(self) -> Self {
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

/// The greater of the two, and `least` for NaN. Instruction sets differ in what `max` makes of that.
#[inline(always)]
pub(super) fn at_least<S: Simd>(least: f32, values: f32x8<S>) -> f32x8<S> {
    values.simd_gt(least).select(values, f32x8::splat(values.simd, least))
}
