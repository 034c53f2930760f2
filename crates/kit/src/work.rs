//! What the strategies that divide the image into bands add up.

use std::iter::Sum;
use std::ops::Add;

use hither_stage::{Frame, counter};

/// What was done for some rows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Work {
    /// Those that were covered up later count too.
    pub samples_written: usize,
    /// Of spans or of areas.
    pub splits: usize,
}

impl Work {
    /// So many samples written.
    pub fn samples(samples_written: usize) -> Self {
        Self { samples_written, splits: 0 }
    }

    /// Adds it to the frame's [`SAMPLES_WRITTEN`](counter::SAMPLES_WRITTEN) and [`SPLITS`](counter::SPLITS).
    pub fn record(self, frame: &mut Frame) {
        frame.count(counter::SAMPLES_WRITTEN, self.samples_written);
        frame.count(counter::SPLITS, self.splits);
    }
}

impl Add for Work {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            samples_written: self.samples_written + other.samples_written,
            splits: self.splits + other.splits,
        }
    }
}

impl Sum for Work {
    fn sum<Works: Iterator<Item = Self>>(works: Works) -> Self {
        works.fold(Self::default(), Add::add)
    }
}
