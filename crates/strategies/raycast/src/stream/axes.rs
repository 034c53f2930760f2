//! A direction's major axis, and points as vectors whose fourth lane is 0.

use hither_kit::simd::f64x4;
use hither_kit::simd::prelude::*;
use hither_stage::geometry::glam::DVec3;

/// As an index, it needs no check.
#[derive(Clone, Copy)]
#[repr(u8)]
enum Axis {
    X,
    Y,
    Z,
}

/// The axis along which a direction runs the most, and then the two others in turn.
#[derive(Clone, Copy)]
#[repr(align(4))]
pub(super) struct Axes([Axis; 3]);

impl Axes {
    pub(super) const ROUND_X: Self = Self([Axis::X, Axis::Y, Axis::Z]);
    const ROUND_Y: Self = Self([Axis::Y, Axis::Z, Axis::X]);
    const ROUND_Z: Self = Self([Axis::Z, Axis::X, Axis::Y]);

    #[inline(always)]
    pub(super) fn of<S: Simd>(direction: f64x4<S>) -> Self {
        const BY_LANE: [Axes; 4] = [Axes::ROUND_X, Axes::ROUND_Y, Axes::ROUND_Z, Axes::ROUND_X];
        let speeds = direction.abs();
        BY_LANE[speeds.simd_eq(greatest(speeds)).to_bitmask().trailing_zeros() as usize % 4]
    }

    #[inline(always)]
    pub(super) fn major(self) -> usize {
        self.0[0] as usize
    }

    #[inline(always)]
    pub(super) fn minor(self) -> [usize; 2] {
        [self.0[1] as usize, self.0[2] as usize]
    }
}

#[inline(always)]
pub(super) fn vector<S: Simd>(simd: S, point: DVec3) -> f64x4<S> {
    f64x4::load_array(simd, [point.x, point.y, point.z, 0.0])
}

/// The greatest of the lanes, in each.
#[inline(always)]
pub(super) fn greatest<S: Simd>(values: f64x4<S>) -> f64x4<S> {
    let of_pairs = values.max(values.slide_within_blocks::<1>(values));
    of_pairs.max(of_pairs.slide::<2>(of_pairs))
}
