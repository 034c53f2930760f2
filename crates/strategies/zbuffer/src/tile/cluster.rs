//! Draws a cluster: sorts its triangles, sixteen at a time, into those that draw nothing, small
//! ones and large ones.

use hither_kit::base::Bits;
use hither_kit::simd::i32x16;
use hither_kit::simd::prelude::*;
use hither_raster::subpixel::{STEP_BITS, STEPS_PER_PIXEL};
use hither_raster::{OutOfRange, SnappedTriangle};
use hither_stage::Candidate;
use hither_stage::geometry::cluster::TriangleBatch;
use hither_stage::geometry::glam::DMat4;

use super::Samples;
use super::batch::Batch;
use super::small::{self, SmallTriangles};
use super::vertices::{Points, Vertices};

impl Samples {
    #[inline(always)]
    pub(super) fn draw_cluster<S: Simd>(
        &mut self,
        simd: S,
        vertices: &mut Vertices,
        candidate: &Candidate,
        matrix: &DMat4,
    ) {
        let cluster = candidate.cluster();
        let Some(extent) = vertices.project(simd, cluster.vertex_batches(), matrix) else { return };
        // These bounds are much closer than those of a projected box, which the caller had.
        let bounds = self.own(&extent.bounds);
        if self.hides(simd, &bounds, extent.nearest) {
            return;
        }

        let sides = candidate.apparent_sides();
        let first_number = candidate.instance().triangle_numbers().start;
        let mut has_small = false;
        for (index, triangles) in cluster.triangle_batches().iter().enumerate() {
            let remaining = u32::from((candidate.slots() >> (index * TriangleBatch::LEN)) as u16);
            let batch = self.batch(simd, vertices, triangles);
            let near_samples = remaining & batch.holds_samples().to_bitmask() as u32;
            let is_small = batch.is_small.to_bitmask() as u32;

            let small = near_samples & is_small & batch.shows(sides).to_bitmask() as u32;
            if small != 0 {
                let setup = SmallTriangles::new(simd, &batch, vertices, triangles, first_number);
                self.blocks.make_room_for_disputes();
                for lane in Bits(small) {
                    setup.draw(simd, lane, &mut self.blocks);
                }
                has_small = true;
            }
            for lane in Bits(near_samples & !is_small) {
                if let Ok(triangle) = snapped(vertices, triangles, lane)
                    && triangle.shows(sides)
                {
                    self.draw_large(simd, &triangle, first_number + triangles.indices()[lane]);
                }
            }
        }
        if has_small {
            self.cells.mark(&bounds);
        }
    }

    #[inline(always)]
    fn batch<S: Simd>(&self, simd: S, vertices: &Vertices, triangles: &TriangleBatch) -> Batch<S> {
        let origin = self.area.start() * STEPS_PER_PIXEL;
        let mut corners = [Points { x: i32x16::splat(simd, 0), y: i32x16::splat(simd, 0) }; 3];
        for (corner, places) in corners.iter_mut().zip(triangles.corners()) {
            let points = vertices.points(simd, places);
            *corner = Points { x: points.x - origin.x, y: points.y - origin.y };
        }
        let [a, b, c] = corners;
        let size = self.area.end() - self.area.start();
        let (left, right) = samples_between([a.x, b.x, c.x]);
        let (top, bottom) = samples_between([a.y, b.y, c.y]);
        Batch {
            corners,
            signed_area: (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x),
            first: Points { x: left.max(0), y: top.max(0) },
            last: Points { x: right.min(size.x - 1), y: bottom.min(size.y - 1) },
            is_small: small::suits(right - left, bottom - top),
        }
    }
}

/// The first and the last sample between the least and the greatest of three grid coordinates.
#[inline(always)]
fn samples_between<S: Simd>([a, b, c]: [i32x16<S>; 3]) -> (i32x16<S>, i32x16<S>) {
    ((a.min(b).min(c) + (STEPS_PER_PIXEL - 1)) >> STEP_BITS, a.max(b).max(c) >> STEP_BITS)
}

/// The vertices have been found within the guard band, so this fails only for a depth beyond `f32`.
#[inline(always)]
fn snapped(
    vertices: &Vertices,
    triangles: &TriangleBatch,
    lane: usize,
) -> Result<SnappedTriangle, OutOfRange> {
    let [a, b, c] = triangles.corners();
    let places = [a[lane], b[lane], c[lane]];
    SnappedTriangle::from_subpixels(
        places.map(|it| vertices.point(it)),
        places.map(|it| vertices.depth(it)),
    )
}
