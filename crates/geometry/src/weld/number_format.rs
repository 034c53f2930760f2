//! Infers from coordinates how they were rounded.
//!
//! A mesh holds `f64`, whatever its file held, and a file often holds numbers that were rounded before it
//! was written. But the numbers show it: they are all `f32`, or all have few decimal digits. So have
//! numbers that a designer chose, which are exact. Those are told apart by their last places, which rounding
//! fills and designers seldom do.

use glam::{BVec3, DVec3};

use crate::Triangle;

/// An `f32` looks rounded if it has any of these bits.
const LAST_BITS: u32 = 0xf;

/// The powers of ten that an `f64` holds exactly go up to this.
const MOST_DECIMALS: u32 = 22;

/// A number that needs more digits than a number of this size has, was never rounded to few.
const MOST_DIGITS: f64 = 1e13;

/// No program writes fewer significant digits than a number just below this has.
const FEWEST_DIGITS: f64 = 1e5;

/// A last decimal place that is more than this share of a surface's radius belongs to chosen numbers.
const COARSEST_DECIMAL: f64 = 4e-3;

/// Decimals were rounded if at least one edge in this many runs obliquely to the last place.
const OBLIQUE_EDGES: usize = 8;

/// The numbers that a surface's coordinates were rounded to.
#[derive(Clone, Copy, Debug)]
pub(super) struct NumberFormat {
    /// For each axis, the spacing of the numbers as a share of their size.
    relative: DVec3,
    /// The finest decimal place, or 0.
    last_place: f64,
    /// With a fixed count of significant digits, a number is less than so many of its last place.
    most_units: f64,
}

/// A number as it is written with the fewest digits.
#[derive(Clone, Copy)]
struct Decimal {
    last_place: f64,
    /// The least power of ten that is more than its digits, read as a whole number.
    most_units: f64,
}

impl NumberFormat {
    pub(super) const DOUBLE: Self =
        Self { relative: DVec3::splat(f64::EPSILON), last_place: 0.0, most_units: f64::INFINITY };

    /// The format of a surface with this radius, judged by some of its triangles.
    pub(super) fn of_surface(sample: &[Triangle], radius: f64) -> Self {
        let corners = sample.iter().flat_map(|it| it.0);
        Self::single(corners).or_else(|| Self::decimal(sample, radius)).unwrap_or(Self::DOUBLE)
    }

    /// The format of points that are all `f32`. Along an axis where they are all round, they are exact.
    pub(super) fn single(points: impl Iterator<Item = DVec3>) -> Option<Self> {
        let mut is_rounded = BVec3::FALSE;
        for point in points {
            let narrowed = point.as_vec3();
            if narrowed.as_dvec3() != point {
                return None;
            }
            is_rounded |= BVec3::from(narrowed.to_array().map(|it| it.to_bits() & LAST_BITS != 0));
        }
        let single = DVec3::splat(f32::EPSILON.into());
        Some(Self {
            relative: DVec3::select(is_rounded, single, Self::DOUBLE.relative),
            ..Self::DOUBLE
        })
    }

    fn decimal(sample: &[Triangle], radius: f64) -> Option<Self> {
        let (mut last_place, mut most_units, mut was_single) = (f64::INFINITY, 0.0_f64, true);
        let numbers = sample.iter().flat_map(|it| it.0).flat_map(|it| it.to_array()).map(f64::abs);
        // What is left of a zero, such as 6.1e-17, says nothing about the rest.
        let numbers = numbers.filter(|&it| it > 1e-9 * radius);
        for number in numbers.clone() {
            let decimal = Decimal::of(number)?;
            last_place = last_place.min(decimal.last_place);
            most_units = most_units.max(decimal.most_units);
            was_single &= (f64::from(number as f32) - number).abs() <= 0.501 * decimal.last_place;
        }
        // If even the largest has all the decimals, it is their count that is fixed.
        let largest = numbers.fold(0.0, f64::max);
        if largest < most_units * last_place || most_units < FEWEST_DIGITS {
            most_units = f64::INFINITY;
        }
        let epsilon = if was_single { f32::EPSILON.into() } else { f64::EPSILON };
        let format = Self { relative: DVec3::splat(epsilon), last_place, most_units };

        let edges = sample.iter().flat_map(|&Triangle([a, b, c])| [[a, b], [b, c], [c, a]]);
        let oblique = edges.filter(|&edge| format.is_oblique(edge)).count();
        let is_fine = format.last_place_at(DVec3::splat(largest)) <= COARSEST_DECIMAL * radius;
        (is_fine && oblique * OBLIQUE_EDGES >= 3 * sample.len()).then_some(format)
    }

    /// The spacing of the numbers at a point.
    #[inline]
    pub(super) fn step_at(&self, point: DVec3) -> f64 {
        let binary = self.binary_step_at(point);
        if self.last_place > 0.0 { binary.max(self.last_place_at(point)) } else { binary }
    }

    /// The same, but for any rounding to decimal places.
    #[inline]
    pub(super) fn binary_step_at(&self, point: DVec3) -> f64 {
        (self.relative * point.abs()).max_element()
    }

    fn last_place_at(&self, point: DVec3) -> f64 {
        let (size, mut place) = (point.abs().max_element(), self.last_place);
        while place * self.most_units <= size {
            place *= 10.0;
        }
        place
    }

    /// Whether an edge needs the last place that counts along two axes. Rounding does no harm to one that
    /// runs along an axis, and a thin step in a designer's part needs it along only one.
    fn is_oblique(&self, [from, to]: [DVec3; 2]) -> bool {
        let (step, mut place) = (self.step_at(from).max(self.step_at(to)), self.last_place);
        while place < step / 2.0 {
            place *= 10.0;
        }
        let tens = (to - from) / (10.0 * place);
        (tens - tens.round()).abs().cmpgt(DVec3::splat(0.05)).bitmask().count_ones() >= 2
    }
}

impl Decimal {
    /// `None` unless a positive number is the nearest `f64` to one with few digits.
    fn of(number: f64) -> Option<Self> {
        let mut scale = 1.0;
        for _ in 0..=MOST_DECIMALS {
            let units = (number * scale + 0.5) as u64 as f64;
            if units >= MOST_DIGITS {
                break;
            }
            if units / scale == number {
                let most_units = 10_u64.pow((units as u64).checked_ilog10()? + 1) as f64;
                return Some(Self { last_place: scale.recip(), most_units });
            }
            scale *= 10.0;
        }
        None
    }
}
