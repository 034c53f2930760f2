//! The sweep down the image, which both algorithms share. They differ in how they decide a row.
//!
//! The rows are dealt out to the threads in bands. Each band starts from a copy of the active edges
//! at its top, so it does exactly what a single sweep would have done there.

use std::ops::Range;

use hither_raster::{Band, Maps, TieBreaker, Work};
use hither_stage::geometry::threads::{self, prelude::*};
use hither_stage::geometry::{Projection, Scene};
use hither_stage::{Error, Frame, Pixels, Polygons};

use crate::row::Row;
use crate::segment::Segment;
use crate::tables::{ActiveEdges, Bookmark, Tables};

/// The rows that a thread takes at a time.
const BAND: usize = 16;

/// Enough for 500 layers across the widest image.
pub(crate) const DEFAULT_BUDGET: usize = 1 << 25;

/// A way to decide what one row shows. Its value is working memory, reused from row to row.
pub(crate) trait RowSolver: Default {
    /// The name of the stage.
    const NAME: &'static str;

    /// Writes the nearest segment's sample at each column of a blank row, and looks at no more than
    /// `budget` depths to find them.
    fn solve(
        &mut self,
        segments: &[Segment],
        row: &mut Row,
        tie_breaker: &mut TieBreaker,
        budget: usize,
    ) -> Result<Work, OverBudget>;

    /// Adds the work to the frame's counters.
    fn count(work: Work, frame: &mut Frame) {
        frame.count("samples written", work.samples_written);
    }
}

/// A row needs more depth comparisons than it may have.
pub(crate) struct OverBudget;

/// Sweeps the whole image into `maps`.
pub(crate) fn into_maps<'m, Solver: RowSolver>(
    frame: &mut Frame,
    polygons: &Polygons,
    budget: usize,
    maps: &'m mut Maps,
) -> Result<Pixels<'m>, Error> {
    let image = maps.fit(frame)?;
    let work =
        Pausable::new::<Solver>(frame, polygons, budget)?.decide::<Solver>(frame.scene(), image)?;
    Solver::count(work, frame);
    maps.pixels()
}

/// Sweeps the image a band for each thread at a time, and hands over the rows in order.
pub(crate) fn by_rows<Solver: RowSolver, E: From<Error>>(
    frame: &mut Frame,
    polygons: &Polygons,
    budget: usize,
    mut visit: impl FnMut(u32, Pixels) -> Result<(), E>,
) -> Result<(), E> {
    let (width, height) = frame.projection().size();
    let (mut sweep, mut maps) =
        (Pausable::new::<Solver>(frame, polygons, budget)?, Maps::default());
    let batch = BAND * threads::current_num_threads();

    for top in (0..height).step_by(batch) {
        let rows = top..height.min(top + batch as u32);
        Solver::count(sweep.decide_rows::<Solver>(frame.scene(), rows.clone(), &mut maps)?, frame);
        let (pixels, length) = (maps.pixels()?, width as usize);
        let finished = pixels.depths().chunks(length).zip(pixels.triangles().chunks(length));
        for (y, (depths, triangles)) in rows.zip(finished) {
            visit(y, Pixels::new((width, 1), depths, triangles)?)?;
        }
    }
    Ok(())
}

/// A sweep that owns its tables, and stops after any row.
pub(crate) struct Pausable {
    tables: Tables,
    bookmark: Bookmark,
    projection: Projection,
    budget: usize,
}

impl Pausable {
    pub(crate) fn new<Solver: RowSolver>(
        frame: &Frame,
        polygons: &Polygons,
        budget: usize,
    ) -> Result<Self, Error> {
        let projection = *frame.projection();
        let tables = Tables::new(polygons, projection.size())
            .map_err(|it| Error::in_stage(Solver::NAME, it))?;
        Ok(Self { tables, bookmark: Bookmark::default(), projection, budget })
    }

    /// Makes `maps` hold those of some rows that are in the image.
    pub(crate) fn decide_rows<Solver: RowSolver>(
        &mut self,
        scene: &Scene,
        rows: Range<u32>,
        maps: &mut Maps,
    ) -> Result<Work, Error> {
        let (width, height) = self.projection.size();
        let end = rows.end.min(height);
        self.decide::<Solver>(scene, maps.fit_rows(width, rows.start.min(end)..end))
    }

    /// For rows that it has passed, it starts again from the top.
    fn decide<Solver: RowSolver>(&mut self, scene: &Scene, rows: Band) -> Result<Work, Error> {
        let mut bookmark = std::mem::take(&mut self.bookmark);
        if (rows.area().rows().start as u32) < bookmark.next_row {
            bookmark = Bookmark::default();
        }
        let edges = self.tables.resume(bookmark);
        let mut sweep = Sweep { edges, scene, projection: self.projection, budget: self.budget };
        let work = sweep.next_rows::<Solver>(rows);
        self.bookmark = sweep.edges.into_bookmark();
        work
    }
}

/// A place on the way down the image.
#[derive(Clone)]
struct Sweep<'t> {
    edges: ActiveEdges<'t>,
    scene: &'t Scene,
    projection: Projection,
    budget: usize,
}

impl Sweep<'_> {
    /// Decides some rows below those that it has passed, on all threads.
    fn next_rows<Solver: RowSolver>(&mut self, rows: Band) -> Result<Work, Error> {
        let budget = self.budget;
        let bands = rows.split(BAND).map(|band| {
            self.edges.move_down_to(band.area().rows().start);
            (self.clone(), band)
        });
        bands
            .par_bridge()
            .map(|(sweep, band)| sweep.band::<Solver>(band))
            .try_reduce_with(|a, b| Ok(a + b))
            .unwrap_or(Ok(Work::default()))
            .map_err(|OverBudget| {
                let message = format!(
                    "a row needs more than the budget of {budget} depth comparisons; raise the \
                     budget, or use `zbuffer`, which skips what is hidden"
                );
                Error::in_stage(Solver::NAME, message)
            })
    }

    /// Decides the rows of a band, one after another.
    fn band<Solver: RowSolver>(mut self, band: Band) -> Result<Work, OverBudget> {
        let (mut solver, mut segments, mut work) = (Solver::default(), Vec::new(), Work::default());
        let mut tie_breaker = TieBreaker::new(self.scene, &self.projection);
        for mut row in band.split(1).map(Row::blank) {
            self.edges.move_down_to(row.y());
            self.edges.cut_segments(&mut segments);
            work = work + solver.solve(&segments, &mut row, &mut tie_breaker, self.budget)?;
            row.finish(&self.projection);
        }
        Ok(work)
    }
}
