//! The integer grid on which the polygon clippers decide everything, exactly.

use std::ops::Sub;

use hither_stage::geometry::glam::{DVec2, I64Vec2};

/// Coordinates run from 0 to 2⁴⁰. The hardest test multiplies three differences, and so fits `i128`.
pub(super) const BITS: u32 = 40;

/// The bias of the exponent of an `f64`, which is also the greatest exponent.
const BIAS: i64 = 1023;

/// Both axes have one step, which keeps a point on a diagonal there, unless that would cost the
/// shorter axis more bits than this.
const MOST_BITS_SPARED: i64 = 10;

/// A new point that is computed from the input may be this many steps from its place on the grid.
const MOST_STEPS_AWAY: f64 = 2.0;

/// A point or a vector. Points are ordered as the sweep meets them: by y, and then by x. That is a
/// sweep line tilted by an infinitesimal, for which no edge is horizontal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct GridPoint {
    pub(crate) y: i64,
    pub(crate) x: i64,
}

impl GridPoint {
    /// Positive if `other` points to the left of this vector.
    #[inline]
    pub(crate) fn cross(self, other: Self) -> i128 {
        i128::from(self.x) * i128::from(other.y) - i128::from(self.y) * i128::from(other.x)
    }

    #[inline]
    pub(super) fn as_dvec2(self) -> DVec2 {
        DVec2::new(self.x as f64, self.y as f64)
    }
}

impl Sub for GridPoint {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self { y: self.y - other.y, x: self.x - other.x }
    }
}

/// Each axis's step is a power of two, and the lines lie at its multiples. So whole numbers and binary
/// fractions keep every coincidence that they had.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Grid {
    steps_per_unit: DVec2,
    /// In steps.
    origin: DVec2,
    /// The widest gap between neighbouring values of `f64` on the grid, in steps.
    float_spacing: DVec2,
}

impl Grid {
    /// The finest grid that holds some finite positions. `None` if their box has no area.
    pub(super) fn finest(positions: impl Iterator<Item = DVec2>) -> Option<Self> {
        let [min, max] = bounding_box(positions)?;
        Some(Self::new(finest_scale(min, max), min, max))
    }

    /// The finest such grid whose every point is a pair of `f64`.
    pub(crate) fn representable(positions: impl Iterator<Item = DVec2>) -> Option<Self> {
        let [min, max] = bounding_box(positions)?;
        Some(Self::new(finest_scale(min, max).min(-last_bit(min, max)), min, max))
    }

    /// With 2 to the power of `scale` steps in a unit.
    fn new(scale: I64Vec2, min: DVec2, max: DVec2) -> Self {
        let steps_per_unit = power_of_two(scale);
        Self {
            steps_per_unit,
            origin: (min * steps_per_unit).floor(),
            float_spacing: power_of_two(scale + last_bit(min, max)),
        }
    }

    /// The nearest grid point.
    #[inline]
    pub(super) fn snap(&self, position: DVec2) -> GridPoint {
        let steps = self.in_steps(position) + 0.5;
        GridPoint { y: steps.y as i64, x: steps.x as i64 }
    }

    /// The nearest grid point that has a finite position.
    pub(crate) fn snap_within_range(&self, position: DVec2) -> GridPoint {
        let limit = self.scaled(DVec2::MAX).floor() / self.steps_per_unit;
        self.snap(position.clamp(-limit, limit))
    }

    /// Where a point of a [representable](Self::representable) grid lies, exactly.
    pub(crate) fn position(&self, point: GridPoint) -> DVec2 {
        (point.as_dvec2() + self.origin) / self.steps_per_unit
    }

    #[inline]
    fn in_steps(&self, position: DVec2) -> DVec2 {
        self.scaled(position) - self.origin
    }

    /// The same figure without rounding, at a size where products neither overflow nor underflow.
    #[inline]
    pub(crate) fn scaled(&self, position: DVec2) -> DVec2 {
        position * self.steps_per_unit
    }

    /// Chooses between two forms of a new point. The one computed from the input has more digits,
    /// but between nearly parallel lines it may be far from the one that the decisions were made for.
    #[inline]
    pub(super) fn settle(&self, from_input: DVec2, in_steps: DVec2) -> DVec2 {
        if self.in_steps(from_input).abs_diff_eq(in_steps, MOST_STEPS_AWAY) {
            return from_input;
        }
        ((in_steps + self.origin) / self.steps_per_unit).max(DVec2::MIN).min(DVec2::MAX)
    }

    /// How many steps along each axis a junction can move, when it is given a position and that is
    /// snapped again.
    pub(super) fn drift(&self) -> DVec2 {
        self.float_spacing / 2.0 + MOST_STEPS_AWAY + 1.0
    }

    /// Twice a ring's signed area, in square steps. Its sign is exact for a ring on the grid.
    pub(crate) fn doubled_area(&self, ring: &[DVec2]) -> f64 {
        /// More than the rounding of the largest product.
        const DOUBT_PER_CORNER: f64 = (1_u64 << (2 * BITS - 48)) as f64;
        let Some(&first) = ring.first() else { return 0.0 };
        let spoke = |position| self.scaled(position) - self.scaled(first);
        let area: f64 = ring.windows(2).map(|edge| spoke(edge[0]).perp_dot(spoke(edge[1]))).sum();
        if area.abs() > DOUBT_PER_CORNER * ring.len() as f64 {
            return area;
        }
        let spoke = |position| self.snap(position) - self.snap(first);
        ring.windows(2).map(|edge| spoke(edge[0]).cross(spoke(edge[1]))).sum::<i128>() as f64
    }
}

fn bounding_box(positions: impl Iterator<Item = DVec2>) -> Option<[DVec2; 2]> {
    let widen = |[min, max]: [DVec2; 2], position| [min.min(position), max.max(position)];
    let [min, max] = positions.fold([DVec2::MAX, DVec2::MIN], widen);
    min.cmplt(max).all().then_some([min, max])
}

fn finest_scale(min: DVec2, max: DVec2) -> I64Vec2 {
    // Halving first keeps the widest box from overflowing.
    let own = exponents(max / 2.0 - min / 2.0);
    let is_slender = (own.x - own.y).abs() > MOST_BITS_SPARED;
    let exponents = if is_slender { own } else { I64Vec2::splat(own.max_element()) };
    (i64::from(BITS) - 2 - exponents).min(I64Vec2::splat(BIAS))
}

/// The exponent of the last bit of the largest coordinate on each axis.
fn last_bit(min: DVec2, max: DVec2) -> I64Vec2 {
    exponents(min.abs().max(max.abs())) - i64::from(f64::MANTISSA_DIGITS - 1)
}

fn exponents(sizes: DVec2) -> I64Vec2 {
    I64Vec2::from(sizes.to_array().map(|size| (size.to_bits() >> 52) as i64 - BIAS))
}

fn power_of_two(exponents: I64Vec2) -> DVec2 {
    DVec2::from(exponents.to_array().map(|it| f64::from_bits(((it + BIAS).max(0) as u64) << 52)))
}
