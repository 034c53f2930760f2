//! What one face hides: the volume between its three sides and behind its plane.
//!
//! Each of those four planes is a linear inequality in the share of the way along the edge, so each moves at
//! most one end of the hidden part. Faces are tested four at a time, and without a branch.

use std::ops::Range;

use hither_kit::base::Bits;
use hither_kit::simd::prelude::*;
use hither_kit::simd::{f64x4, mask64x4};
use hither_stage::geometry::glam::DVec3;

const LANES: usize = 4;

/// Triangles that wait to be tested.
#[derive(Default)]
pub(crate) struct Faces {
    /// By corner and axis.
    corners: [[[f64; LANES]; 3]; 3],
    count: usize,
}

/// For each face, the shares of the way that it may still hide.
struct Hidden<S: Simd> {
    start: f64x4<S>,
    end: f64x4<S>,
    is_any: mask64x4<S>,
}

impl Faces {
    /// Adds a triangle, and returns whether that was the last for which there is room.
    #[inline(always)]
    pub(crate) fn add(&mut self, corners: [DVec3; 3]) -> bool {
        let lane = self.count % LANES;
        for ([x, y, z], corner) in self.corners.iter_mut().zip(corners) {
            (x[lane], y[lane], z[lane]) = corner.into();
        }
        self.count += 1;
        self.count == LANES
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// Gives `hide` the shares of the way along a segment that each triangle hides, and forgets them.
    #[inline(always)]
    pub(crate) fn test<S: Simd>(
        &mut self,
        simd: S,
        [from, to]: [DVec3; 2],
        mut hide: impl FnMut(Range<f64>),
    ) {
        let [a, b, c] = &self.corners;
        let corners @ [a, b, c] = [load(simd, a), load(simd, b), load(simd, c)];
        let (u, v) =
            ([b[0] - a[0], b[1] - a[1], b[2] - a[2]], [c[0] - a[0], c[1] - a[1], c[2] - a[2]]);
        let normal =
            [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
        let sign = f64x4::splat(simd, 1.0).copysign(normal[2]);

        let (start, end) = (f64x4::splat(simd, 0.0), f64x4::splat(simd, 1.0));
        let mut hidden = Hidden { start, end, is_any: normal[2].abs().simd_gt(0.0) };
        let (at_start, at_end) = (inside(&corners, &normal, from), inside(&corners, &normal, to));
        for plane in 0..4 {
            hidden.keep_where_positive(at_start[plane] * sign, at_end[plane] * sign);
        }
        let is_any = (hidden.is_any & hidden.start.simd_lt(hidden.end)).to_bitmask() as u32;
        for lane in Bits(is_any & !(u32::MAX << std::mem::take(&mut self.count))) {
            hide(hidden.start[lane % LANES]..hidden.end[lane % LANES]);
        }
    }
}

impl<S: Simd> Hidden<S> {
    /// Keeps the part in which a linear function, given at 0 and at 1, is positive.
    #[inline(always)]
    fn keep_where_positive(&mut self, at_start: f64x4<S>, at_end: f64x4<S>) {
        let (start_stays, end_stays) = (at_start.simd_gt(0.0), at_end.simd_gt(0.0));
        let zero = at_start / (at_start - at_end);
        self.start = start_stays.select(self.start, self.start.max(zero));
        self.end = end_stays.select(self.end, self.end.min(zero));
        self.is_any &= start_stays | end_stays;
    }
}

/// How far a point is inside each side and behind the plane, of triangles that have a positive area.
#[inline(always)]
fn inside<S: Simd>(
    [a, b, c]: &[[f64x4<S>; 3]; 3],
    normal: &[f64x4<S>; 3],
    point: DVec3,
) -> [f64x4<S>; 4] {
    let [(ax, ay), (bx, by), (cx, cy)] = [
        (a[0] - point.x, a[1] - point.y),
        (b[0] - point.x, b[1] - point.y),
        (c[0] - point.x, c[1] - point.y),
    ];
    let behind = -(normal[0] * ax + normal[1] * ay + normal[2] * (a[2] - point.z));
    // The face across a side gets exactly the opposite value, so no gap opens between them.
    [ax * by - ay * bx, bx * cy - by * cx, cx * ay - cy * ax, behind]
}

#[inline(always)]
fn load<S: Simd>(simd: S, [x, y, z]: &[[f64; LANES]; 3]) -> [f64x4<S>; 3] {
    [f64x4::load_array_ref(simd, x), f64x4::load_array_ref(simd, y), f64x4::load_array_ref(simd, z)]
}
