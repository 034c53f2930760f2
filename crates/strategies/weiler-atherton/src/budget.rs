//! The limits on one view's work.

use hither_stage::{Budget, Error};

/// Why a view was given up.
#[derive(Debug)]
pub(crate) enum Failure {
    OverBudget { limit: usize, what: &'static str },
    Clipping(hither_clip::Error),
}

/// Work that is counted, up to a limit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tally {
    pub(crate) count: usize,
    pub(crate) limit: usize,
}

/// Comparisons cost time; splits also cost memory.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tallies {
    pub(crate) comparisons: Tally,
    pub(crate) splits: Tally,
}

impl Tallies {
    pub(crate) fn scaled_by(self, budget: Budget) -> Self {
        let scaled = |tally: Tally| Tally { limit: budget.scale(tally.limit), ..tally };
        Self { comparisons: scaled(self.comparisons), splits: scaled(self.splits) }
    }

    pub(crate) fn check(&self) -> Result<(), Failure> {
        for (Tally { count, limit }, what) in
            [(self.comparisons, "comparisons"), (self.splits, "splits")]
        {
            if count > limit {
                return Err(Failure::OverBudget { limit, what });
            }
        }
        Ok(())
    }
}

impl Failure {
    pub(crate) fn in_stage(self, stage: &'static str) -> Error {
        match self {
            Self::OverBudget { limit, what } => {
                let advice = "try the strategy `pairwise`, or `zbuffer` for pixels";
                let problem = format!("the view needs more than the budget of {limit} {what}");
                Error::over_budget(stage, format!("{problem}; {advice}"))
            }
            Self::Clipping(cause) => Error::in_stage(stage, cause),
        }
    }
}

impl From<hither_clip::Error> for Failure {
    fn from(cause: hither_clip::Error) -> Self {
        Self::Clipping(cause)
    }
}
