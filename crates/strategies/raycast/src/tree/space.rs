//! The coordinates in which `f32` serves a tree well, wherever its contents are and however large.

use hither_stage::geometry::Aabb;
use hither_stage::geometry::glam::{DVec3, Vec3A};

/// The share of its coordinates by which a ray may pass beside something that the `f64` test then finds it to
/// hit. That test rounds, and shifts vertices by some sixty times as much.
pub(crate) const SLACK: f64 = 1e-12;

/// A translation, and then a scaling by a power of two.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LocalSpace {
    centre: DVec3,
    scale: f64,
    unit: f64,
    /// How large the numbers are from which a position near the centre is computed.
    magnitude: f64,
}

impl LocalSpace {
    /// No local coordinate is greater. Areas times counts then fit `f32`, and so do the areas of details that are
    /// 10²⁴ times smaller than the whole.
    pub(crate) const LIMIT: f64 = (1_u64 << 31) as f64;

    /// The space for what is within `bounds`, with the most digits to spare near `centre`.
    pub(crate) fn new(bounds: &Aabb, centre: DVec3) -> Self {
        const EXPONENT_BITS: u64 = 0x7ff << 52;
        if bounds.is_empty() {
            return Self { centre: DVec3::ZERO, scale: 1.0, unit: 1.0, magnitude: 0.0 };
        }
        let reach = (bounds.max() - centre).max(centre - bounds.min()).max_element();
        let power_of_two = f64::from_bits(reach.clamp(1e-150, 1e300).to_bits() & EXPONENT_BITS);
        let scale = Self::LIMIT / 2.0 / power_of_two;
        Self { centre, scale, unit: scale.recip(), magnitude: magnitude(centre) }
    }

    /// Allows for positions that were summed from numbers this large.
    pub(crate) fn with_magnitude(self, magnitude: f64) -> Self {
        Self { magnitude: self.magnitude.max(magnitude), ..self }
    }

    #[inline(always)]
    pub(crate) fn scale(&self) -> f64 {
        self.scale
    }

    #[inline(always)]
    pub(crate) fn point(&self, point: DVec3) -> DVec3 {
        (point - self.centre) * self.scale
    }

    /// The reverse of [`rounded`](Self::rounded).
    #[inline]
    pub(crate) fn original(&self, local: Vec3A) -> DVec3 {
        local.as_dvec3() * self.unit + self.centre
    }

    /// A point of the contents. It is finite even where their size overflows `f64`.
    #[inline]
    pub(crate) fn rounded(&self, point: DVec3) -> Vec3A {
        let limit = Vec3A::splat(Self::LIMIT as f32);
        self.point(point).as_vec3a().clamp(-limit, limit)
    }

    #[inline(always)]
    pub(crate) fn centre(&self) -> DVec3 {
        self.centre
    }

    /// The original length of a local unit.
    #[inline(always)]
    pub(crate) fn unit(&self) -> f64 {
        self.unit
    }

    #[inline(always)]
    pub(crate) fn magnitude(&self) -> f64 {
        self.magnitude
    }

    /// The [`SLACK`] as a local length, for rays whose origin has coordinates up to this.
    #[inline(always)]
    pub(crate) fn slack(&self, of_origin: f64) -> f64 {
        SLACK * (of_origin + self.magnitude) * self.scale
    }
}

/// The greatest magnitude of a coordinate.
#[inline(always)]
pub(crate) fn magnitude(point: DVec3) -> f64 {
    point.abs().max_element()
}
