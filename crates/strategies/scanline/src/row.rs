//! One row of the image while it is being decided.

use hither_kit::Band;
use hither_stage::geometry::Projection;

use crate::segment::Sample;

/// A screen depth and a triangle for each column.
pub(crate) struct Row<'r>(Band<'r>);

impl<'r> Row<'r> {
    /// Clears a band of one row to the background, which everything hides.
    pub(crate) fn blank(mut band: Band<'r>) -> Self {
        band.clear();
        Self(band)
    }

    pub(crate) fn y(&self) -> i32 {
        self.0.rows().start
    }

    pub(crate) fn at(&self, column: u32) -> Sample {
        let (depth, triangle) = self.0.at(column as i32, self.y());
        Sample { depth, triangle }
    }

    pub(crate) fn write(&mut self, column: u32, sample: Sample) {
        self.0.write(column as i32, self.y(), sample.depth, sample.triangle);
    }

    pub(crate) fn finish(self, projection: &Projection) {
        self.0.finish(projection);
    }
}
