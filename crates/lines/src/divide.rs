//! From what a strategy says of each edge to lines.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use hither_kit::threads;
use hither_stage::bumpalo::collections::Vec as ArenaVec;
use hither_stage::{Cover, Frame, Line, Lines};

use crate::{Edge, Edges, Error, Remainder};

/// The lines that one thread divides at a time.
const BATCH: usize = 64;

/// A stretch that is fewer tolerances long than this takes the cover of its neighbour. An edge that
/// goes behind a face has to get clearly behind it first, and would leave a dot.
const SHORTEST_STRETCH: f64 = 20.0;

/// What covers one edge, stretch by stretch. Until told otherwise, all of it is visible.
#[derive(Debug, Default)]
pub struct Covers {
    /// The share of the way at which each starts, in order and from 0.
    stretches: Vec<(f64, Cover)>,
    counters: Vec<(&'static str, usize)>,
}

type Decide<'d> = &'d (dyn Fn(Edge, &mut Covers) + Sync);

/// What a thread has made of some edges. Stretches take a quarter of the memory of the lines, which are made only
/// once, in place.
#[derive(Default)]
struct Batch {
    stretches: Vec<(f64, Cover)>,
    /// How many of those each edge has.
    counts: Vec<u32>,
    counters: Vec<(&'static str, usize)>,
}

impl Covers {
    /// Gives the edge this cover from a share of the way to its end. Go from its start to its end: a share that
    /// is less than the one before counts as equal to it.
    #[inline]
    pub fn set_from(&mut self, share: f64, cover: Cover) {
        if self.stretches.is_empty() && share > 0.0 {
            self.stretches.push((0.0, Cover::Visible));
        }
        let least = self.stretches.last().map_or(0.0, |last| last.0);
        self.stretches.push((share.max(least).min(1.0), cover));
    }

    /// Hides all of the edge but this.
    #[inline]
    pub fn hide_all_but(&mut self, visible: &Remainder) {
        self.stretches.clear();
        if visible.stretches().first().is_none_or(|first| first.start > 0.0) {
            self.stretches.push((0.0, Cover::Hidden));
        }
        for stretch in visible.stretches() {
            self.stretches.push((stretch.start, Cover::Visible));
            self.stretches.extend((stretch.end < 1.0).then_some((stretch.end, Cover::Hidden)));
        }
    }

    /// Adds to one of the frame's [counters](Frame::count).
    #[inline]
    pub fn count(&mut self, counter: &'static str, amount: usize) {
        match self.counters.iter_mut().find(|known| known.0 == counter) {
            Some(known) => known.1 += amount,
            None => self.counters.push((counter, amount)),
        }
    }

    /// Replaces the stretches by those of an edge that are long enough.
    fn decide(&mut self, edge: Edge, decide: Decide) {
        let [from, to] = edge.line().ends();
        let length = (to - from).truncate().length();
        self.stretches.clear();
        // Seen end-on, an edge is a point.
        if length <= edge.tolerance() {
            return;
        }
        decide(edge, self);
        if self.stretches.is_empty() {
            self.stretches.push((0.0, Cover::Visible));
        }
        absorb_short(&mut self.stretches, SHORTEST_STRETCH * edge.tolerance() / length);
    }
}

impl<'f> Edges<'f> {
    /// Divides each edge into visible and hidden pieces, on all threads. `decide` says what covers an edge, and may
    /// be asked twice. A stretch that is shorter than twenty tolerances goes with its neighbour.
    ///
    /// # Errors
    ///
    /// If there are more than `most_pieces`. [`Error::in_stage`] makes a stage's error of that.
    pub fn divide(
        &self,
        frame: &mut Frame<'f>,
        most_pieces: usize,
        decide: impl Fn(Edge, &mut Covers) + Sync,
    ) -> Result<Lines<'f>, Error> {
        self.divide_by(frame, most_pieces, &decide)
    }

    fn divide_by(
        &self,
        frame: &mut Frame<'f>,
        most_pieces: usize,
        decide: Decide,
    ) -> Result<Lines<'f>, Error> {
        let count_pieces = |edge: Edge| {
            let mut covers = Covers::default();
            covers.decide(edge, decide);
            covers.stretches.len()
        };
        if self.far_exceed(most_pieces, count_pieces) {
            return Err(Error::TooManyPieces(most_pieces));
        }

        let total = AtomicUsize::new(0);
        let decide_batch = |batch: usize| {
            if total.load(Relaxed) > most_pieces {
                return Batch::default();
            }
            let batch = self.decide_batch(batch * BATCH, decide);
            total.fetch_add(batch.stretches.len(), Relaxed);
            batch
        };
        let batches = threads::map(0..self.lines.len().div_ceil(BATCH), decide_batch);
        let total = total.into_inner();
        if total > most_pieces {
            return Err(Error::TooManyPieces(most_pieces));
        }

        let mut pieces = ArenaVec::with_capacity_in(total, frame.arena());
        for (lines, batch) in self.lines.chunks(BATCH).zip(batches) {
            for (counter, sum) in batch.counters {
                frame.count(counter, sum);
            }
            let mut rest = batch.stretches.as_slice();
            for (line, count) in lines.iter().zip(batch.counts) {
                pieces.extend(cut(line, rest.split_off(..count as usize).unwrap_or_default()));
            }
        }
        Ok(Lines::new(pieces.into_bump_slice_mut()))
    }

    fn decide_batch(&self, first: usize, decide: Decide) -> Batch {
        let (mut batch, mut covers) = (Batch::default(), Covers::default());
        for index in (first..self.lines.len()).take(BATCH) {
            covers.decide(self.edge(index), decide);
            batch.stretches.extend_from_slice(&covers.stretches);
            batch.counts.push(covers.stretches.len() as u32);
        }
        Batch { counters: covers.counters, ..batch }
    }
}

/// Leaves the stretches that are long enough, or else the longest, and joins equal neighbours.
fn absorb_short(stretches: &mut Vec<(f64, Cover)>, shortest: f64) {
    if stretches.len() < 2 {
        return;
    }
    let length =
        |all: &[(f64, Cover)], it: usize| all.get(it + 1).map_or(1.0, |it| it.0) - all[it].0;
    let longest = (0..stretches.len()).map(|it| length(stretches, it)).fold(0.0, f64::max);
    let mut kept = 0;
    for next in 0..stretches.len() {
        if length(stretches, next) >= shortest.min(longest) {
            stretches[kept] = (if kept == 0 { 0.0 } else { stretches[next].0 }, stretches[next].1);
            kept += 1;
        }
    }
    stretches.truncate(kept);
    stretches.dedup_by_key(|it| it.1);
}

fn cut(line: &Line, stretches: &[(f64, Cover)]) -> impl Iterator<Item = Line> {
    let [from, to] = line.ends();
    let ends = stretches.iter().skip(1).map(|it| it.0).chain([1.0]);
    stretches.iter().zip(ends).map(move |(&(start, cover), end)| {
        line.with_ends([from.lerp(to, start), from.lerp(to, end)]).with_cover(cover)
    })
}
