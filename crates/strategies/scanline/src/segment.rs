//! What one row sees of one polygon.

use std::ops::Range;

use hither_raster::{SnappedTriangle, Span, TieBreaker};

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
    /// The segment for a span of a shape, which must lie within the image.
    pub(crate) fn new(triangle: u32, shape: &SnappedTriangle, doubt: f32, span: &Span) -> Self {
        Self {
            triangle,
            columns: span.columns().start as u32..span.columns().end as u32,
            first_depth: span.first_depth(),
            depth_step: span.depth_step(),
            nearest: shape.nearest(),
            farthest: shape.farthest(),
            doubt,
        }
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
