//! How a tree is built, and when building gives up.

use hither_stage::Budget;

/// What the planes of a tree keep apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Partition {
    /// Faces, whatever object they belong to.
    #[default]
    Faces,
    /// Whole objects wherever a plane between them is found, and faces elsewhere. Objects that such
    /// planes separate come one after another, and do not cut each other.
    Objects,
}

/// How to build a [`Tree`](crate::Tree).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TreeOptions {
    pub(crate) partition: Partition,
    pub(crate) most_splits: usize,
    pub(crate) most_steps: usize,
}

impl Default for TreeOptions {
    fn default() -> Self {
        Self { partition: Partition::default(), most_splits: 3_000_000, most_steps: 400_000_000 }
    }
}

impl TreeOptions {
    /// Keeps these apart.
    #[must_use]
    pub fn with_partition(self, partition: Partition) -> Self {
        Self { partition, ..self }
    }

    /// Fails rather than split more often than this: three million by default. It bounds the
    /// memory, at a few hundred bytes for each split.
    #[must_use]
    pub fn with_split_budget(self, most_splits: usize) -> Self {
        Self { most_splits, ..self }
    }

    /// Fails rather than take more steps than this: 400 million by default. A step takes one
    /// fragment past one node. It bounds the time.
    #[must_use]
    pub fn with_step_budget(self, most_steps: usize) -> Self {
        Self { most_steps, ..self }
    }

    pub(crate) fn scaled_by(self, budget: Budget) -> Self {
        self.with_split_budget(budget.scale(self.most_splits))
            .with_step_budget(budget.scale(self.most_steps))
    }
}

/// A tree needs more splits or steps than its [`TreeOptions`] allow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "this scene's tree takes more than {limit} {what}; raise the budget, or try the strategy \
     `zbuffer`"
)]
pub struct OverBudget {
    limit: usize,
    what: &'static str,
}

impl OverBudget {
    pub(crate) fn check(spent: usize, limit: usize, what: &'static str) -> Result<(), Self> {
        if spent <= limit { Ok(()) } else { Err(Self { limit, what }) }
    }
}
