//! The spanning algorithm. For each row:
//!
//! 1. Sort the active edges by the column at which they cross it.
//! 2. Go from left to right. Each edge flips its polygon's in-flag, so over the *span* from one
//!    edge to the next the same polygons are in.
//! 3. If none is in, the span is background. If one is, it shows. Otherwise compare their depths at
//!    both ends: depth is linear, so a polygon that is nearest at both is nearest throughout.
//! 4. If the ends disagree, two faces pass through each other. Split the span where they do.

use std::ops::Range;

use hither_raster::{Maps, TieBreaker, Work};
use hither_stage::{Error, Frame, Pixels, Polygons, VisibilityStage, kind};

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
    crossings: Vec<Crossing>,
    /// The in-flag of each segment's polygon.
    is_in: Vec<bool>,
    /// The segments whose flag is set, so that a span need not look at the others.
    inside: Vec<usize>,
    comparisons_left: usize,
}

/// Where an active edge crosses the row.
#[derive(Clone, Copy)]
struct Crossing {
    /// The first column to the right of the edge.
    column: u32,
    segment: u32,
}

impl RowSolver for Spanning {
    const NAME: &'static str = "scanline";

    fn solve(
        &mut self,
        segments: &[Segment],
        row: &mut Row,
        tie_breaker: &mut TieBreaker,
        budget: usize,
    ) -> Result<Work, OverBudget> {
        self.comparisons_left = budget;
        self.sort_crossings(segments);
        self.is_in.clear();
        self.is_in.resize(segments.len(), false);
        self.inside.clear();

        let mut work = Work::default();
        for next in 1..self.crossings.len() {
            let (left, right) = (self.crossings[next - 1], self.crossings[next]);
            self.flip(left.segment as usize);
            if left.column < right.column {
                self.inside.retain(|&segment| self.is_in[segment]);
                if !self.inside.is_empty() {
                    work = work
                        + self.draw_span(segments, left.column..right.column, row, tie_breaker)?;
                }
            }
        }
        Ok(work)
    }

    fn count(work: Work, frame: &mut Frame) {
        frame.count("samples written", work.samples_written);
        frame.count("splits", work.splits);
    }
}

impl Spanning {
    fn sort_crossings(&mut self, segments: &[Segment]) {
        self.crossings.clear();
        self.crossings.extend(segments.iter().zip(0..).flat_map(|(it, segment)| {
            [it.columns().start, it.columns().end].map(|column| Crossing { column, segment })
        }));
        self.crossings
            .sort_unstable_by_key(|it| u64::from(it.column) << 32 | u64::from(it.segment));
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
        let mut work = Work { samples_written: span.len(), splits: 0 };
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
