//! The search along a segment.

use std::ops::RangeInclusive;

use hither_kit::simd::prelude::*;
use hither_stage::geometry::glam::{DVec2, Vec2};

use super::{Bounds, Boxes, Query};

/// What is within a margin of a segment in x and y, and within a range of z.
pub(crate) struct Corridor {
    reach: Bounds,
    normal: Vec2,
    /// Its walls, as offsets along the normal.
    walls: [f32; 2],
}

impl Corridor {
    #[inline(always)]
    pub(crate) fn new([from, to]: [DVec2; 2], margin: f64, z: &RangeInclusive<f64>) -> Self {
        let reach = Bounds {
            min: (from.min(to) - margin).extend(z.start().max(f32::MIN.into())).as_vec3a(),
            max: (from.max(to) + margin).extend(z.end().min(f32::MAX.into())).as_vec3a(),
        };
        let normal = (to - from).perp().normalize_or_zero();
        let rounding = 8.0 * f64::from(f32::EPSILON) * from.abs().max(to.abs()).max_element();
        let (middle, half) = (normal.dot(from), margin + rounding);
        Self {
            reach,
            normal: normal.as_vec2(),
            walls: [(middle - half) as f32, (middle + half) as f32],
        }
    }

    /// The box round it.
    #[inline(always)]
    pub(crate) fn reach(&self) -> &Bounds {
        &self.reach
    }
}

impl Query for Corridor {
    #[inline(always)]
    fn passing<S: Simd>(&self, simd: S, boxes: &Boxes) -> u32 {
        let ((left, right), (top, bottom)) = (boxes.along(simd, 0), boxes.along(simd, 1));
        let (left, right) = (left * self.normal.x, right * self.normal.x);
        let (top, bottom) = (top * self.normal.y, bottom * self.normal.y);
        let (lowest, highest) =
            (left.min(right) + top.min(bottom), left.max(right) + top.max(bottom));
        let is_between = lowest.simd_le(self.walls[1]) & highest.simd_ge(self.walls[0]);
        (boxes.meet(simd, &self.reach) & is_between).to_bitmask() as u32
    }
}
