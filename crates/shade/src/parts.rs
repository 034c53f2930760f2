//! What a pixel shows besides the triangle at its centre.
//!
//! Anti-aliasing and transparency both make a pixel a weighted sum of triangles. Most pixels have only
//! one, so a sample is recorded only if it has fragments, or another triangle than the centre.

use hither_stage::geometry::glam::Vec2;
use hither_stage::geometry::threads::prelude::*;
use hither_stage::{Fragment, Pixels};

/// Fewer rows than this are not worth handing to another thread.
const LEAST_ROWS: usize = 16;

/// So many pixels are compared at once, and mostly found to be like their centres.
const STRETCH: usize = 32;

#[derive(Clone, Debug, Default)]
pub(crate) struct Parts {
    /// Where each sample lies from its pixel's centre. There are at most 32.
    offsets: Vec<Vec2>,
    rows: Vec<Vec<Part>>,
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
    /// Forgets the last view, and keeps its memory.
    pub(crate) fn start(&mut self, height: u32) {
        self.offsets.clear();
        self.rows.resize(height as usize, Vec::new());
        self.rows.iter_mut().for_each(Vec::clear);
    }

    /// Adds a sample of every pixel. Both sets of pixels have the size of the view.
    pub(crate) fn add(&mut self, offset: Vec2, samples: &Pixels, centres: &Pixels) {
        let (sample, width) = (self.offsets.len() as u8, samples.size().0 as usize);
        self.offsets.push(offset);
        if samples.fragments().is_empty() && std::ptr::eq(samples.triangles(), centres.triangles())
        {
            return;
        }
        self.rows.par_iter_mut().enumerate().with_min_len(LEAST_ROWS).for_each(|(y, row)| {
            let in_image = y * width..(y + 1) * width;
            let (triangles, depths) =
                (&samples.triangles()[in_image.clone()], &samples.depths()[in_image.clone()]);
            let (centres, mut fragments) =
                (&centres.triangles()[in_image], samples.fragments_in_row(y as u32));
            for (first, (own, centres)) in
                (0..).step_by(STRETCH).zip(triangles.chunks(STRETCH).zip(centres.chunks(STRETCH)))
            {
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
                        push_layers(
                            row,
                            layers,
                            Part { x: x as u16, sample, triangle, depth: depths[x], weight: 1.0 },
                        );
                    }
                }
            }
        });
    }

    /// Puts each row in the order of its pixels, and a pixel's parts in that of their triangles.
    pub(crate) fn finish(&mut self) {
        if self.rows.iter().any(|row| !row.is_empty()) {
            let key = |it: &Part| {
                u64::from(it.x) << 40 | u64::from(it.triangle) << 8 | u64::from(it.sample)
            };
            self.rows.par_iter_mut().for_each(|row| row.sort_by_key(key));
        }
    }

    pub(crate) fn offsets(&self) -> &[Vec2] {
        &self.offsets
    }

    pub(crate) fn row(&self, y: usize) -> &[Part] {
        &self.rows[y]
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
