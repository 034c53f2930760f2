//! The limits at which the sort gives up.

#[derive(Clone, Copy, Debug, thiserror::Error)]
#[error(
    "ordering this view takes more than {limit} {what}; raise the budget, or try the strategy \
     `zbuffer`"
)]
pub(super) struct OverBudget {
    limit: usize,
    what: &'static str,
}

pub(super) struct Allowances {
    pub(super) splits: Allowance,
    pub(super) steps: Allowance,
}

pub(super) struct Allowance {
    spent: usize,
    limit: usize,
    what: &'static str,
}

impl Allowances {
    pub(super) fn new(most_splits: usize, most_steps: usize) -> Self {
        Self {
            splits: Allowance { spent: 0, limit: most_splits, what: "splits" },
            steps: Allowance { spent: 0, limit: most_steps, what: "steps" },
        }
    }
}

impl Allowance {
    pub(super) fn spend(&mut self, amount: usize) -> Result<(), OverBudget> {
        self.spent = self.spent.saturating_add(amount);
        let Self { spent, limit, what } = *self;
        if spent <= limit { Ok(()) } else { Err(OverBudget { limit, what }) }
    }

    pub(super) fn spent(&self) -> usize {
        self.spent
    }
}
