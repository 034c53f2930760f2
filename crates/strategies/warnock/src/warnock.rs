//! The stage, which deals the image out to the threads in bands.

use std::ops::Range;

use hither_kit::{Maps, Work, threads};
use hither_raster::{OutOfRange, Rect, SnappedTriangle, TieBreaker};
use hither_stage::{Error, Frame, Pixels, Polygon, Polygons, VisibilityStage, kind};

use crate::candidate::Candidate;
use crate::subdivision::{self, OverBudget};

const NAME: &str = "warnock";

/// The rows that a thread takes at a time. It is fixed, so that the areas, and with them the
/// counters and the budget, do not depend on the number of threads.
const BAND: usize = 32;

/// Enough for ten million small triangles in one band.
const DEFAULT_BUDGET: usize = 1 << 29;

/// Warnock's area subdivision. It writes each visible sample once.
///
/// It counts `samples written`, and as `splits` the areas that it divided.
#[derive(Clone, Debug)]
pub struct Warnock {
    budget: usize,
    maps: Maps,
}

impl Default for Warnock {
    fn default() -> Self {
        Self { budget: DEFAULT_BUDGET, maps: Maps::default() }
    }
}

impl Warnock {
    /// Fails if any band of 32 rows needs more tests of a polygon against an area than this. The
    /// default is 2²⁹.
    #[must_use]
    pub fn with_step_budget(self, tests_per_band: usize) -> Self {
        Self { budget: tests_per_band, ..self }
    }
}

impl VisibilityStage for Warnock {
    type Input = kind::Polygons;
    type Output = kind::Pixels;

    fn name(&self) -> &'static str {
        NAME
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        polygons: Polygons<'f>,
    ) -> Result<Pixels<'f>, Error> {
        let (projection, polygons, budget) =
            (*frame.projection(), polygons.as_slice(), frame.budget().scale(self.budget));
        let scene = frame.scene();
        let image = self.maps.fit(frame)?;
        let rows = threads::try_tabulate(polygons.len(), 256, |it| rows_of(&polygons[it]));
        let rows = rows.map_err(out_of_range)?;

        let works = threads::try_map(image.split(BAND), |mut band| {
            let candidates =
                candidates_in(&Rect::of_band(&band), polygons, &rows).map_err(out_of_range)?;
            band.clear();
            let work = subdivision::draw(
                &mut band,
                &candidates,
                TieBreaker::new(scene, &projection),
                budget,
            );
            band.finish(&projection);
            work.map_err(|OverBudget| over_budget(budget))
        });
        let work: Work = works?.into_iter().sum();

        work.record(frame);
        self.maps.pixels()
    }
}

/// The rows in which a polygon may cover samples.
fn rows_of(polygon: &Polygon) -> Result<Range<i32>, OutOfRange> {
    let mut bounds = Rect::new(0..0, 0..0);
    for shape in SnappedTriangle::fan(polygon.vertices()) {
        bounds = bounds.union(&shape?.bounds());
    }
    Ok(if bounds.is_empty() { 0..0 } else { bounds.rows() })
}

/// Each band looks through all the polygons' rows. Sorting polygons into bins would be a little
/// quicker, but tall ones would then take memory for every band at once.
fn candidates_in(
    band: &Rect,
    polygons: &[Polygon],
    rows: &[Range<i32>],
) -> Result<Vec<Candidate>, OutOfRange> {
    let Range { start: top, end: bottom } = band.rows();
    let met = polygons.iter().zip(rows).filter(|(_, rows)| rows.start < bottom && top < rows.end);
    let mut candidates = Vec::with_capacity(met.clone().count());
    for (polygon, _) in met {
        Candidate::push_fan(polygon, band, &mut candidates)?;
    }
    Ok(candidates)
}

fn out_of_range(cause: OutOfRange) -> Error {
    Error::in_stage(NAME, cause)
}

fn over_budget(budget: usize) -> Error {
    let message = format!(
        "a band of {BAND} rows needs more than the budget of {budget} tests of a polygon against \
         an area; raise the budget, or use `zbuffer`, which subdivides nothing"
    );
    Error::over_budget(NAME, message)
}
