//! Projects and snaps a cluster's vertices, eight at a time.

use hither_kit::simd::prelude::*;
use hither_kit::simd::{f32x8, f32x16, f64x8, i32x8, i32x16, u64x8};
use hither_raster::Rect;
use hither_raster::subpixel::{self, ROUNDER, STEPS_PER_PIXEL};
use hither_stage::geometry::cluster::{MAX_VERTICES, TriangleBatch, VertexBatch};
use hither_stage::geometry::glam::{DMat4, DVec4, IVec2};

use super::block::LANES;

/// A cluster's vertices in the image.
#[repr(align(64))]
pub(super) struct Vertices {
    /// [Packed](Self::packed), so that one load fetches both coordinates.
    points: [u64; MAX_VERTICES],
    depths: [f32; MAX_VERTICES],
}

/// Where a cluster's vertices lie.
pub(super) struct Extent {
    pub(super) bounds: Rect,
    pub(super) nearest: f32,
}

/// Sixteen points of the grid.
#[derive(Clone, Copy)]
pub(super) struct Points<S: Simd> {
    pub(super) x: i32x16<S>,
    pub(super) y: i32x16<S>,
}

/// One corner of each triangle in a batch, as places among the vertices.
pub(super) type Places = [u8; TriangleBatch::LEN];

impl Vertices {
    pub(super) fn new() -> Self {
        Self { points: [0; MAX_VERTICES], depths: [0.0; MAX_VERTICES] }
    }

    /// Takes in a cluster's vertices. `None` if one is beyond the guard band.
    ///
    /// The operations are those of `matrix * point` and `ViewClipper::project`, in the same order,
    /// so that these triangles meet clipped ones without a crack.
    #[inline(always)]
    pub(super) fn project<S: Simd>(
        &mut self,
        simd: S,
        batches: &[VertexBatch],
        matrix: &DMat4,
    ) -> Option<Extent> {
        let (points, _) = self.points.as_chunks_mut();
        let (depths, _) = self.depths.as_chunks_mut();
        let (mut min, mut max) = (i32x16::splat(simd, i32::MAX), i32x16::splat(simd, i32::MIN));
        let mut nearest = f32x8::splat(simd, f32::INFINITY);
        for ((batch, points), depths) in batches.iter().zip(points).zip(depths) {
            let scale = f64x8::splat(simd, 1.0) / dot(simd, matrix.row(3), batch);
            let x = snap(dot(simd, matrix.row(0), batch) * scale);
            let y = snap(dot(simd, matrix.row(1), batch) * scale);
            let (low, high) = (dot(simd, matrix.row(2), batch) * scale).split();
            let (point, depth) = ((x & u64::from(u32::MAX)) | (y << 32), low.narrow(high));
            point.store_array(points);
            depth.store_array(depths);
            min = min.min(point.bitcast::<i32x16<S>>());
            max = max.max(point.bitcast::<i32x16<S>>());
            nearest = nearest.min(depth);
        }
        let ((min_x, min_y), (max_x, max_y)) = (halves(min), halves(max));
        let min = IVec2::new(min_x.reduce_min(), min_y.reduce_min());
        let max = IVec2::new(max_x.reduce_max(), max_y.reduce_max());
        (subpixel::holds(min) && subpixel::holds(max)).then_some(Extent {
            bounds: Rect::between_subpixels(min, max),
            nearest: nearest.reduce_min(),
        })
    }

    /// Grid x in the low half, and grid y in the high half.
    #[inline(always)]
    pub(super) fn packed(&self, place: u8) -> u64 {
        self.points[usize::from(place)]
    }

    #[inline(always)]
    pub(super) fn point(&self, place: u8) -> IVec2 {
        let packed = self.packed(place);
        IVec2::new(packed as i32, (packed >> 32) as i32)
    }

    #[inline(always)]
    pub(super) fn depth(&self, place: u8) -> f32 {
        self.depths[usize::from(place)]
    }

    #[inline(always)]
    pub(super) fn points<S: Simd>(&self, simd: S, places: &Places) -> Points<S> {
        let low = u64x8::from_fn(simd, |lane| self.packed(places[lane]));
        let high = u64x8::from_fn(simd, |lane| self.packed(places[lane + 8]));
        Points::from_halves(low, high)
    }

    /// Those of the sixteen vertices that start at a multiple of sixteen.
    #[inline(always)]
    pub(super) fn points_from<S: Simd>(&self, simd: S, first: usize) -> Points<S> {
        Points::unpack(simd, &self.points.as_chunks().0[first / LANES])
    }

    #[inline(always)]
    pub(super) fn depths<S: Simd>(&self, simd: S, places: &Places) -> f32x16<S> {
        f32x16::from_fn(simd, |lane| self.depth(places[lane]))
    }
}

impl<S: Simd> Points<S> {
    #[inline(always)]
    pub(super) fn unpack(simd: S, packed: &[u64; LANES]) -> Self {
        let (low, high) = packed.split_at(LANES / 2);
        Self::from_halves(u64x8::from_slice(simd, low), u64x8::from_slice(simd, high))
    }

    #[inline(always)]
    pub(super) fn counted_from(self, origin: Self) -> Self {
        Self { x: self.x - origin.x, y: self.y - origin.y }
    }

    #[inline(always)]
    fn from_halves(low: u64x8<S>, high: u64x8<S>) -> Self {
        let (x, y) = low.bitcast::<i32x16<S>>().deinterleave(high.bitcast::<i32x16<S>>());
        Self { x, y }
    }
}

#[inline(always)]
fn dot<S: Simd>(simd: S, row: DVec4, batch: &VertexBatch) -> f64x8<S> {
    let [x, y, z] = batch.components();
    f64x8::load_array_ref(simd, x) * row.x
        + f64x8::load_array_ref(simd, y) * row.y
        + f64x8::load_array_ref(simd, z) * row.z
        + row.w
}

/// The grid coordinates, in the low half of each lane.
#[inline(always)]
fn snap<S: Simd>(pixels: f64x8<S>) -> u64x8<S> {
    (pixels * f64::from(STEPS_PER_PIXEL) + ROUNDER).bitcast()
}

/// The x and the y of eight packed points.
#[inline(always)]
fn halves<S: Simd>(points: i32x16<S>) -> (i32x8<S>, i32x8<S>) {
    let (low, high) = points.split();
    low.deinterleave(high)
}
