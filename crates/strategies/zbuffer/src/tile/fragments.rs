//! Draws single samples of thin triangles, with the same operations as a block would.
//!
//! They wait until they fill a vector, whichever clusters they come from. So only the triangles that are likely to
//! cover a sample are ever set up, and in full batches.

use hither_kit::base::Bits;
use hither_kit::simd::prelude::*;
use hither_kit::simd::{f32x16, i32x16};
use hither_raster::subpixel::STEPS_PER_PIXEL;
use hither_stage::Candidate;
use hither_stage::geometry::glam::IVec2;

use super::batch::{number_in, signed_area};
use super::block::{Blocks, LANES, all_inside};
use super::setup::Setup;
use super::thin::Suspect;
use super::vertices::{Points, Vertices};

/// In each lane, a sample and a triangle.
#[derive(Default)]
#[repr(align(64))]
pub(super) struct Fragments {
    /// For each corner, its [packed](Vertices::packed) point and its depth.
    points: [[u64; LANES]; 3],
    depths: [[f32; LANES]; 3],
    numbers: [u32; LANES],
    /// The sample's column and row in the tile.
    pixels: [[i32; LANES]; 2],
    count: usize,
}

impl Fragments {
    /// Returns whether they must now be drawn.
    #[inline(always)]
    pub(super) fn add(
        &mut self,
        Suspect { x, y, slot }: Suspect,
        candidate: &Candidate,
        vertices: &Vertices,
    ) -> bool {
        let lane = self.count % LANES;
        let corners = candidate.cluster().triangle_batches()[usize::from(slot) / LANES].corners();
        for (corner, places) in corners.iter().enumerate() {
            let place = places[usize::from(slot) % LANES];
            self.points[corner][lane] = vertices.packed(place);
            self.depths[corner][lane] = vertices.depth(place);
        }
        self.numbers[lane] = number_in(candidate, slot);
        self.pixels[0][lane] = x.into();
        self.pixels[1][lane] = y.into();
        self.count += 1;
        self.count == LANES
    }

    #[inline(always)]
    pub(super) fn discard(&mut self) {
        self.count = 0;
    }

    /// Draws all that wait, on the tile that starts at this pixel.
    #[inline(always)]
    pub(super) fn draw<S: Simd>(&mut self, simd: S, tile_start: IVec2, blocks: &mut Blocks) {
        let [x, y] = &self.pixels;
        let sample = Points {
            x: (i32x16::load_array_ref(simd, x) + tile_start.x) * STEPS_PER_PIXEL,
            y: (i32x16::load_array_ref(simd, y) + tile_start.y) * STEPS_PER_PIXEL,
        };
        let (mut corners, mut depths) = ([sample; 3], [f32x16::splat(simd, 0.0); 3]);
        for corner in 0..3 {
            corners[corner] = Points::unpack(simd, &self.points[corner]).counted_from(sample);
            depths[corner] = f32x16::load_array_ref(simd, &self.depths[corner]);
        }
        let setup = Setup::new(simd, corners, signed_area(corners), depths);
        let [b, c] = [setup.edges[0].at_origin, setup.edges[1].at_origin];
        let waiting = (1 << std::mem::take(&mut self.count)) - 1;
        let covered = waiting & all_inside([setup.edge_sum - b - c, b, c]).to_bitmask() as u32;
        let (depths, doubts) = (setup.plane.at([b, c]).to_array(), setup.doubt.to_array());
        blocks.make_room_for_disputes();
        for lane in Bits(covered) {
            let lane = lane % LANES;
            blocks.draw_sample(
                (x[lane] as usize, y[lane] as usize),
                depths[lane],
                doubts[lane],
                self.numbers[lane],
            );
        }
    }
}
