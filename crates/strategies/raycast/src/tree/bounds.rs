//! What the builder sorts.

use hither_stage::geometry::glam::{Vec3, Vec3A};

/// A box grows by this share of its largest coordinate. Rounding a vertex, cutting a triangle, rounding a ray and
/// testing it against the box come to about ten times `f32::EPSILON`.
pub(crate) const PADDING: f32 = 16.0 * f32::EPSILON;

/// A box in a tree's [own space](super::LocalSpace).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub(crate) min: Vec3A,
    pub(crate) max: Vec3A,
}

/// The box round an item, or round a part of one.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(16))]
pub(crate) struct Reference {
    min: Vec3,
    pub(crate) item: u32,
    max: Vec3A,
}

impl Bounds {
    pub(crate) const EMPTY: Self = Self { min: Vec3A::INFINITY, max: Vec3A::NEG_INFINITY };

    #[inline]
    pub(crate) fn including(self, point: Vec3A) -> Self {
        Self { min: self.min.min(point), max: self.max.max(point) }
    }

    #[inline]
    pub(crate) fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    #[inline]
    pub(crate) fn intersection(self, other: Self) -> Self {
        Self { min: self.min.max(other.min), max: self.max.min(other.max) }
    }

    #[inline]
    pub(crate) fn size(&self) -> Vec3A {
        self.max - self.min
    }

    /// Half the surface area, to which the chance that a ray meets it is in proportion.
    #[inline]
    pub(crate) fn half_area(&self) -> f32 {
        let size = self.size();
        size.x * size.y + size.z * (size.x + size.y)
    }

    /// Grown by the [`PADDING`] for something with these bounds, of which it is all or a part.
    #[inline]
    pub(crate) fn padded(self, whole: &Self) -> Self {
        let margin = PADDING * whole.max.max(-whole.min).max_element();
        Self { min: self.min - margin, max: self.max + margin }
    }
}

impl Reference {
    #[inline]
    pub(crate) fn new(item: u32, bounds: Bounds) -> Self {
        Self { min: bounds.min.into(), item, max: bounds.max }
    }

    #[inline]
    pub(crate) fn bounds(&self) -> Bounds {
        Bounds { min: self.min.into(), max: self.max }
    }

    /// Twice the centre, which orders references just as well.
    #[inline]
    pub(crate) fn position(&self) -> Vec3A {
        Vec3A::from(self.min) + self.max
    }
}
