//! The parts of a band of rows: those that were recorded, and those of deferred fragments.

use std::ops::Range;

use hither_raster::{LayerSweep, Layers};
use hither_stage::Pixels;

use super::{Part, Sampled, push_layers};

/// It goes through its rows once, from the top. They count from the first of the [`Sampled`].
pub(crate) struct Reader<'r> {
    sampled: Sampled<'r>,
    glazings: Vec<Glazing<'r>>,
    pixel: Vec<Part>,
}

/// The deferred fragments of one sample.
struct Glazing<'r> {
    sample: u8,
    layers: &'r Layers<'r>,
    sweep: LayerSweep<'r>,
    /// Those of the current row in which there may be any.
    columns: Range<u32>,
}

impl<'r> Reader<'r> {
    pub(crate) fn new(sampled: &Sampled<'r>, rows: Range<usize>) -> Self {
        let top = sampled.parts.top;
        let translucent = (0..).zip(sampled.layers).filter(|(_, it)| it.may_be_translucent());
        let glazings = translucent.map(|(sample, layers)| {
            let sweep = layers.sweep(top + rows.start as u32..top + rows.end as u32);
            Glazing { sample, layers, sweep, columns: 0..0 }
        });
        Self { sampled: *sampled, glazings: glazings.collect(), pixel: Vec::new() }
    }

    /// Visits the parts of each pixel in a row that has any: from the left, and in the order of their
    /// triangles and samples.
    pub(crate) fn for_each_pixel(&mut self, y: usize, visit: impl FnMut(&[Part])) {
        self.visit_row(y, |pixel| pixel.sort_by_key(Part::place), visit);
    }

    /// Visits a row's parts in no fixed order, which spares the sorting.
    pub(crate) fn for_each_part(&mut self, y: usize, mut visit: impl FnMut(&Part)) {
        self.visit_row(y, |_| (), |pixel| pixel.iter().for_each(&mut visit));
    }

    fn visit_row(&mut self, y: usize, sort: impl Fn(&mut [Part]), mut visit: impl FnMut(&[Part])) {
        let (mut first, mut end) = (u32::MAX, 0);
        for glazing in &mut self.glazings {
            glazing.move_to_row(self.sampled.parts.top + y as u32);
            if !glazing.columns.is_empty() {
                (first, end) = (first.min(glazing.columns.start), end.max(glazing.columns.end));
            }
        }

        let mut recorded = self.sampled.parts.rows[y].parts.chunk_by(|a, b| a.x == b.x).peekable();
        while let Some(pixel) = recorded.next_if(|pixel| u32::from(pixel[0].x) < first) {
            visit(pixel);
        }
        for x in first..end {
            self.pixel.clear();
            self.pixel.extend(recorded.next_if(|pixel| u32::from(pixel[0].x) == x).unwrap_or(&[]));
            for glazing in self.glazings.iter_mut().filter(|it| it.columns.contains(&x)) {
                glazing.push_parts(&self.sampled, (x, y), &mut self.pixel);
            }
            if !self.pixel.is_empty() {
                sort(&mut self.pixel);
                visit(&self.pixel);
            }
        }
        recorded.for_each(visit);
    }
}

impl Glazing<'_> {
    fn move_to_row(&mut self, y: u32) {
        self.columns = self.layers.columns(y);
        self.sweep.move_to_row(y);
    }

    #[inline]
    fn push_parts(&mut self, sampled: &Sampled, (x, y): (u32, usize), parts: &mut Vec<Part>) {
        let behind = sampled.parts.rows[y].backdrops[usize::from(self.sample)].at(x);
        let fragments = self.sweep.fragments_at(x, behind.map(|(_, depth)| depth));
        let (triangle, depth) = behind.unwrap_or((Pixels::NOTHING, 0.0));
        let centre =
            sampled.centres.triangles()[y * sampled.centres.size().0 as usize + x as usize];
        if triangle != centre || !fragments.is_empty() {
            let opaque = Part { x: x as u16, sample: self.sample, triangle, depth, weight: 1.0 };
            push_layers(parts, fragments, opaque);
        }
    }
}
