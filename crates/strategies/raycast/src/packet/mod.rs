//! The rays through a square of pixels, which go down the trees together, and their hits so far.

mod beam;
mod intersect;
mod stage;
mod view;
mod walk;

use hither_kit::base::Bits;
use hither_kit::simd::prelude::*;
use hither_kit::simd::{f32x8, u32x8};
use hither_raster::TieBreaker;
use hither_stage::Pixels;
use hither_stage::geometry::Projection;
use hither_stage::geometry::glam::{DMat4, DVec2, DVec3, USizeVec2};

pub(crate) use self::beam::Beam;
pub(crate) use self::stage::Packets;
pub(crate) use self::walk::Walk;
use crate::tree::LocalSpace;

/// The pixels along a packet's side.
const SIDE: usize = 16;

/// The rays that are tested at once: neighbours in a row.
const LANES: usize = 8;

/// The vectors that make up a row.
const STRIPS: usize = SIDE / LANES;

/// How far the beam reaches past the outermost rays, in pixels, to cover the rounding of its sides.
const MARGIN: f64 = 1.0 / 256.0;

/// Hits that differ by less than this share of their depth may be on coincident faces. Those are a little
/// apart, and a ray may meet them aslant.
pub(crate) const DOUBT: f32 = 32.0 * TieBreaker::REACH;

/// How many triangles a packet remembers.
const MAILBOX: usize = 128;

/// A value for each ray, by rows.
type Square<T> = [[[T; LANES]; STRIPS]; SIDE];

#[repr(C, align(64))]
struct Packet {
    depths: Square<f32>,
    triangles: Square<u32>,
    mailbox: [u32; MAILBOX],
    /// The position of the first ray.
    first: DVec2,
    /// How many columns and rows are within the image.
    size: USizeVec2,
    near: f32,
    /// The greatest of the depths, when they were last [looked at](Self::shorten).
    farthest: f32,
    has_hits: bool,
    has_new_hits: bool,
    tests: u64,
    /// For each plane that cuts the triangle in hand, its corners' distances.
    cuts: Vec<DVec3>,
    disputes: Vec<Dispute>,
}

/// Hits of one strip that lost by too little to be sure.
struct Dispute {
    row: usize,
    strip: usize,
    /// A bit for each such hit.
    lanes: u64,
    depths: [f32; LANES],
    triangles: [u32; LANES],
}

impl Packet {
    /// The rays for so many pixels, from this one on.
    #[inline(always)]
    fn new(projection: &Projection, corner: USizeVec2, size: USizeVec2) -> Self {
        let far = projection.far() as f32;
        // Rays outside the image start out finished, so that they do not keep the beam long.
        let mut depths = [[[f32::NEG_INFINITY; LANES]; STRIPS]; SIDE];
        if size == USizeVec2::splat(SIDE) {
            depths = [[[far; LANES]; STRIPS]; SIDE];
        } else {
            for row in &mut depths[..size.y] {
                row.as_flattened_mut()[..size.x].fill(far);
            }
        }
        Self {
            depths,
            triangles: [[[Pixels::NOTHING; LANES]; STRIPS]; SIDE],
            mailbox: [Pixels::NOTHING; MAILBOX],
            first: corner.as_dvec2() + 0.5,
            size,
            near: projection.near() as f32,
            farthest: far,
            has_hits: false,
            has_new_hits: false,
            tests: 0,
            cuts: Vec::new(),
            disputes: Vec::new(),
        }
    }

    /// The beam round the rays, for a tree over the coordinates that the matrix takes.
    #[inline(always)]
    fn beam(&self, to_ray_space: &DMat4, space: &LocalSpace) -> Beam {
        let last = self.first + (self.size - 1).as_dvec2();
        let corners = [self.first - MARGIN, last + MARGIN];
        Beam::new(to_ray_space, space, corners, self.near.next_down().into())
    }

    /// Whether a triangle was offered to the rays lately, as one that is in several leaves may have been. From now
    /// on it has.
    #[inline(always)]
    fn has_met(&mut self, triangle: u32) -> bool {
        let slot = &mut self.mailbox[triangle as usize % MAILBOX];
        std::mem::replace(slot, triangle) == triangle
    }

