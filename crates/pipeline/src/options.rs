//! The choices that every strategy's pipeline takes.

use hither_cull::CullMode;
#[cfg(feature = "lines")]
use hither_lines::LineStyle;

/// How a [`Strategy`](crate::Strategy) sets up its pipeline.
#[derive(Clone, Debug, Default)]
pub struct Options {
    cull_mode: CullMode,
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
}
