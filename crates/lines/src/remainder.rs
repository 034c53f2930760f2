//! What is left of a segment.

use std::hint::select_unpredictable;
use std::ops::Range;

use smallvec::{SmallVec, smallvec};

/// Separate stretches of a segment that runs from 0 to 1, in order.
#[derive(Clone, Debug)]
pub struct Remainder {
    stretches: SmallVec<[Range<f64>; 8]>,
}

impl Remainder {
    /// All of the segment.
    #[inline]
    pub fn whole() -> Self {
        Self { stretches: smallvec![0.0..1.0] }
    }

    /// The stretches.
    #[inline]
    pub fn stretches(&self) -> &[Range<f64>] {
        &self.stretches
    }

    /// Whether nothing is left.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.stretches.is_empty()
    }

    #[inline]
    pub(crate) fn is_whole(&self) -> bool {
        matches!(self.stretches(), [Range { start: 0.0, end: 1.0 }])
    }

    #[inline]
    pub(crate) fn meets(&self, range: &Range<f64>) -> bool {
        self.from(range.start).first().is_some_and(|it| it.start <= range.end)
    }

    /// How much of a range is left.
    #[inline]
    pub(crate) fn length_in(&self, range: &Range<f64>) -> f64 {
        let within = self.from(range.start).iter().take_while(|it| it.start <= range.end);
        within.map(|it| it.end.min(range.end) - it.start.max(range.start)).sum()
    }

    /// The stretches that reach up to a share of the way, or lie beyond it.
    #[inline]
    fn from(&self, share: f64) -> &[Range<f64>] {
        &self.stretches[self.stretches.partition_point(|it| it.end < share)..]
    }

    /// Takes a range away. What rounding leaves between two ranges that meet goes too.
    #[inline]
    pub fn remove(&mut self, range: Range<f64>) {
        const CRUMB: f64 = 1e-12;
        if range.is_empty() {
            return;
        }
        let all = self.stretches.as_mut_slice();
        // Most often there is one stretch, and it loses an end or nothing.
        if let [only] = all {
            let (loses_start, loses_end) =
                (range.start - only.start <= CRUMB, only.end - range.end <= CRUMB);
            if loses_start | loses_end {
                let start =
                    select_unpredictable(loses_start, only.start.max(range.end), only.start);
                *only = start..select_unpredictable(loses_end, only.end.min(range.start), only.end);
                if only.end - only.start <= CRUMB {
                    self.stretches.clear();
                }
                return;
            }
        }
        let first = all.partition_point(|it| it.end <= range.start);
        let end = first + all[first..].iter().take_while(|it| it.start < range.end).count();
        if first == end {
            return;
        }
        let (before, after) = (all[first].start..range.start, range.end..all[end - 1].end);
        let mut next = first;
        for rest in [before, after].into_iter().filter(|it| it.end - it.start > CRUMB) {
            if next < end {
                self.stretches[next] = rest;
            } else {
                self.stretches.insert(next, rest);
            }
            next += 1;
        }
        if next < end {
            self.stretches.drain(next..end);
        }
    }
}
