//! Rules out pairs of faces that cannot pass through each other, eight at a time.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, f64x8, i32x8, mask64x8, u32x8};
use hither_stage::geometry::glam::{DVec3, Vec3A};

use super::Surface;
use crate::box_tree::{Bounds, Boxes, CHILDREN, Query};

/// The search for boxes that meet one, and are not flat in one plane with it. That spares the flat faces
/// of a machined part, whose long triangles have boxes that all overlap.
pub(super) struct Neighbourhood {
    reach: Bounds,
    flattest: usize,
    /// The box's own extent along that axis.
    extent: [f32; 2],
    margin: f32,
}

/// The faces of one leaf.
pub(super) struct Bundle<S: Simd> {
    simd: S,
    points: [u32x8<S>; 3],
    corners: [[f64x8<S>; 3]; 3],
    normals: [f64x8<S>; 3],
    /// Of each plane from the origin, along its normal.
    offsets: f64x8<S>,
    in_plane: f64,
}

impl Neighbourhood {
    #[inline(always)]
    pub(super) fn of(own: Bounds, in_plane: f64) -> Self {
        let (margin, size) = (in_plane as f32, own.max - own.min);
        let flattest = size.cmpeq(Vec3A::splat(size.min_element())).bitmask() | 4;
        let flattest = flattest.trailing_zeros() as usize;
        Self {
            reach: Bounds { min: own.min - margin, max: own.max + margin },
            flattest,
            extent: [own.min.as_ref()[flattest], own.max.as_ref()[flattest]],
            margin,
        }
    }
}

impl Query for Neighbourhood {
    #[inline(always)]
    fn passing<S: Simd>(&self, simd: S, boxes: &Boxes) -> u32 {
        let (min, max) = boxes.along(simd, self.flattest);
        let thickness: f32x8<S> = max.max(self.extent[1]) - min.min(self.extent[0]);
        (boxes.meet(simd, &self.reach) & thickness.simd_gt(self.margin)).to_bitmask() as u32
    }
}

impl<S: Simd> Bundle<S> {
    /// The faces from this one on. Past the last, that one is repeated.
    #[inline(always)]
    pub(super) fn of(simd: S, surface: &Surface, first: usize, in_plane: f64) -> Self {
        let mut points = [[0; CHILDREN]; 3];
        // The three corners, and then the normal.
        let mut vectors = [[[0.0; CHILDREN]; 3]; 4];
        for lane in 0..CHILDREN {
            let face = (first + lane).min(surface.faces.len() - 1);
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
        Self { simd, points, corners, normals, offsets, in_plane }
    }

    /// A bit for each of its faces that shares no edge with another, and may pass through it.
    #[inline(always)]
    pub(super) fn may_cross(&self, surface: &Surface, other: usize) -> u32 {
        let mut shared = i32x8::splat(self.simd, 0);
        for point in surface.faces[other].corners {
            let [a, b, c] = self.points;
            shared -= (a.simd_eq(point) | b.simd_eq(point) | c.simd_eq(point)).to_vector();
        }
        let ([a, b, c], normal) = (surface.corners(other), surface.normals[other]);
        let [first, second, third] = &self.corners;
        let over_other = [dot(first, normal), dot(second, normal), dot(third, normal)];
        let over_own = [dot(&self.normals, a), dot(&self.normals, b), dot(&self.normals, c)];
        let crosses = self.may_pierce(over_other, f64x8::splat(self.simd, normal.dot(a)))
            & self.may_pierce(over_own, self.offsets);
        (crosses.to_bitmask() & shared.simd_lt(2).to_bitmask()) as u32
    }

    /// Whether a corner is below a plane, and another is above it or both others are in it.
    #[inline(always)]
    fn may_pierce(&self, [a, b, c]: [f64x8<S>; 3], plane: f64x8<S>) -> mask64x8<S> {
        // The slack covers any difference in rounding from the test of a single pair.
        let (clear, close) = (0.99 * self.in_plane, 1.01 * self.in_plane);
        let (low, high) = (a.min(b), a.max(b));
        let (lowest, middle, highest) = (low.min(c), low.max(high.min(c)), high.max(c));
        lowest.simd_lt(plane - clear)
            & (highest.simd_gt(plane + clear) | middle.simd_gt(plane - close))
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, [x, y, z]: &[[f64; CHILDREN]; 3]) -> [f64x8<S>; 3] {
    [f64x8::load_array_ref(simd, x), f64x8::load_array_ref(simd, y), f64x8::load_array_ref(simd, z)]
}

#[inline(always)]
fn dot<S: Simd>([x, y, z]: &[f64x8<S>; 3], other: DVec3) -> f64x8<S> {
    *x * other.x + *y * other.y + *z * other.z
}
