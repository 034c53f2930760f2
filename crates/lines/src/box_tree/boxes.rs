//! One box, and eight of them laid out for vector instructions.

use hither_kit::simd::prelude::*;
use hither_kit::simd::{f32x8, mask32x8};
use hither_stage::geometry::Aabb;
use hither_stage::geometry::glam::{DVec3, Vec3A, Vec4};

use super::CHILDREN;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub(crate) min: Vec3A,
    pub(crate) max: Vec3A,
}

/// The boxes of a node's children, by axis.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub(crate) struct Boxes {
    min: [[f32; CHILDREN]; 3],
    max: [[f32; CHILDREN]; 3],
}

impl Bounds {
    pub(crate) const EMPTY: Self = Self { min: Vec3A::INFINITY, max: Vec3A::NEG_INFINITY };

    #[inline]
    pub(crate) fn round(points: &[DVec3]) -> Self {
        let at = |point: &DVec3| Self { min: point.as_vec3a(), max: point.as_vec3a() };
        points.iter().map(at).fold(Self::EMPTY, Self::union)
    }

    /// Wider on each side by a margin, and by more than its own rounding.
    pub(crate) fn grown(self, margin: f32) -> Self {
        let margin = self.min.abs().max(self.max.abs()) * (2.0 * f32::EPSILON) + 2.0 * margin;
        Self { min: self.min - margin, max: self.max + margin }
    }

    /// The same in `f64`.
    #[inline]
    pub(crate) fn widened(&self) -> Aabb {
        Aabb::new(self.min.as_dvec3(), self.max.as_dvec3())
    }

    #[inline]
    pub(crate) fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }
}

impl Boxes {
    #[inline]
    pub(super) fn of(child: impl Fn(usize) -> Bounds) -> Self {
        let mut boxes = Self { min: [[0.0; CHILDREN]; 3], max: [[0.0; CHILDREN]; 3] };
        for place in 0..CHILDREN {
            let bounds = child(place);
            for axis in 0..3 {
                boxes.min[axis][place] = bounds.min[axis];
                boxes.max[axis][place] = bounds.max[axis];
            }
        }
        boxes
    }

    #[inline(always)]
    pub(crate) fn grown(mut self, margin: f32) -> Self {
        self.min.as_flattened_mut().iter_mut().for_each(|it| *it -= margin);
        self.max.as_flattened_mut().iter_mut().for_each(|it| *it += margin);
        self
    }

    #[inline]
    pub(crate) fn bounds(&self) -> Bounds {
        let halves = |lanes: &[f32]| (Vec4::from_slice(lanes), Vec4::from_slice(&lanes[4..]));
        let least = |(a, b): (Vec4, Vec4)| a.min(b).min_element();
        let most = |(a, b): (Vec4, Vec4)| a.max(b).max_element();
        Bounds {
            min: self.min.each_ref().map(|it| least(halves(it))).into(),
            max: self.max.each_ref().map(|it| most(halves(it))).into(),
        }
    }

    /// Their least and greatest coordinates on an axis.
    #[inline(always)]
    pub(crate) fn along<S: Simd>(&self, simd: S, axis: usize) -> (f32x8<S>, f32x8<S>) {
        (f32x8::load_array_ref(simd, &self.min[axis]), f32x8::load_array_ref(simd, &self.max[axis]))
    }

    #[inline(always)]
    pub(crate) fn meet<S: Simd>(&self, simd: S, other: &Bounds) -> mask32x8<S> {
        let mut meets = mask32x8::splat(simd, true);
        for axis in 0..3 {
            let (min, max) = self.along(simd, axis);
            meets &= min.simd_le(other.max[axis]) & max.simd_ge(other.min[axis]);
        }
        meets
    }

    /// Which of them meet one of some others.
    #[inline(always)]
    pub(crate) fn meet_child<S: Simd>(&self, simd: S, others: &Self, place: usize) -> mask32x8<S> {
        let mut meets = mask32x8::splat(simd, true);
        for axis in 0..3 {
            let ((min, max), place) = (self.along(simd, axis), place % CHILDREN);
            meets &= min.simd_le(others.max[axis][place]) & max.simd_ge(others.min[axis][place]);
        }
        meets
    }
}
