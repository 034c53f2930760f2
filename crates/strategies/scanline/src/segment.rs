//! What one row sees of one polygon.

use std::ops::Range;

use hither_raster::{TieBreaker, TriangleSetup};
use hither_stage::geometry::glam::IVec2;

use crate::tables::Entry;

/// The samples between a polygon's two active edges. Screen depth is linear along it.
pub(crate) struct Segment {
    triangle: u32,
    columns: Range<u32>,
    first_depth: f64,
    depth_step: f64,
    nearest: f32,
    farthest: f32,
    /// How far in depth the samples of a coincident face can be from its own.
    doubt: f32,
}

/// A polygon's claim to a pixel.
#[derive(Clone, Copy)]
pub(crate) struct Sample {
    /// The screen depth.
    pub(crate) depth: f32,
    pub(crate) triangle: u32,
}

impl Segment {
    /// A polygon's segment, as yet in no row.
    pub(crate) fn new(entry: &Entry, setup: &TriangleSetup) -> Self {
        Self {
            triangle: entry.triangle,
            columns: 0..0,
            first_depth: 0.0,
            depth_step: setup.slope().x,
            nearest: entry.shape.nearest(),
            farthest: entry.shape.farthest(),
            doubt: setup.doubt(),
        }
    }

    /// Makes it span some columns of the image. Its first depth is not stepped, since that would drift.
    #[inline]
    pub(crate) fn move_to(&mut self, row: i32, columns: Range<i32>, setup: &TriangleSetup) {
        self.first_depth = setup.depth_at(IVec2::new(columns.start, row));
        self.columns = columns.start as u32..columns.end as u32;
    }

    pub(crate) fn columns(&self) -> Range<u32> {
        self.columns.clone()
    }

    /// The sample at one of its columns. Rounding never takes it out of the polygon's depths.
    pub(crate) fn at(&self, column: u32) -> Sample {
        let steps = f64::from(column - self.columns.start);
        let depth = (self.first_depth + self.depth_step * steps) as f32;
        let depth = if depth > self.nearest { depth } else { self.nearest };
        let depth = if depth < self.farthest { depth } else { self.farthest };
        Sample { depth, triangle: self.triangle }
    }

    /// Its sample at one of its columns, if that shows in place of the other.
    #[inline]
    pub(crate) fn hiding(
        &self,
        column: u32,
        other: Sample,
        tie_breaker: &mut TieBreaker,
    ) -> Option<Sample> {
        let own = self.at(column);
        let hides =
            tie_breaker.hides((own.depth, own.triangle), (other.depth, other.triangle), self.doubt);
        hides.then_some(own)
    }
}
