//! The limits on one view's work.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use hither_stage::{Budget, Error};

/// So many polygons are tried before a round, to see whether it can be paid for.
const SAMPLES: usize = 32;

/// A sample says too little of fewer polygons than this.
const FEWEST_TO_SAMPLE: usize = 4096;

/// A polygon is dear if it costs this many times its even share of the budget.
const DEAR: usize = 8;

/// An amount of work. Comparisons cost time; splits also cost memory.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Work {
    pub(crate) comparisons: usize,
    pub(crate) splits: usize,
}

impl Work {
    pub(crate) fn scaled_by(self, budget: Budget) -> Self {
        Self { comparisons: budget.scale(self.comparisons), splits: budget.scale(self.splits) }
    }

    pub(crate) fn exceeds(self, limit: Self) -> bool {
        self.comparisons > limit.comparisons || self.splits > limit.splits
    }
}

/// A limit that all threads draw on. Their timing decides which of them finds it spent, but not
/// whether one does, since the sum of their work is always the same.
#[derive(Debug)]
pub(crate) struct Allowance {
    limit: Work,
    comparisons: AtomicUsize,
    splits: AtomicUsize,
}

impl Allowance {
    pub(crate) fn new(limit: Work) -> Self {
        Self { limit, comparisons: 0.into(), splits: 0.into() }
    }

    /// Whether a third of a sample of so many polygons are dear, so that all of them would cost
    /// several times the budget. That finds a quadratic view out at a small part of the cost of running
    /// into the limit. `cost` says what one costs, and may give up beyond an allowance.
    pub(crate) fn is_hopeless(
        &self,
        count: usize,
        cost: impl Fn(usize, Work) -> Result<Work, Error>,
    ) -> Result<bool, Error> {
        // Its multiples spread evenly, and fall in step with no pattern in the polygons' order.
        const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;
        if count < FEWEST_TO_SAMPLE {
            return Ok(false);
        }
        let dear = |limit: usize| limit.div_ceil(count).saturating_mul(DEAR);
        let allowance =
            Work { comparisons: dear(self.limit.comparisons), splits: dear(self.limit.splits) };
        let mut cheap = 0;
        for sample in 0..SAMPLES {
            let polygon = ((sample as f64 * GOLDEN_RATIO).fract() * count as f64) as usize;
            cheap += usize::from(!cost(polygon, allowance)?.exceeds(allowance));
            if 3 * cheap > 2 * SAMPLES {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(crate) fn limit(&self) -> Work {
        self.limit
    }

    pub(crate) fn spend(&self, work: Work) {
        self.comparisons.fetch_add(work.comparisons, Relaxed);
        self.splits.fetch_add(work.splits, Relaxed);
    }

    pub(crate) fn spent(&self) -> Work {
        Work { comparisons: self.comparisons.load(Relaxed), splits: self.splits.load(Relaxed) }
    }

    pub(crate) fn left(&self) -> Work {
        let spent = self.spent();
        Work {
            comparisons: self.limit.comparisons.saturating_sub(spent.comparisons),
            splits: self.limit.splits.saturating_sub(spent.splits),
        }
    }
}
