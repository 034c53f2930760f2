//! What is left of a segment.

use std::ops::Range;

use smallvec::{SmallVec, smallvec};

/// Separate stretches of a segment that runs from 0 to 1, in order.
#[derive(Clone, Debug)]
pub struct Remainder {
    stretches: SmallVec<[Range<f64>; 4]>,
}

impl Remainder {
    /// All of the segment.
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

    /// Takes a range away. What rounding leaves between two ranges that meet goes too.
    #[inline]
    pub fn remove(&mut self, range: Range<f64>) {
        const CRUMB: f64 = 1e-12;
        if range.is_empty() {
            return;
        }
        let first = self.stretches.partition_point(|it| it.end <= range.start);
        let end = self.stretches.partition_point(|it| it.start < range.end);
        if first < end {
            let before = self.stretches[first].start..range.start;
            let after = range.end..self.stretches[end - 1].end;
            self.stretches.drain(first..end);
            for rest in [after, before].into_iter().filter(|it| it.end - it.start > CRUMB) {
                self.stretches.insert(first, rest);
            }
        }
    }
}
