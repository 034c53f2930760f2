//! The record of one view's work.

use std::time::Duration;

use crate::counter;
use crate::listing::Listed;

/// Times and counters of one view. Only the times vary from run to run.
#[derive(Clone, Debug, Default)]
pub struct Stats {
    preparation: Duration,
    clustering: Duration,
    stages: Vec<(&'static str, Duration)>,
    counters: Vec<(&'static str, u64)>,
}

impl Stats {
    /// The time spent on work that no camera affects. Later views of the scene reuse that work.
    pub fn preparation(&self) -> Duration {
        self.preparation
    }

    /// The part of the [preparation](Self::preparation) that built the meshes' clusters. Unlike the rest, no
    /// other pipeline has to repeat it.
    pub fn clustering(&self) -> Duration {
        self.clustering
    }

    /// Each stage's name and time without preparation, in the order in which they finished.
    pub fn stages(&self) -> impl Iterator<Item = (&'static str, Duration)> {
        self.stages.iter().copied()
    }

    /// Each counter's name and value, in the order of their first use.
    pub fn counters(&self) -> impl Iterator<Item = (&'static str, u64)> {
        self.counters.iter().copied()
    }

    /// A [counter]'s value; 0 if nothing counted it.
    pub fn counter(&self, name: &str) -> u64 {
        self.counters().find(|&(known, _)| known == name).map_or(0, |(_, value)| value)
    }

    pub(crate) fn count(&mut self, name: &'static str, amount: u64) {
        match self.counters.iter_mut().find(|(known, _)| *known == name) {
            Some((_, value)) => *value = value.saturating_add(amount),
            None => self.counters.push((name, amount)),
        }
    }

    pub(crate) fn add_preparation(&mut self, time: Duration) {
        self.preparation += time;
    }

    pub(crate) fn add_preparation_of(&mut self, other: &Self) {
        self.preparation += other.preparation;
        self.clustering += other.clustering;
    }

    pub(crate) fn add_listing(&mut self, listed: Listed) {
        self.preparation += listed.clustering;
        self.clustering += listed.clustering;
        let uncounted = (listed.clusters as u64).saturating_sub(self.counter(counter::CLUSTERS));
        self.count(counter::CLUSTERS, uncounted);
    }

    pub(crate) fn add_stage(&mut self, name: &'static str, time: Duration) {
        self.stages.push((name, time));
    }
}
