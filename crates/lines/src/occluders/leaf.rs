//! The images of eight faces, for ruling out at once those that miss a segment.
//!
//! Boxes alone let through several times as many, since the long triangles of machined parts fill little
//! of theirs. This test is in `f32`, and passes whatever rounding leaves in doubt.

use hither_kit::simd::prelude::*;
use hither_kit::simd::{f32x8, mask32x8};
use hither_stage::geometry::glam::{DVec2, DVec3, Vec2, Vec3A};

use crate::box_tree::{Bounds, CHILDREN};
use crate::model::Face;

/// A coordinate along or across the segment is off by less than this share of all that went into it.
/// It takes six roundings of half an epsilon each.
const ERROR: f32 = 8.0 * f32::EPSILON;

#[derive(Clone, Copy, Debug)]
pub(super) struct Leaf {
    /// The x and the y of each corner.
    corners: [[[f32; CHILDREN]; 2]; 3],
    nearest: [f32; CHILDREN],
    farthest: [f32; CHILDREN],
    pub(super) bounds: Bounds,
}

/// A segment in the image, and a range of screen depths.
pub(super) struct Segment {
    start: Vec2,
    direction: Vec2,
    length: f32,
    depths: [f32; 2],
}

impl Segment {
    #[inline(always)]
    pub(super) fn new([from, to]: [DVec2; 2], reach: &Bounds) -> Self {
        let (direction, length) = (to - from).normalize_and_length();
        Self {
            start: from.as_vec2(),
            direction: direction.as_vec2(),
            length: length as f32,
            depths: [reach.min.z, reach.max.z],
        }
    }
}

impl Leaf {
    pub(super) const EMPTY: Self = Self {
        corners: [[[0.0; CHILDREN]; 2]; 3],
        nearest: [f32::INFINITY; CHILDREN],
        farthest: [f32::NEG_INFINITY; CHILDREN],
        bounds: Bounds::EMPTY,
    };

    /// The triangles whose bits are set in `wanted`, but for those with a corner that is NaN.
    #[inline(always)]
    pub(super) fn of<S: Simd>(simd: S, points: &[[f32; 3]], faces: &[Face], wanted: u32) -> Self {
        let mut corners = [[[0.0; CHILDREN]; 3]; 3];
        for (lane, face) in (0..CHILDREN).zip(faces) {
            for ([x, y, z], point) in corners.iter_mut().zip(face.corners) {
                [x[lane], y[lane], z[lane]] = points[point as usize];
            }
        }
        let on = |corner: usize, axis: usize| f32x8::load_array_ref(simd, &corners[corner][axis]);
        let is_shown = mask32x8::from_bitmask(simd, wanted.into())
            & !(on(0, 0) + on(1, 0) + on(2, 0)).is_nan();
        let mut leaf = Self { corners: corners.map(|[x, y, _]| [x, y]), ..Self::EMPTY };
        let [mut least, mut most] = [[0.0; 3]; 2];
        for axis in 0..3 {
            let [a, b, c] = [on(0, axis), on(1, axis), on(2, axis)];
            let min = is_shown.select(a.min(b).min(c), f32x8::splat(simd, f32::INFINITY));
            let max = is_shown.select(a.max(b).max(c), f32x8::splat(simd, f32::NEG_INFINITY));
            (least[axis], most[axis]) = (min.reduce_min(), max.reduce_max());
            // The last axis is the depth.
            (leaf.nearest, leaf.farthest) = (min.to_array(), max.to_array());
        }
        Self { bounds: Bounds { min: least.into(), max: most.into() }, ..leaf }
    }

    /// Puts in a triangle round a polygon.
    pub(super) fn set_polygon(&mut self, lane: usize, vertices: &[DVec3]) {
        let bounds @ Bounds { min, max } = Bounds::round(vertices);
        let side = 2.0 * (max - min).truncate().max_element() + 1.0;
        let corners = [min, min + Vec3A::X * side, min + Vec3A::Y * side];
        for ([x, y], corner) in self.corners.iter_mut().zip(corners) {
            (x[lane], y[lane]) = (corner.x, corner.y);
        }
        (self.nearest[lane], self.farthest[lane]) = (min.z, max.z);
        self.bounds = self.bounds.union(bounds);
    }

    /// A bit for each face that reaches into the depths, and that neither the segment's line nor one of its
    /// own sides parts from the segment.
    #[inline(always)]
    pub(super) fn meeting<S: Simd>(&self, simd: S, segment: &Segment) -> u32 {
        let Segment { start, direction, length, depths } = *segment;
        let [mut along, mut across] = [[f32x8::splat(simd, 0.0); 3]; 2];
        let mut size = f32x8::splat(simd, 0.0);
        for (index, [x, y]) in self.corners.iter().enumerate() {
            let x = f32x8::load_array_ref(simd, x) - start.x;
            let y = f32x8::load_array_ref(simd, y) - start.y;
            along[index] = x * direction.x + y * direction.y;
            across[index] = y * direction.x - x * direction.y;
            size = size.max(x.abs() + y.abs());
        }
        size += length;
        let error = (size + start.abs().element_sum()) * ERROR;
        let [a, b, c] = across;
        let meets_line = a.min(b).min(c).simd_le(error)
            & a.max(b).max(c).simd_ge(-error)
            & f32x8::load_array_ref(simd, &self.nearest).simd_le(depths[1])
            & f32x8::load_array_ref(simd, &self.farthest).simd_ge(depths[0]);
        // The winding is not known. But a segment that is wholly to the left of one side and wholly to the
        // right of another is outside, whichever of those is outwards.
        let (mut lowest, mut highest) = (f32x8::splat(simd, 0.0), f32x8::splat(simd, 0.0));
        for (from, to) in [(0, 1), (1, 2), (2, 0)] {
            let at_start = along[from] * across[to] - along[to] * across[from];
            let at_end = at_start + (across[from] - across[to]) * length;
            (lowest, highest) =
                (lowest.min(at_start.max(at_end)), highest.max(at_start.min(at_end)));
        }
        let is_parted = highest.min(-lowest).simd_gt(error * (size + error) * 4.0);
        (meets_line & !is_parted).to_bitmask() as u32
    }
}
