//! The choices that every strategy's pipeline takes.

use hither_cull::CullMode;
#[cfg(feature = "lines")]
use hither_lines::LineStyle;
use hither_stage::{Budget, Kind};

use crate::Pipeline;

/// How a [`Strategy`](crate::Strategy) sets up its pipeline.
#[derive(Clone, Debug, Default)]
pub struct Options {
    cull_mode: CullMode,
    budget: Budget,
    #[cfg(feature = "lines")]
    line_style: LineStyle,
}

impl Options {
    /// Drops these faces. The default drops only what cannot be seen, and nothing if hidden lines are
    /// to be drawn.
    #[must_use]
    pub fn with_cull_mode(mut self, cull_mode: CullMode) -> Self {
        self.cull_mode = cull_mode;
        self
    }

    /// Scales every limit at which a stage [gives up](hither_stage::Error::is_over_budget).
    #[must_use]
    pub fn with_budget(mut self, budget: Budget) -> Self {
        self.budget = budget;
        self
    }

    /// Draws these lines, if the strategy gives lines.
    #[must_use]
    #[cfg(feature = "lines")]
    pub fn with_line_style(mut self, line_style: LineStyle) -> Self {
        self.line_style = line_style;
        self
    }

    /// Which lines are drawn.
    #[cfg(feature = "lines")]
    pub fn line_style(&self) -> LineStyle {
        self.line_style
    }

    /// Which faces are dropped.
    pub fn cull_mode(&self) -> CullMode {
        self.cull_mode
    }

    /// How much work a view may take.
    pub fn budget(&self) -> Budget {
        self.budget
    }

    /// The usual budget needs no stage, and leaves room for one that the caller puts in front.
    pub(crate) fn budgeted<Output: Kind>(&self, pipeline: Pipeline<Output>) -> Pipeline<Output> {
        if self.budget == Budget::USUAL { pipeline } else { pipeline.preceded_by(self.budget) }
    }
}
