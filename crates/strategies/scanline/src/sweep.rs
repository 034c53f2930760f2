//! The sweep down the image, which both algorithms share. They differ in how they decide a row.
//!
//! The rows are dealt out to the threads in bands. Each band enters the edges that cross its top, and
//! steps them down from there. Stepping is exact, so it does just what a single sweep would have done.

use std::ops::Range;

use hither_kit::{Band, Maps, Work, threads};
use hither_raster::TieBreaker;
use hither_stage::geometry::{Projection, Scene};
use hither_stage::{Error, Frame, Pixels, Polygons, counter};

use crate::active::ActiveEdges;
use crate::row::Row;
use crate::tables::{Bookmark, Tables};

/// The rows that a thread takes at a time.
const BAND: usize = 16;

/// Enough for 500 layers across the widest image.
pub(crate) const DEFAULT_BUDGET: usize = 1 << 25;

/// A way to decide what one row shows. One value decides the rows of one band, from the top.
pub(crate) trait RowSolver: Default {
    /// The name of the stage.
    const NAME: &'static str;

    /// Writes the nearest segment's sample at each column of a blank row, and looks at no more than
    /// `budget` depths to find them.
    fn solve(
        &mut self,
        active: &ActiveEdges,
        row: &mut Row,
        tie_breaker: &mut TieBreaker,
        budget: usize,
    ) -> Result<Work, OverBudget>;

    /// Adds the work to the frame's counters.
    fn count(work: Work, frame: &mut Frame) {
        frame.count(counter::SAMPLES_WRITTEN, work.samples_written);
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
    let batch = BAND * threads::count();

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
        let budget = frame.budget().scale(budget);
        Ok(Self { tables, bookmark: Bookmark::default(), projection, budget })
    }

    /// Makes `maps` hold those of some rows that are in the image.
    pub(crate) fn decide_rows<Solver: RowSolver>(
        &mut self,
        scene: &Scene,
        rows: Range<u32>,
        maps: &mut Maps,
    ) -> Result<Work, Error> {
        let rows = maps.fit_rows(&self.projection, rows);
        self.decide::<Solver>(scene, rows)
    }

    /// Decides some rows on all threads. For rows that it has passed, it starts again from the top.
    fn decide<Solver: RowSolver>(&mut self, scene: &Scene, rows: Band) -> Result<Work, Error> {
        let Self { ref tables, ref mut bookmark, ref projection, budget } = *self;
        if rows.rows().start < bookmark.next_row {
            *bookmark = Bookmark::default();
        }
        let sweep = Sweep { tables, scene, projection, budget };
        let bands = rows.split(BAND).map(|band| {
            tables.skip_to(bookmark, band.rows().start);
            (bookmark.clone(), band)
        });
        threads::try_map(bands, |(top, band)| sweep.band::<Solver>(&top, band))
            .map(|works| works.into_iter().sum())
            .map_err(|OverBudget| {
                let message = format!(
                    "a row needs more than the budget of {budget} depth comparisons; raise the \
                     budget, or use `zbuffer`, which skips what is hidden"
                );
                Error::over_budget(Solver::NAME, message)
            })
    }
}

/// What the bands share.
struct Sweep<'t> {
    tables: &'t Tables,
    scene: &'t Scene,
    projection: &'t Projection,
    budget: usize,
}

impl Sweep<'_> {
    /// Decides the rows of a band, one after another.
    fn band<Solver: RowSolver>(&self, top: &Bookmark, band: Band) -> Result<Work, OverBudget> {
        let mut active = ActiveEdges::new(band.columns().end);
        let mut solver = Solver::default();
        let mut tie_breaker = TieBreaker::new(self.scene, self.projection);
        let mut work = Work::default();
        for mut row in band.split(1).map(Row::blank) {
            if row.y() == top.next_row {
                active.join(row.y(), self.tables.unfinished(top));
            } else {
                active.step_to(row.y());
            }
            active.join(row.y(), self.tables.starting_in(row.y()));
            work = work + solver.solve(&active, &mut row, &mut tie_breaker, self.budget)?;
            row.finish(self.projection);
        }
        Ok(work)
    }
}
