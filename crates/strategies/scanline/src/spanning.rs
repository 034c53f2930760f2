//! The spanning algorithm. For each row:
//!
//! 1. Step the active edges down to it, and mend their order by the column at which they cross it.
//! 2. Go from left to right. Each edge flips its polygon's in-flag, so over the *span* from one
//!    edge to the next the same polygons are in.
//! 3. If none is in, the span is background. If one is, it shows. Otherwise compare their depths at
//!    both ends: depth is linear, so a polygon that is nearest at both is nearest throughout.
//! 4. If the ends disagree, two faces pass through each other. Split the span where they do.

use std::ops::Range;

use hither_kit::{Maps, Work};
use hither_raster::TieBreaker;
use hither_stage::{Error, Frame, Pixels, Polygons, VisibilityStage, kind};

use crate::active::ActiveEdges;
use crate::crossings::Crossings;
use crate::row::Row;
use crate::segment::Segment;
use crate::sweep::{self, DEFAULT_BUDGET, OverBudget, RowSolver};

/// The spanning scanline algorithm. It compares depths only at the ends of spans, and writes each
/// visible sample once.
///
/// It counts `samples written`, and as `splits` the places where it cut a span because the nearest
/// face changed between two edges.
#[derive(Clone, Debug)]
pub struct Scanline {
    budget: usize,
    maps: Maps,
}

impl Default for Scanline {
    fn default() -> Self {
        Self { budget: DEFAULT_BUDGET, maps: Maps::default() }
    }
}

impl Scanline {
    /// Fails if any one row needs more depth comparisons than this. The default is 2²⁵.
    #[must_use]
    pub fn with_step_budget(self, comparisons_per_row: usize) -> Self {
        Self { budget: comparisons_per_row, ..self }
    }
}

impl VisibilityStage for Scanline {
    type Input = kind::Polygons;
    type Output = kind::Pixels;

    fn name(&self) -> &'static str {
        Spanning::NAME
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        polygons: Polygons<'f>,
    ) -> Result<Pixels<'f>, Error> {
        sweep::into_maps::<Spanning>(frame, &polygons, self.budget, &mut self.maps)
    }
}

#[derive(Default)]
struct Spanning {
    crossings: Crossings,
    polygons: InFlags,
}

/// Which polygons the current span is in.
#[derive(Default)]
struct InFlags {
    /// For each segment.
    is_in: Vec<bool>,
    /// The segments whose flag is set, so that a span need not look at the others.
    inside: Vec<usize>,
    comparisons_left: usize,
}

impl RowSolver for Spanning {
    const NAME: &'static str = "scanline";

    fn solve(
        &mut self,
        active: &ActiveEdges,
        row: &mut Row,
        tie_breaker: &mut TieBreaker,
        budget: usize,
    ) -> Result<Work, OverBudget> {
        let Self { crossings, polygons } = self;
        let segments = active.segments();
        polygons.start_row(segments.len(), budget);

        let mut work = Work::default();
        let mut span_start = 0;
        for crossing in crossings.follow(active) {
            let span = span_start..crossing.column;
            if !span.is_empty() && polygons.are_any_in() {
                work = work + polygons.draw_span(segments, span, row, tie_breaker)?;
            }
            polygons.flip(crossing.segment as usize);
            span_start = crossing.column;
        }
        Ok(work)
    }

    fn count(work: Work, frame: &mut Frame) {
        work.record(frame);
    }
}

impl InFlags {
    fn start_row(&mut self, segment_count: usize, budget: usize) {
        self.is_in.clear();
        self.is_in.resize(segment_count, false);
        self.inside.clear();
        self.comparisons_left = budget;
    }

    /// It also drops from the list those that have been left.
    fn are_any_in(&mut self) -> bool {
        self.inside.retain(|&segment| self.is_in[segment]);
        !self.inside.is_empty()
    }

    fn flip(&mut self, segment: usize) {
        self.is_in[segment] = !self.is_in[segment];
        if self.is_in[segment] {
            self.inside.push(segment);
        }
    }

    /// Draws a span over which at least one polygon is in.
    fn draw_span(
        &mut self,
        segments: &[Segment],
        mut span: Range<u32>,
        row: &mut Row,
        tie_breaker: &mut TieBreaker,
    ) -> Result<Work, OverBudget> {
        let mut work = Work::samples(span.len());
        while !span.is_empty() {
            let front = self.nearest(segments, span.start, tie_breaker)?;
            let mut last = span.end - 1;
            while last > span.start {
                let rival = self.nearest(segments, last, tie_breaker)?;
                if rival == front {
                    break;
                }
                last = last_in_front(
                    &segments[front],
                    &segments[rival],
                    span.start..last,
                    tie_breaker,
                );
            }
            let shown = span.start..last + 1;
            span.start = shown.end;
            for column in shown {
                row.write(column, segments[front].at(column));
            }
            work.splits += usize::from(!span.is_empty());
        }
        Ok(work)
    }

    /// Which of the segments that are in is nearest at a column.
    fn nearest(
        &mut self,
        segments: &[Segment],
        column: u32,
        tie_breaker: &mut TieBreaker,
    ) -> Result<usize, OverBudget> {
        let (first, others) = (self.inside[0], &self.inside[1..]);
        self.comparisons_left =
            self.comparisons_left.checked_sub(others.len()).ok_or(OverBudget)?;
        let mut nearest = (first, segments[first].at(column));
        for &other in others {
            if let Some(sample) = segments[other].hiding(column, nearest.1, tie_breaker) {
                nearest = (other, sample);
            }
        }
        Ok(nearest.0)
    }
}

/// The last of the columns before `rival` passes through `front`, given that `front` shows at the
/// first of them. Bisection asks the very question that decides a sample, so it needs no tolerance;
/// solving for the intersection would divide by almost nothing where faces are almost coplanar.
fn last_in_front(
    front: &Segment,
    rival: &Segment,
    mut columns: Range<u32>,
    tie_breaker: &mut TieBreaker,
) -> u32 {
    while columns.len() > 1 {
        let middle = columns.start.midpoint(columns.end);
        if rival.hiding(middle, front.at(middle), tie_breaker).is_some() {
            columns.end = middle;
        } else {
            columns.start = middle;
        }
    }
    columns.start
}
