//! The space that some rays sweep, and its test against eight boxes at once.
//!
//! Rays are described by a matrix to *ray space*. There the ray with the position (x, y) is the
//! points (x·w, y·w, depth, w). Nothing is ever inverted, so an instance may be squashed flat.

use hither_kit::simd::prelude::*;
use hither_kit::simd::{f32x8, f64x8, u32x8};
use hither_stage::geometry::glam::{DMat4, DVec2, DVec4};

use crate::tree::{Boxes, LocalSpace, PADDING, SLACK, WIDTH};
use crate::triangles::Leaf;

/// A pyramid or prism round some rays, in the coordinates of one tree. Round a single ray it has no
/// width.
pub(crate) struct Beam {
    sides: [Linear; 4],
    depth: Linear,
    near: f64,
}

/// A linear function of a tree's local coordinates.
struct Linear {
    coefficients: DVec4,
    /// For each axis, whether the function grows along it.
    rises: [bool; 3],
    /// What rounding in `f64` may have changed it by.
    slack: f64,
}

/// For each axis, the low and the high coordinates of eight boxes.
type WideBoxes<S> = [[f64x8<S>; 2]; 3];

impl Beam {
    /// The beam round the rays with positions from `low` to `high`, from the depth `near` on. The matrix takes the
    /// coordinates from which `space` was made.
    #[inline(always)]
    pub(crate) fn new(
        to_ray_space: &DMat4,
        space: &LocalSpace,
        [low, high]: [DVec2; 2],
        near: f64,
    ) -> Self {
        let (x, y, w) = (to_ray_space.row(0), to_ray_space.row(1), to_ray_space.row(3));
        Self {
            sides: [
                Linear::new(x - w * low.x, space),
                Linear::new(w * high.x - x, space),
                Linear::new(y - w * low.y, space),
                Linear::new(w * high.y - y, space),
            ],
            depth: Linear::new(to_ray_space.row(2), space),
            near,
        }
    }

    /// A bit for each box that the beam may meet up to the depth `reach`, and each box's least depth.
    #[inline(always)]
    pub(crate) fn meets<S: Simd>(&self, simd: S, boxes: &Boxes, reach: f64) -> (u32, [f64; WIDTH]) {
        let [x, y, z] = boxes;
        let wide = [widened(load(simd, x)), widened(load(simd, y)), widened(load(simd, z))];
        self.meets_wide(&wide, reach)
    }

    /// As [`meets`](Self::meets), for the boxes of a leaf's triangles.
    #[inline(always)]
    pub(crate) fn meets_triangles<S: Simd>(&self, simd: S, leaf: &Leaf, reach: f64) -> u32 {
        let [x, y, z] = &leaf.corners;
        let wide = [widened(range(simd, x)), widened(range(simd, y)), widened(range(simd, z))];
        let is_there = u32x8::load_array_ref(simd, &leaf.ids).simd_ne(Leaf::VACANT);
        self.meets_wide(&wide, reach).0 & is_there.to_bitmask() as u32
    }

    /// An empty box gives −∞ or NaN for a side, and fails.
    #[inline(always)]
    fn meets_wide<S: Simd>(&self, boxes: &WideBoxes<S>, reach: f64) -> (u32, [f64; WIDTH]) {
        let nearest = self.depth.extreme(boxes, false) - self.depth.slack;
        let farthest = self.depth.extreme(boxes, true) + self.depth.slack;
        let mut meets = nearest.simd_le(reach) & farthest.simd_ge(self.near);
        for side in &self.sides {
            meets &= side.extreme(boxes, true).simd_ge(-side.slack);
        }
        (meets.to_bitmask() as u32, nearest.to_array())
    }
}

impl Linear {
    #[inline(always)]
    fn new(of_original: DVec4, space: &LocalSpace) -> Self {
        let DVec4 { x, y, z, w } = of_original;
        let gradient = of_original.truncate();
        let at_centre = gradient.dot(space.centre()) + w;
        Self {
            coefficients: (gradient * space.unit()).extend(at_centre),
            rises: [x > 0.0, y > 0.0, z > 0.0],
            slack: SLACK * (gradient.abs().element_sum() * space.magnitude() + w.abs()),
        }
    }

    /// The greatest value in each box, or else the least.
    #[inline(always)]
    fn extreme<S: Simd>(&self, boxes: &WideBoxes<S>, greatest: bool) -> f64x8<S> {
        let corner = |axis: usize| boxes[axis][usize::from(self.rises[axis] == greatest)];
        corner(0) * self.coefficients.x
            + corner(1) * self.coefficients.y
            + corner(2) * self.coefficients.z
            + self.coefficients.w
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, [low, high]: &[[f32; WIDTH]; 2]) -> [f32x8<S>; 2] {
    [f32x8::load_array_ref(simd, low), f32x8::load_array_ref(simd, high)]
}

/// The least and the greatest of three coordinates, from before they were rounded.
#[inline(always)]
fn range<S: Simd>(simd: S, [a, b, c]: &[[f32; WIDTH]; 3]) -> [f32x8<S>; 2] {
    let a = f32x8::load_array_ref(simd, a);
    let (b, c) = (f32x8::load_array_ref(simd, b), f32x8::load_array_ref(simd, c));
    let (low, high) = (a.min(b).min(c), a.max(b).max(c));
    let margin = high.max(-low) * PADDING + f32::MIN_POSITIVE;
    [low - margin, high + margin]
}

#[inline(always)]
fn widened<S: Simd>([low, high]: [f32x8<S>; 2]) -> [f64x8<S>; 2] {
    let (low, high) = (low.widen(), high.widen());
    [low.0.combine(low.1), high.0.combine(high.1)]
}
