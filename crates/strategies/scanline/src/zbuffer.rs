//! The scanline z-buffer: a depth test at every sample, against a buffer of one row.

use std::fmt;
use std::ops::Range;

use hither_kit::{Maps, Work};
use hither_raster::TieBreaker;
use hither_stage::geometry::Scene;
use hither_stage::{Error, Frame, Pixels, Polygons, VisibilityStage, kind};

use crate::active::ActiveEdges;
use crate::row::Row;
use crate::sweep::{self, DEFAULT_BUDGET, OverBudget, Pausable, RowSolver};

/// A z-buffer that finishes one row before it starts the next. As a stage it gathers the rows into
/// an image; [`for_each_row`](Self::for_each_row) hands them over instead, and [`rows`](Self::rows)
/// lets the caller ask for them.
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

    /// Prepares a view, whose rows can then be asked for. Several views can so go down the image together.
    ///
    /// # Errors
    ///
    /// If a polygon lies beyond the guard band.
    pub fn rows(&self, frame: &Frame, polygons: &Polygons) -> Result<Rows, Error> {
        let sweep = Pausable::new::<DepthTest>(frame, polygons, self.budget)?;
        Ok(Rows { sweep, scene: frame.scene().clone(), maps: Maps::default() })
    }
}

/// One view of a [`ScanlineZBuffer`], which holds only the rows that were last asked for.
pub struct Rows {
    sweep: Pausable,
    scene: Scene,
    maps: Maps,
}

impl Rows {
    /// Those of some rows that are in the image, as an image of their own. Going down costs no more than one
    /// sweep; going back starts it again.
    ///
    /// # Errors
    ///
    /// If a row is over the budget.
    pub fn get(&mut self, rows: Range<u32>) -> Result<Pixels<'_>, Error> {
        self.sweep.decide_rows::<DepthTest>(&self.scene, rows, &mut self.maps)?;
        self.maps.pixels()
    }
}

impl fmt::Debug for Rows {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Rows").finish_non_exhaustive()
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
        active: &ActiveEdges,
        row: &mut Row,
        tie_breaker: &mut TieBreaker,
        mut budget: usize,
    ) -> Result<Work, OverBudget> {
        let mut work = Work::default();
        for segment in active.segments() {
            budget = budget.checked_sub(segment.columns().len()).ok_or(OverBudget)?;
            for column in segment.columns() {
                if let Some(sample) = segment.hiding(column, row.at(column), tie_breaker) {
                    row.write(column, sample);
                    work.samples_written += 1;
                }
            }
        }
        Ok(work)
    }
}
