//! What a pixel shows besides the triangle at its centre.
//!
//! Anti-aliasing and transparency both make a pixel a weighted sum of triangles. Most pixels have only
//! one, so a sample is recorded only if it has fragments, or another triangle than the centre.
//!
//! Deferred fragments are never recorded. Where a sample may have any, only the opaque surface behind them
//! is kept, and a [`Reader`] makes the parts a pixel at a time.

mod reader;

use std::ops::Range;

use hither_kit::threads;
use hither_raster::Layers;
use hither_stage::geometry::glam::Vec2;
use hither_stage::{Fragment, Pixels};

pub(crate) use self::reader::Reader;
use crate::cropped::CroppedRow;

/// Fewer rows than this are not worth handing to another thread.
const LEAST_ROWS: usize = 16;

/// So many pixels are compared at once, and mostly found to be like their centres.
const STRETCH: usize = 32;

#[derive(Clone, Debug, Default)]
pub(crate) struct Parts {
    /// Where each sample lies from its pixel's centre. There are at most 32.
    offsets: Vec<Vec2>,
    /// The view's row at which `rows` start.
    top: u32,
    rows: Vec<Row>,
}

#[derive(Clone, Debug, Default)]
struct Row {
    parts: Vec<Part>,
    /// For each sample up to the last that may have deferred fragments here, what lies behind them.
    backdrops: Vec<CroppedRow>,
}

/// All that the samples of some rows show.
#[derive(Clone, Copy)]
pub(crate) struct Sampled<'s> {
    pub(crate) centres: Pixels<'s>,
    pub(crate) parts: &'s Parts,
    /// One for each sample.
    pub(crate) layers: &'s [Layers<'s>],
}

/// One surface at one sample.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Part {
    pub(crate) x: u16,
    pub(crate) sample: u8,
    /// [`Pixels::NOTHING`] is the background.
    pub(crate) triangle: u32,
    pub(crate) depth: f32,
    /// Its share in the sample's colour. Those of a sample add up to 1.
    pub(crate) weight: f32,
}

impl Parts {
    /// Forgets the last rows, and keeps their memory for these.
    pub(crate) fn start(&mut self, rows: Range<u32>) {
        self.offsets.clear();
        self.top = rows.start;
        self.rows.resize_with(rows.len(), Row::default);
        self.rows.iter_mut().for_each(|row| row.parts.clear());
    }

    /// Adds a sample of every pixel, whose deferred fragments are those of `layers`. Both sets of pixels
    /// have the rows that it was started for.
    pub(crate) fn add(
        &mut self,
        offset: Vec2,
        samples: &Pixels,
        layers: &Layers,
        centres: &Pixels,
    ) {
        let (sample, top) = (self.offsets.len(), self.top);
        self.offsets.push(offset);
        let is_like_centres = samples.fragments().is_empty()
            && std::ptr::eq(samples.triangles(), centres.triangles());
        if is_like_centres && !layers.may_be_translucent() {
            return;
        }
        for_each_row(&mut self.rows, &|y, row| {
            let glazed = layers.columns(top + y as u32);
            if !glazed.is_empty() {
                row.backdrops.resize_with(row.backdrops.len().max(sample + 1), CroppedRow::default);
                row.backdrops[sample].copy_from(samples, y, glazed.clone());
            }
            for columns in [0..glazed.start, glazed.end..samples.size().0] {
                row.record(sample as u8, (samples, centres), y, columns);
            }
        });
    }

    /// Puts each row in the order of its pixels, and a pixel's parts in that of their triangles.
    pub(crate) fn finish(&mut self) {
        if self.rows.iter().any(|row| !row.parts.is_empty()) {
            for_each_row(&mut self.rows, &|_, row| row.parts.sort_by_key(Part::place));
        }
    }

    pub(crate) fn offsets(&self) -> &[Vec2] {
        &self.offsets
    }

    /// The view's row at which its own start.
    pub(crate) fn top(&self) -> usize {
        self.top as usize
    }
}

impl Row {
    /// Records a sample in some columns, outside which it lists no fragments.
    fn record(
        &mut self,
        sample: u8,
        (samples, centres): (&Pixels, &Pixels),
        y: usize,
        columns: Range<u32>,
    ) {
        let (left, start) = (columns.start as usize, y * samples.size().0 as usize);
        let in_image = start + left..start + columns.end as usize;
        let (triangles, depths) =
            (&samples.triangles()[in_image.clone()], &samples.depths()[in_image.clone()]);
        let stretches =
            triangles.chunks(STRETCH).zip(centres.triangles()[in_image].chunks(STRETCH));
        let mut fragments = samples.fragments_in_row(y as u32);
        for (first, (own, centres)) in (left..).step_by(STRETCH).zip(stretches) {
            let has_fragments =
                fragments.first().is_some_and(|it| (it.x() as usize) < first + STRETCH);
            if !has_fragments && own == centres {
                continue;
            }
            for (x, (&triangle, &centre)) in (first..).zip(own.iter().zip(centres)) {
                let layers;
                (layers, fragments) = fragments
                    .split_at(fragments.iter().take_while(|it| it.x() as usize == x).count());
                if triangle != centre || !layers.is_empty() {
                    let depth = depths[x - left];
                    let opaque = Part { x: x as u16, sample, triangle, depth, weight: 1.0 };
                    push_layers(&mut self.parts, layers, opaque);
                }
            }
        }
    }
}

impl Part {
    /// By pixel, triangle and sample.
    #[inline]
    fn place(&self) -> u64 {
        u64::from(self.x) << 40 | u64::from(self.triangle) << 8 | u64::from(self.sample)
    }
}

/// Each layer gets its opacity of what the nearer ones let through, which comes to the same as blending
/// from back to front.
#[inline]
fn push_layers(row: &mut Vec<Part>, near_to_far: &[Fragment], mut opaque: Part) {
    for layer in near_to_far {
        let weight = opaque.weight * layer.opacity();
        row.push(Part { triangle: layer.triangle(), depth: layer.depth(), weight, ..opaque });
        opaque.weight -= weight;
    }
    row.push(opaque);
}

fn for_each_row(rows: &mut [Row], work: &(dyn Fn(usize, &mut Row) + Sync)) {
    threads::for_each(rows.chunks_mut(LEAST_ROWS).enumerate(), |(band, rows)| {
        for (y, row) in (band * LEAST_ROWS..).zip(rows) {
            work(y, row);
        }
    });
}
