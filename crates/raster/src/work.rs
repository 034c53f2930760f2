//! What the strategies that divide the image into bands add up.

use std::ops::Add;

/// What was done for some rows.
#[derive(Clone, Copy, Debug, Default)]
pub struct Work {
    /// Those that were covered up later count too.
    pub samples_written: usize,
    /// Of spans or of areas.
    pub splits: usize,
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
