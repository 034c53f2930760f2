//! What the hidden-line strategies take.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use hither_kit::simd::Level;
use hither_kit::threads::prelude::*;
use hither_stage::bumpalo::collections::Vec as ArenaVec;
use hither_stage::geometry::glam::{DVec2, DVec3};
use hither_stage::{Cover, Frame, Line, Lines};

use crate::find::{Facing, View};
use crate::model::Model;
use crate::tolerance::InImage;
use crate::{Error, Occluders, sample};

/// The kind of data that this crate adds to [those of every stage](hither_stage::kind).
pub mod kind {
    /// The kind of [`Edges`](crate::Edges).
    #[derive(Debug)]
    pub enum Edges {}

    impl hither_stage::Kind for Edges {
        type Data<'f> = crate::Edges<'f>;

        const NAME: &'static str = "edges";
    }
}

/// The lines that one thread divides at a time.
const BATCH: usize = 64;

/// A stretch that is fewer tolerances long than this takes the cover of its neighbour. An edge that
/// goes behind a face has to get clearly behind it first, and would leave a dot.
const SHORTEST_STRETCH: f64 = 20.0;

/// A probe lies aside from its point by this share of the image's size. That is thousands of times
/// the rounding, so it is clearly on one side of an outline that the point is on. Yet it is too little
/// to get behind a face next to the point, unless that is edge-on. No round numbers have its slope.
const ASIDE: DVec2 = DVec2::new(0.932_7e-12, 0.360_6e-12);

/// A probe is nearer by this share of its screen depth too, for the rounding of that from a far eye.
const DEPTH_ROUNDING: f64 = 16.0 * f64::EPSILON;

/// What an edge knows of the surface that it lies on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Backing {
    pub(crate) tolerance: InImage,
    /// How far a face must be in front of each end to hide it, in pixels.
    pub(crate) leads: [f32; 2],
    /// Whether it is on a face that shows its front.
    pub(crate) is_front: bool,
}

/// The edges worth drawing in one view, and the faces that may hide them.
#[derive(Debug)]
pub struct Edges<'f> {
    pub(crate) model: &'f Model,
    pub(crate) view: View,
    pub(crate) facing: Vec<Facing>,
    pub(crate) lines: Vec<Line>,
    pub(crate) backings: Vec<Backing>,
    pub(crate) level: Level,
}

impl<'f> Edges<'f> {
    /// The edges, clipped to the image. Those that meet at a corner have exactly the same end.
    #[inline]
    pub fn as_slice(&self) -> &[Line] {
        &self.lines
    }

    /// Projects the faces and builds an index of them.
    pub fn occluders(&self) -> Occluders<'_> {
        Occluders::new(self)
    }

    /// The segment to test in place of the edge with this index: a tolerance nearer, and a hair aside.
    ///
    /// So a face does not hide what lies on it, and no line runs exactly along a face's outline,
    /// however well the scene is aligned with the view. Edges that meet at a point of the surface have
    /// probes that meet.
    ///
    /// # Panics
    ///
    /// If there is no such edge.
    #[inline]
    pub fn probe(&self, edge: usize) -> [DVec3; 2] {
        let projection = &self.view.projection;
        let (width, height) = projection.size();
        let aside = ASIDE * f64::from(width.max(height));
        let (ends, leads) = (self.lines[edge].ends(), self.backings[edge].leads);
        let moved = |point: DVec3, lead: f32| {
            let lead = f64::from(lead) * projection.pixel_size_at(1.0);
            let lead = if projection.is_parallel() { lead } else { lead * -point.z };
            point + aside.extend(-lead - DEPTH_ROUNDING * point.z.abs())
        };
        [moved(ends[0], leads[0]), moved(ends[1], leads[1])]
    }

    /// Whether a sample of the edges shows that they have, all told, several times more of something than a
    /// budget. `count` gets an edge's index. It lets a strategy refuse a view before it has spent the budget.
    pub fn far_exceed(&self, budget: usize, count: impl FnMut(usize) -> usize) -> bool {
        sample::far_exceeds(self.lines.len(), budget, count)
    }

    /// Divides each edge into visible and hidden pieces, on all threads.
    ///
    /// `covers` gets an edge's index and an empty list. It adds the edge's stretches in order, each
    /// as the share of the way at which it starts, and its cover. The first starts at 0. It returns
    /// what to add to each of the frame's `counters`.
    ///
    /// # Errors
    ///
    /// If there are more than `most_pieces`.
    pub fn divide<const COUNTERS: usize>(
        &self,
        frame: &mut Frame<'f>,
        most_pieces: usize,
        counters: [&'static str; COUNTERS],
        covers: impl Fn(usize, &mut Vec<(f64, Cover)>) -> [usize; COUNTERS] + Sync,
    ) -> Result<Lines<'f>, Error> {
        let count_pieces = |edge: usize| {
            let mut stretches = Vec::new();
            self.stretches_of(edge, &covers, &mut stretches);
            stretches.len()
        };
        if self.far_exceed(most_pieces, count_pieces) {
            return Err(Error::TooManyPieces(most_pieces));
        }
        let total = AtomicUsize::new(0);
        // Stretches take a quarter of the memory of the pieces, which are made only once, in place.
        let batches =
            self.lines.par_chunks(BATCH).enumerate().with_max_len(1).map(|(batch, lines)| {
                let (mut stretches, mut all, mut counts) = (Vec::new(), Vec::new(), Vec::new());
                let mut sums = [0; COUNTERS];
                for edge in (batch * BATCH..).take(lines.len()) {
                    let tests = self.stretches_of(edge, &covers, &mut stretches);
                    sums.iter_mut().zip(tests).for_each(|(sum, more)| *sum += more);
                    all.extend_from_slice(&stretches);
                    counts.push(stretches.len() as u32);
                }
                let is_affordable = total.fetch_add(all.len(), Relaxed) + all.len() <= most_pieces;
                is_affordable
                    .then_some((all, counts, sums))
                    .ok_or(Error::TooManyPieces(most_pieces))
            });
        let batches: Vec<_> = batches.collect::<Result<_, _>>()?;
        let mut pieces = ArenaVec::with_capacity_in(total.into_inner(), frame.arena());
        for (lines, (stretches, counts, sums)) in self.lines.chunks(BATCH).zip(batches) {
            counters.into_iter().zip(sums).for_each(|(name, sum)| frame.count(name, sum));
            let mut rest = stretches.as_slice();
            for (line, count) in lines.iter().zip(counts) {
                pieces.extend(cut(line, rest.split_off(..count as usize).unwrap_or_default()));
            }
        }
        Ok(Lines::new(pieces.into_bump_slice_mut()))
    }

    /// Replaces a list by the stretches of an edge that are long enough, and returns what `covers` counted.
    #[inline]
    fn stretches_of<const COUNTERS: usize>(
        &self,
        edge: usize,
        covers: &impl Fn(usize, &mut Vec<(f64, Cover)>) -> [usize; COUNTERS],
        stretches: &mut Vec<(f64, Cover)>,
    ) -> [usize; COUNTERS] {
        let ([from, to], tolerance) = (self.lines[edge].ends(), self.lines[edge].tolerance());
        let length = (to - from).truncate().length();
        stretches.clear();
        // Seen end-on, an edge is a point.
        if length <= tolerance {
            return [0; COUNTERS];
        }
        let counts = covers(edge, stretches);
        absorb_short(stretches, SHORTEST_STRETCH * tolerance / length);
        counts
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
