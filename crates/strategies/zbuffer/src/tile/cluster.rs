//! Draws a cluster: sorts its triangles, sixteen at a time, into those that draw nothing, thin ones, small
//! ones and large ones.

use hither_kit::base::Bits;
use hither_kit::simd::prelude::*;
use hither_raster::{OutOfRange, SnappedTriangle};
use hither_stage::Candidate;
use hither_stage::geometry::glam::DMat4;

use super::Samples;
use super::batch::{Batch, Triangles, number_in};
use super::sieve::Sieve;
use super::small::SmallTriangles;
use super::thin::{self, Suspects};
use super::vertices::Vertices;

/// What is worked out for one cluster, and is kept only for its memory.
pub(super) struct Scratch {
    vertices: Vertices,
    sieve: Sieve,
    suspects: Suspects,
}

impl Scratch {
    pub(super) fn new() -> Self {
        Self { vertices: Vertices::new(), sieve: Sieve::new(), suspects: Suspects::default() }
    }
}

impl Samples {
    #[inline(always)]
    pub(super) fn draw_cluster<S: Simd>(
        &mut self,
        simd: S,
        Scratch { vertices, sieve, suspects }: &mut Scratch,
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

        let is_sifted = Sieve::suits(candidate, &extent.bounds);
        let batch_count = if is_sifted {
            sieve.sift(simd, candidate, vertices)
        } else {
            cluster.triangle_batches().len()
        };
        let mut has_small = false;
        for index in 0..batch_count {
            let triangles =
                if is_sifted { sieve.batch(index) } else { Triangles::remaining(candidate, index) };
            has_small |= self.draw_batch(simd, candidate, vertices, triangles, suspects);
        }
        for suspect in suspects.take() {
            if self.fragments.add(suspect, candidate, vertices) {
                self.draw_fragments(simd);
            }
        }
        if has_small {
            self.cells.mark(&bounds);
        }
    }

    #[inline(always)]
    pub(super) fn draw_fragments<S: Simd>(&mut self, simd: S) {
        self.fragments.draw(simd, self.area.start(), &mut self.blocks);
    }

    /// Returns whether it may have drawn on cells without marking them.
    #[inline(always)]
    fn draw_batch<S: Simd>(
        &mut self,
        simd: S,
        candidate: &Candidate,
        vertices: &Vertices,
        triangles: Triangles,
        suspects: &mut Suspects,
    ) -> bool {
        let batch = Batch::new(simd, &self.area, vertices, triangles);
        let sides = candidate.apparent_sides();
        let near_samples = triangles.lanes & batch.holds_samples().to_bitmask() as u32;
        let is_small = batch.is_small.to_bitmask() as u32;
        let small = near_samples & is_small & batch.shows(sides).to_bitmask() as u32;

        let thin = small & thin::suits(&batch).to_bitmask() as u32;
        if thin != 0 {
            suspects.search(simd, &batch, triangles, thin);
        }
        if small != thin {
            let setup = SmallTriangles::new(simd, &batch, vertices, triangles);
            self.blocks.make_room_for_disputes();
            for lane in Bits(small & !thin) {
                setup.draw(
                    simd,
                    lane,
                    number_in(candidate, triangles.slots[lane]),
                    &mut self.blocks,
                );
            }
        }
        for lane in Bits(near_samples & !is_small) {
            if let Ok(triangle) = snapped(vertices, triangles, lane)
                && triangle.shows(sides)
            {
                self.draw_large(simd, &triangle, number_in(candidate, triangles.slots[lane]));
            }
        }
        small != 0
    }
}

/// The vertices have been found within the guard band, so this fails only for a depth beyond `f32`.
#[inline(always)]
fn snapped(
    vertices: &Vertices,
    triangles: Triangles,
    lane: usize,
) -> Result<SnappedTriangle, OutOfRange> {
    let [a, b, c] = triangles.corners;
    let places = [a[lane], b[lane], c[lane]];
    SnappedTriangle::from_subpixels(
        places.map(|it| vertices.point(it)),
        places.map(|it| vertices.depth(it)),
    )
}
