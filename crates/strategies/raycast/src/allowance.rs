//! How much work a view may take.

use std::sync::atomic::{AtomicU64, Ordering};

use hither_stage::{Error, Frame};

use crate::ray_cast::NAME;

/// For each pixel and each triangle.
pub(crate) const DEFAULT_BUDGET: usize = 4096;

/// The tests of a ray against a triangle that all threads draw on. Their count only grows, so whether it passes the
/// limit does not depend on the threads' timing.
pub(crate) struct Allowance {
    budget: usize,
    limit: u64,
    spent: AtomicU64,
}

impl Allowance {
    pub(crate) fn new(frame: &Frame, budget: usize, triangles: usize) -> Self {
        let (width, height) = frame.projection().size();
        let shares = u64::from(width) * u64::from(height) + triangles as u64;
        let budget = frame.budget().scale(budget);
        Self { budget, limit: (budget as u64).saturating_mul(shares), spent: AtomicU64::new(0) }
    }

    pub(crate) fn spend(&self, tests: u64) {
        self.spent.fetch_add(tests, Ordering::Relaxed);
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.spent.load(Ordering::Relaxed) > self.limit
    }

    /// How many tests there were, if they were within the limit.
    pub(crate) fn settle(self) -> Result<u64, Error> {
        if !self.is_spent() {
            return Ok(self.spent.into_inner());
        }
        let message = format!(
            "this view needs more than the budget of {} ray tests for each pixel and triangle, as \
             too many triangles' boxes overlap; use the strategy `zbuffer`, or raise the budget",
            self.budget
        );
        Err(Error::over_budget(NAME, message))
    }
}
