//! Sifts out of a cluster the triangles that lie between the samples, which in a small image is nearly all.
//!
//! The rows and columns of samples divide the image into squares. A triangle can cover a sample only if its corners
//! lie in squares of different columns and also of different rows. Each vertex's square fits a byte, so one shuffle
//! fetches those of all the corners in a batch. The few triangles that pass are packed into full batches.

use hither_kit::simd::prelude::*;
use hither_kit::simd::{i32x16, mask8x16, u8x16, u8x64, u32x16};
use hither_raster::Rect;
use hither_raster::subpixel::{STEP_BITS, STEPS_PER_PIXEL};
use hither_stage::Candidate;
use hither_stage::geometry::cluster::{MAX_TRIANGLES, VertexBatch};

use super::batch::Triangles;
use super::block::LANES;
use super::vertices::Vertices;

/// A square's byte has four bits for its column and four for its row, so they repeat after this many.
const SQUARES_ACROSS: i32 = 16;

/// A shuffle chooses from two vectors of so many bytes.
const TABLE: usize = 64;

/// It has room for a whole vector after its end.
type List = [u8; MAX_TRIANGLES + LANES];

/// The triangles that have passed.
pub(super) struct Sieve {
    corners: [List; 3],
    slots: List,
    count: usize,
}

impl Sieve {
    pub(super) fn new() -> Self {
        let empty = [0; MAX_TRIANGLES + LANES];
        Self { corners: [empty; 3], slots: empty, count: 0 }
    }

    /// Whether it can take a cluster whose vertices have these bounds.
    #[inline(always)]
    pub(super) fn suits(candidate: &Candidate, bounds: &Rect) -> bool {
        let size = bounds.end() - bounds.start();
        size.max_element() < SQUARES_ACROSS && vertex_count(candidate) <= 2 * TABLE
    }

    /// Returns how many batches have passed.
    #[inline(always)]
    pub(super) fn sift<S: Simd>(
        &mut self,
        simd: S,
        candidate: &Candidate,
        vertices: &Vertices,
    ) -> usize {
        let first_squares = squares(simd, vertices, 0);
        let last_squares = if vertex_count(candidate) > TABLE {
            squares(simd, vertices, TABLE)
        } else {
            first_squares
        };
        let mut count = 0;
        for index in 0..candidate.cluster().triangle_batches().len() {
            let triangles = Triangles::remaining(candidate, index);
            let [a, b, c] = triangles.corners;
            let corners = [
                u8x16::load_array_ref(simd, a),
                u8x16::load_array_ref(simd, b),
                u8x16::load_array_ref(simd, c),
            ];
            let places = corners[0].combine(corners[1]).combine(corners[2].combine(corners[2]));
            let (first_two, third) = first_squares.concat_swizzle_dyn(last_squares, places).split();
            let ((a, b), (c, _)) = (first_two.split(), third.split());
            let differences = (a ^ b) | (a ^ c);
            let is_between = (differences & 0x0f).simd_eq(0) | (differences & 0xf0).simd_eq(0);

            let passing = u64::from(triangles.lanes) & !is_between.to_bitmask();
            let passes = mask8x16::from_bitmask(simd, passing);
            for (list, corner) in self.corners.iter_mut().zip(corners) {
                corner.compress(passes).store_slice(&mut list[count..][..LANES]);
            }
            let slots = u8x16::load_array_ref(simd, triangles.slots);
            slots.compress(passes).store_slice(&mut self.slots[count..][..LANES]);
            count += passing.count_ones() as usize;
        }
        self.count = count;
        count.div_ceil(LANES)
    }

    #[inline(always)]
    pub(super) fn batch(&self, index: usize) -> Triangles<'_> {
        let [a, b, c] = &self.corners;
        Triangles {
            corners: [&a.as_chunks().0[index], &b.as_chunks().0[index], &c.as_chunks().0[index]],
            slots: &self.slots.as_chunks().0[index],
            lanes: (1 << (self.count - index * LANES).min(LANES)) - 1,
        }
    }
}

#[inline(always)]
fn vertex_count(candidate: &Candidate) -> usize {
    candidate.cluster().vertex_batches().len() * VertexBatch::LEN
}

/// The squares of the vertices from this one on. A square is named after the sample at its bottom right, and includes
/// its right and bottom sides: by the fill rule, a triangle that only reaches those covers no sample on them.
#[inline(always)]
fn squares<S: Simd>(simd: S, vertices: &Vertices, first: usize) -> u8x64<S> {
    let mut squares = [u32x16::splat(simd, 0); TABLE / LANES];
    for (index, square) in squares.iter_mut().enumerate() {
        let points = vertices.points_from(simd, first + index * LANES);
        let column = (points.x + (STEPS_PER_PIXEL - 1)) >> STEP_BITS;
        let row = (points.y + (STEPS_PER_PIXEL - 1)) >> STEP_BITS;
        let both: i32x16<S> = (column & (SQUARES_ACROSS - 1)) | (row << SQUARES_ACROSS.ilog2());
        *square = both.bitcast();
    }
    let [a, b, c, d] = squares;
    a.narrow(b).narrow(c.narrow(d))
}
