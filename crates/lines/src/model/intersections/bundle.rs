//! Rules out pairs of faces that cannot pass through each other, eight at a time.

use hither_kit::base::{greater, lesser};
use hither_kit::simd::prelude::*;
use hither_kit::simd::{f64x8, i32x8, mask64x8, u32x8};
use hither_stage::geometry::glam::DVec3;

use super::IN_PLANE;
use crate::box_tree::CHILDREN;
use crate::model::Surface;

/// Limits on how far a corner may be from a plane and count as in it, for some faces.
#[derive(Clone, Copy, Debug)]
pub(super) struct InPlane {
    pub(super) least: f64,
    pub(super) most: f64,
}

/// The faces of one leaf.
pub(super) struct Bundle<S: Simd> {
    simd: S,
    points: [u32x8<S>; 3],
    corners: [[f64x8<S>; 3]; 3],
    normals: [f64x8<S>; 3],
    /// Of each plane from the origin, along its normal.
    offsets: f64x8<S>,
}

impl InPlane {
    #[inline]
    pub(super) fn of(surface: &Surface, faces: impl IntoIterator<Item = usize>) -> Self {
        let (mut least, mut most) = (f64::INFINITY, 0.0);
        for face in faces {
            for point in surface.faces[face].corners {
                let distance = surface.tolerance(point).distance();
                least = lesser(distance, least);
                most = greater(distance, most);
            }
        }
        Self { least: IN_PLANE * least, most: IN_PLANE * most }
    }

    pub(super) fn union(self, other: Self) -> Self {
        Self { most: greater(other.most, self.most), ..self.also_against(other) }
    }

    /// The limits if these faces are also tested against others. Of two faces, the finer decides.
    #[inline(always)]
    pub(super) fn also_against(self, other: Self) -> Self {
        Self { least: lesser(other.least, self.least), ..self }
    }
}

impl<S: Simd> Bundle<S> {
    #[inline(always)]
    pub(super) fn of(simd: S, surface: &Surface, faces: [usize; CHILDREN]) -> Self {
        let mut points = [[0; CHILDREN]; 3];
        // The three corners, and then the normal.
        let mut vectors = [[[0.0; CHILDREN]; 3]; 4];
        for (lane, face) in faces.into_iter().enumerate() {
            let [a, b, c] = surface.corners(face);
            for (lanes, vector) in vectors.iter_mut().zip([a, b, c, surface.normals[face]]) {
                (lanes[0][lane], lanes[1][lane], lanes[2][lane]) = vector.into();
            }
            [points[0][lane], points[1][lane], points[2][lane]] = surface.faces[face].corners;
        }
        let corners = [load(simd, &vectors[0]), load(simd, &vectors[1]), load(simd, &vectors[2])];
        let ([x, y, z], normals) = (corners[0], load(simd, &vectors[3]));
        let offsets = normals[0] * x + normals[1] * y + normals[2] * z;
        let [a, b, c] = points;
        let points = [a.simd_into(simd), b.simd_into(simd), c.simd_into(simd)];
        Self { simd, points, corners, normals, offsets }
    }

    /// A bit for each of its faces that shares no edge with another, and may pass through it.
    #[inline(always)]
    pub(super) fn may_cross(&self, surface: &Surface, other: usize, in_plane: InPlane) -> u32 {
        let mut shared = i32x8::splat(self.simd, 0);
        for point in surface.faces[other].corners {
            let [a, b, c] = self.points;
            shared -= (a.simd_eq(point) | b.simd_eq(point) | c.simd_eq(point)).to_vector();
        }
        let ([a, b, c], normal) = (surface.corners(other), surface.normals[other]);
        let [first, second, third] = &self.corners;
        let over_other = [dot(first, normal), dot(second, normal), dot(third, normal)];
        let over_own = [dot(&self.normals, a), dot(&self.normals, b), dot(&self.normals, c)];
        let crosses = may_pierce(over_other, f64x8::splat(self.simd, normal.dot(a)), in_plane)
            & may_pierce(over_own, self.offsets, in_plane);
        (crosses.to_bitmask() & shared.simd_lt(2).to_bitmask()) as u32
    }
}

/// Whether a corner is below a plane, and another is above it or both others are in it.
#[inline(always)]
fn may_pierce<S: Simd>(
    [a, b, c]: [f64x8<S>; 3],
    plane: f64x8<S>,
    in_plane: InPlane,
) -> mask64x8<S> {
    // The slack covers any difference in rounding from the test of a single pair.
    let (clear, close) = (0.99 * in_plane.least, 1.01 * in_plane.most);
    let (low, high) = (a.min(b), a.max(b));
    let (lowest, middle, highest) = (low.min(c), low.max(high.min(c)), high.max(c));
    lowest.simd_lt(plane - clear) & (highest.simd_gt(plane + clear) | middle.simd_gt(plane - close))
}

#[inline(always)]
fn load<S: Simd>(simd: S, [x, y, z]: &[[f64; CHILDREN]; 3]) -> [f64x8<S>; 3] {
    [f64x8::load_array_ref(simd, x), f64x8::load_array_ref(simd, y), f64x8::load_array_ref(simd, z)]
}

#[inline(always)]
fn dot<S: Simd>([x, y, z]: &[f64x8<S>; 3], other: DVec3) -> f64x8<S> {
    *x * other.x + *y * other.y + *z * other.z
}
