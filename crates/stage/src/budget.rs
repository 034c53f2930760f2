//! How much work a view may take.

use crate::{Clusters, Error, Frame, VisibilityStage, kind};

/// A factor on every limit at which a stage gives up, such as on its splits, steps or pieces.
///
/// Each stage counts in its own units and has its own usual limit, so one number cannot be the limit for all.
/// A view that passes one fails with an error that [says so](Error::is_over_budget).
///
/// It is a stage too, which changes nothing but the [frame's budget](Frame::budget) for the stages after it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Budget(f64);

impl Budget {
    /// The limits as they are. This is the default.
    pub const USUAL: Self = Self(1.0);

    /// No limit but time and memory.
    pub const UNLIMITED: Self = Self(f64::INFINITY);

    /// So many times the usual. A factor that is not above zero allows nothing.
    pub fn times(factor: f64) -> Self {
        Self(factor.max(0.0))
    }

    /// What becomes of a stage's own limit.
    pub fn scale(self, limit: usize) -> usize {
        match self {
            Self::USUAL => limit,
            Self::UNLIMITED => usize::MAX,
            Self(factor) => (limit as f64 * factor) as usize,
        }
    }
}

impl Default for Budget {
    fn default() -> Self {
        Self::USUAL
    }
}

impl VisibilityStage for Budget {
    type Input = kind::Clusters;
    type Output = kind::Clusters;

    fn name(&self) -> &'static str {
        "budget"
    }

    fn follows_lenses(&self) -> bool {
        true
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        clusters: Clusters<'f>,
    ) -> Result<Clusters<'f>, Error> {
        frame.set_budget(*self);
        Ok(clusters)
    }
}
