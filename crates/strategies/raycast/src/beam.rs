//! The space that some rays sweep, and its test against eight boxes at once.
//!
//! Rays are described by a matrix to *ray space*. There the ray with the position (x, y) is the
//! points (x·w, y·w, depth, w). Nothing is ever inverted, so an instance may be squashed flat.

use hither_kit::simd::f64x8;
use hither_kit::simd::prelude::*;
use hither_stage::geometry::glam::{DMat4, DVec2, DVec4};

use crate::tree::{Node, WIDTH};

/// A pyramid or prism round some rays, in the coordinates of one tree. Round a single ray it has no
/// width.
pub(crate) struct Beam {
    sides: [Linear; 4],
    depth: Linear,
    near: f64,
}

/// A linear function of position.
struct Linear {
    coefficients: DVec4,
    /// For each axis, whether the function grows along it.
    rises: [bool; 3],
}

impl Beam {
    /// The beam round the rays with positions from `low` to `high`, from the depth `near` on.
    #[inline(always)]
    pub(crate) fn new(to_ray_space: &DMat4, [low, high]: [DVec2; 2], near: f64) -> Self {
        let (x, y, w) = (to_ray_space.row(0), to_ray_space.row(1), to_ray_space.row(3));
        Self {
            sides: [
                Linear::new(x - w * low.x),
                Linear::new(w * high.x - x),
                Linear::new(y - w * low.y),
                Linear::new(w * high.y - y),
            ],
            depth: Linear::new(to_ray_space.row(2)),
            near,
        }
    }

    /// A bit for each child that the beam may meet up to the depth `reach`, and each child's least
    /// depth.
    #[inline(always)]
    pub(crate) fn meets<S: Simd>(&self, simd: S, node: &Node, reach: f64) -> (u64, [f64; WIDTH]) {
        let nearest = self.depth.extreme(simd, node, false);
        let farthest = self.depth.extreme(simd, node, true);
        let mut meets = nearest.simd_le(reach) & farthest.simd_ge(self.near);
        for side in &self.sides {
            meets &= side.extreme(simd, node, true).simd_ge(0.0);
        }
        (meets.to_bitmask() & u64::from(node.occupied), nearest.to_array())
    }
}

impl Linear {
    #[inline(always)]
    fn new(coefficients: DVec4) -> Self {
        let DVec4 { x, y, z, .. } = coefficients;
        Self { coefficients, rises: [x > 0.0, y > 0.0, z > 0.0] }
    }

    /// The greatest value in each child's box, or else the least.
    #[inline(always)]
    fn extreme<S: Simd>(&self, simd: S, node: &Node, greatest: bool) -> f64x8<S> {
        let corner = |axis: usize| &node.bounds[axis][usize::from(self.rises[axis] == greatest)];
        f64x8::load_array_ref(simd, corner(0)) * self.coefficients.x
            + f64x8::load_array_ref(simd, corner(1)) * self.coefficients.y
            + f64x8::load_array_ref(simd, corner(2)) * self.coefficients.z
            + self.coefficients.w
    }
}