    /// The depth beyond which nothing can change a hit, or tie with one.
    #[inline(always)]
    fn reach(&self) -> f64 {
        (self.farthest + self.farthest.abs() * DOUBT).next_up().into()
    }

    /// Brings the [reach](Self::reach) up to date with the hits.
    #[inline(always)]
    fn shorten<S: Simd>(&mut self, simd: S) {
        if !std::mem::take(&mut self.has_new_hits) {
            return;
        }
        let mut farthest = f32x8::splat(simd, f32::NEG_INFINITY);
        for depths in self.depths.as_flattened() {
            farthest = farthest.max(f32x8::load_array_ref(simd, depths));
        }
        self.farthest = farthest.reduce_max();
    }

    /// Records that the beam has entered the box of an instance, a leaf or a triangle. It counts
    /// as much as one vector of rays against a triangle.
    #[inline(always)]
    fn count_box(&mut self) {
        self.tests += LANES as u64;
    }

    /// The work so far, in tests of one ray against one triangle.
    fn tests(&self) -> u64 {
        self.tests
    }

    /// Keeps the better of each ray's old and new hit. A ray that missed has an infinite depth.
    #[inline(always)]
    fn record<S: Simd>(&mut self, (row, strip): (usize, usize), depths: f32x8<S>, triangle: u32) {
        let simd = depths.simd;
        let old_depths = f32x8::load_array_ref(simd, &self.depths[row][strip]);
        let old = u32x8::load_array_ref(simd, &self.triangles[row][strip]);
        // The least number among the nearest. A plain choice between old and new would compile to
        // a masked store, which some processors are very slow at.
        let nothing = u32x8::splat(simd, Pixels::NOTHING);
        let kept = old_depths.simd_le(depths).select(old, nothing);
        let offered = depths.simd_le(old_depths).select(u32x8::splat(simd, triangle), nothing);
        let (winners, nearer) = (kept.min(offered), old_depths.min(depths));
        winners.store_array(&mut self.triangles[row][strip]);
        nearer.store_array(&mut self.depths[row][strip]);
        self.has_hits = true;
        self.has_new_hits = true;

        let lanes = (depths - old_depths).abs().simd_le(nearer.abs() * DOUBT).to_bitmask();
        if lanes != 0 {
            let (depths, triangles) = (old_depths.max(depths), old ^ triangle ^ winners);
            let (depths, triangles) = (depths.to_array(), triangles.to_array());
            self.disputes.push(Dispute { row, strip, lanes, depths, triangles });
        }
    }

    /// Gives each disputed ray to its loser, if the tie-breaker says so.
    fn settle(&mut self, tie_breaker: &mut TieBreaker) {
        for Dispute { row, strip, lanes, depths, triangles } in self.disputes.drain(..) {
            for lane in Bits(lanes as u32) {
                let holder = &mut self.triangles[row][strip][lane];
                let are_level = depths[lane] == self.depths[row][strip][lane];
                *holder =
                    tie_breaker.winner(*holder, triangles[lane], are_level).unwrap_or(*holder);
            }
        }
    }

    /// Copies the hits into blank maps, whose rows are `width` long and which start at the first ray.
    #[inline(always)]
    fn write(&self, depths: &mut [f32], triangles: &mut [u32], width: usize) {
        if !self.has_hits {
            return;
        }
        for (row, (depths, triangles)) in
            depths.chunks_mut(width).zip(triangles.chunks_mut(width)).enumerate()
        {
            let (found, found_at) =
                (self.triangles[row].as_flattened(), self.depths[row].as_flattened());
            triangles[..self.size.x].copy_from_slice(&found[..self.size.x]);
            for ((depth, &at), &triangle) in
                depths[..self.size.x].iter_mut().zip(found_at).zip(found)
            {
                // Adding zero turns −0 into 0: instruction sets differ in which `min` prefers.
                *depth = if triangle == Pixels::NOTHING { 0.0 } else { at + 0.0 };
            }
        }
    }
}
