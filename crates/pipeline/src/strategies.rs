//! The table of strategies.

use crate::{Options, Strategy, StrategyError};

/// Strategies by name. The command, the benchmarks and the snapshot tests all go through this table.
#[derive(Clone, Debug)]
pub struct Strategies {
    rows: Vec<Strategy>,
}

impl Strategies {
    /// The strategies that come with Hither, as far as their features are on.
    pub fn built_in() -> Self {
        Self { rows: crate::built_in::rows() }
    }

    /// Adds a row, in place of any other of that name.
    #[must_use]
    pub fn with(mut self, strategy: Strategy) -> Self {
        match self.rows.iter_mut().find(|row| row.name() == strategy.name()) {
            Some(row) => *row = strategy,
            None => self.rows.push(strategy),
        }
        self
    }

    /// The strategy of this name.
    ///
    /// # Errors
    ///
    /// If there is none; the message lists those that exist.
    pub fn get(&self, name: &str) -> Result<&Strategy, StrategyError> {
        self.iter().find(|row| row.name() == name).ok_or_else(|| StrategyError::Unknown {
            name: name.to_owned(),
            known: self.iter().map(Strategy::name).collect(),
        })
    }

    /// The rows, in order.
    pub fn iter(&self) -> impl Iterator<Item = &Strategy> {
        self.rows.iter()
    }

    /// The rows that have a [pipeline](Strategy::pipeline) for depths and ids.
    pub fn for_pixels(&self) -> impl Iterator<Item = &Strategy> {
        self.iter().filter(|row| row.pipeline(&Options::default()).is_ok())
    }

    /// The rows that can make a [line drawing](Strategy::line_drawing).
    #[cfg(feature = "lines")]
    pub fn for_lines(&self) -> impl Iterator<Item = &Strategy> {
        self.iter().filter(|row| row.line_drawing(&Options::default()).is_ok())
    }
}
