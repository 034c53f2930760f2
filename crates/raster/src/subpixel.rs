//! The grid of integers on which coverage is decided, for kernels that must agree with
//! [`SnappedTriangle`](crate::SnappedTriangle) to the bit.
//!
//! Its step is 1/256 pixel, and its origin is the centre of pixel (0, 0), so that the samples lie
//! at the multiples of 256.

use std::ops::RangeInclusive;

use hither_stage::geometry::Camera;
use hither_stage::geometry::glam::{DVec2, IVec2};

/// The bits of a coordinate that lie below a pixel.
pub const STEP_BITS: u32 = 8;

/// The steps from one sample to the next.
pub const STEPS_PER_PIXEL: i32 = 1 << STEP_BITS;

/// How many pixels a vertex may lie beyond the sides of the largest image. It keeps differences of
/// coordinates below 2²⁵ steps, so that an edge function changes by less than 2³⁰ across 16 pixels.
pub const GUARD_BAND: u32 = 8192;

/// Adding this to a number of steps rounds it to a whole one, moves the origin by half a pixel, and
/// leaves the result in the sum's low 32 bits. Every instruction set can do that, to the same bit.
pub const ROUNDER: f64 = ((3_i64 << 51) - STEPS_PER_PIXEL as i64 / 2) as f64;

/// The pixels that the grid spans on each axis. There is one to spare at each end, for vertices that
/// were found to be within the guard band before they were projected.
const PIXELS: RangeInclusive<i32> =
    -(GUARD_BAND as i32) - 1..=(Camera::MAX_SIDE + GUARD_BAND) as i32 + 1;

/// The nearest grid point to a position in the image. `None` beyond the guard band.
#[inline]
pub fn snap(position: DVec2) -> Option<IVec2> {
    let range = f64::from(*PIXELS.start())..=f64::from(*PIXELS.end());
    let snapped = |it: f64| (it * f64::from(STEPS_PER_PIXEL) + ROUNDER).to_bits() as i32;
    (range.contains(&position.x) && range.contains(&position.y))
        .then(|| IVec2::new(snapped(position.x), snapped(position.y)))
}

/// Whether a grid point is within the guard band.
#[inline]
pub fn holds(point: IVec2) -> bool {
    PIXELS.contains(&(point.x >> STEP_BITS)) && PIXELS.contains(&(point.y >> STEP_BITS))
}
