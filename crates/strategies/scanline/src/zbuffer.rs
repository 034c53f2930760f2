//! The scanline z-buffer: a depth test at every sample, against a buffer of one row.

use hither_raster::{Maps, Work};
use hither_stage::{Error, Frame, Pixels, Polygons, VisibilityStage, kind};

use crate::row::Row;
use crate::segment::Segment;
use crate::sweep::{self, DEFAULT_BUDGET, OverBudget, RowSolver};

/// A z-buffer that finishes one row before it starts the next. As a stage it gathers the rows into
/// an image; [`for_each_row`](Self::for_each_row) hands them over instead.
///
/// It counts as `samples written` those that passed the depth test.
#[derive(Clone, Debug)]
pub struct ScanlineZBuffer {
    budget: usize,
    maps: Maps,
}

impl Default for ScanlineZBuffer {
    fn default() -> Self {
        Self { budget: DEFAULT_BUDGET, maps: Maps::default() }
    }
}

impl ScanlineZBuffer {
    /// Fails if any one row needs more depth comparisons than this. The default is 2²⁵.
    #[must_use]
    pub fn with_step_budget(self, comparisons_per_row: usize) -> Self {
        Self { budget: comparisons_per_row, ..self }
    }

    /// Gives `visit` each row's number and its pixels, as an image one pixel high. The rows come
    /// from the top, on the calling thread. However high the image is, only 16 rows for each of
    /// rayon's threads are in memory at once.
    ///
    /// # Errors
    ///
    /// If a polygon lies beyond the guard band, if a row is over the budget, or with the first
    /// error from `visit`. No further row is visited.
    pub fn for_each_row<E: From<Error>>(
        &self,
        frame: &mut Frame,
        polygons: &Polygons,
        visit: impl FnMut(u32, Pixels) -> Result<(), E>,
    ) -> Result<(), E> {
        sweep::by_rows::<DepthTest, E>(frame, polygons, self.budget, visit)
    }
}

impl VisibilityStage for ScanlineZBuffer {
    type Input = kind::Polygons;
    type Output = kind::Pixels;

    fn name(&self) -> &'static str {
        DepthTest::NAME
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        polygons: Polygons<'f>,
    ) -> Result<Pixels<'f>, Error> {
        sweep::into_maps::<DepthTest>(frame, &polygons, self.budget, &mut self.maps)
    }
}

#[derive(Default)]
struct DepthTest;

impl RowSolver for DepthTest {
    const NAME: &'static str = "scanline-zbuffer";

    fn solve(
        &mut self,
        segments: &[Segment],
        row: &mut Row,
        mut budget: usize,
    ) -> Result<Work, OverBudget> {
        let mut work = Work::default();
        for segment in segments {
            budget = budget.checked_sub(segment.columns().len()).ok_or(OverBudget)?;
            for column in segment.columns() {
                let sample = segment.at(column);
                if sample.hides(row.at(column)) {
                    row.write(column, sample);
                    work.samples_written += 1;
                }
            }
        }
        Ok(work)
    }
}
