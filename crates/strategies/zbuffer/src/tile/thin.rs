//! Finds the samples of triangles that have hardly any: tiny ones, and slivers.
//!
//! A block would test sixteen samples of one triangle, and nearly always find none. Here a vector takes one row of each
//! of sixteen triangles, and works out where their edges cross it. What lies between, with a little slack, is listed
//! for [the exact test](super::fragments).

use hither_kit::simd::prelude::*;
use hither_kit::simd::{f32x16, i32x16, mask32x16};
use hither_raster::subpixel::{STEP_BITS, STEPS_PER_PIXEL};

use super::batch::{Batch, Triangles};
use super::block::LANES;
use super::setup::float;
use super::vertices::Points;

/// In pixels. With 2, small images take as long and large ones a few percent longer.
const MAX_AREA: i32 = 1;

/// In pixels. It is some fifty times what rounding can move a crossing within a small triangle's bounding box.
const SLACK: f32 = 1.0 / 1024.0;

/// Whether small triangles are thin.
#[inline(always)]
pub(super) fn suits<S: Simd>(batch: &Batch<S>) -> mask32x16<S> {
    batch.signed_area.abs().simd_lt(2 * MAX_AREA * STEPS_PER_PIXEL * STEPS_PER_PIXEL)
}

/// A pixel of the tile, and the slot of a triangle that may cover its sample.
#[derive(Clone, Copy)]
pub(super) struct Suspect {
    pub(super) x: u8,
    pub(super) y: u8,
    pub(super) slot: u8,
}

/// Those of one cluster, each packed into a word.
#[derive(Default)]
pub(super) struct Suspects {
    /// It only grows, and has room for a whole vector after the last.
    words: Vec<i32>,
    count: usize,
}

/// One edge of each triangle, in pixels from the first sample of its bounding box.
#[derive(Clone, Copy)]
struct Lines<S: Simd> {
    start: [f32x16<S>; 2],
    columns_per_row: f32x16<S>,
    /// A level edge is neither. The bounding box stands for it.
    is_left: mask32x16<S>,
    is_right: mask32x16<S>,
}

impl Suspects {
    /// Adds those of the triangles in some lanes.
    #[inline(always)]
    pub(super) fn search<S: Simd>(
        &mut self,
        simd: S,
        batch: &Batch<S>,
        triangles: Triangles,
        lanes: u32,
    ) {
        let [a, b, c] = batch.corners;
        let edges =
            [Lines::new(batch, [a, b]), Lines::new(batch, [b, c]), Lines::new(batch, [c, a])];
        let (last_column, last_row) =
            (float(batch.last.x - batch.first.x), float(batch.last.y - batch.first.y));
        let slots = i32x16::from_fn(simd, |lane| triangles.slots[lane].into());
        let mut first_word = batch.first.x | (batch.first.y << 8) | (slots << 16);
        let mut row = f32x16::splat(simd, 0.0);
        let mut unfinished = mask32x16::from_bitmask(simd, lanes.into());
        loop {
            let (mut from, mut to) = (f32x16::splat(simd, 0.0), last_column);
            for edge in &edges {
                let crossing = edge.start[0] + (row - edge.start[1]) * edge.columns_per_row;
                from = edge.is_left.select(from.max(crossing), from);
                to = edge.is_right.select(to.min(crossing), to);
            }
            let (mut column, to) = ((from - SLACK).ceil(), to + SLACK);
            let mut is_spanned = unfinished & column.simd_le(to);
            loop {
                self.add(first_word + column.to_int::<i32x16<S>>(), is_spanned);
                column += 1.0;
                is_spanned &= column.simd_le(to);
                if !is_spanned.any_true() {
                    break;
                }
            }
            unfinished &= row.simd_lt(last_row);
            if !unfinished.any_true() {
                return;
            }
            row += 1.0;
            first_word += 1 << 8;
        }
    }

    /// Empties the list.
    #[inline(always)]
    pub(super) fn take(&mut self) -> impl Iterator<Item = Suspect> {
        self.words[..std::mem::take(&mut self.count)].iter().map(|word| {
            let [x, y, slot, _] = word.to_le_bytes();
            Suspect { x, y, slot }
        })
    }

    /// Which lanes count cannot be predicted, and packing them takes no branch.
    #[inline(always)]
    fn add<S: Simd>(&mut self, words: i32x16<S>, lanes: mask32x16<S>) {
        if self.words.len() < self.count + LANES {
            self.grow();
        }
        words.compress(lanes).store_slice(&mut self.words[self.count..][..LANES]);
        self.count += lanes.to_bitmask().count_ones() as usize;
    }

    #[cold]
    fn grow(&mut self) {
        self.words.resize(2 * (self.count + LANES), 0);
    }
}

impl<S: Simd> Lines<S> {
    #[inline(always)]
    fn new(batch: &Batch<S>, [from, to]: [Points<S>; 2]) -> Self {
        const STEP: f32 = 1.0 / STEPS_PER_PIXEL as f32;
        let (across, down) = (to.x - from.x, to.y - from.y);
        let clockwise_down = batch.signed_area.simd_lt(0).select(-down, down);
        Self {
            start: [
                float(from.x - (batch.first.x << STEP_BITS)) * STEP,
                float(from.y - (batch.first.y << STEP_BITS)) * STEP,
            ],
            columns_per_row: float(across) / float(down),
            is_left: clockwise_down.simd_lt(0),
            is_right: clockwise_down.simd_gt(0),
        }
    }
}
