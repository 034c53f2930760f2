//! The look of lines, in millimetres on paper.

/// The length of a hidden line's dash.
pub(crate) const DASH: f64 = 3.0;
/// From one dash to the next. Their round caps take a line's width out of it.
pub(crate) const GAP: f64 = 1.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pen {
    Visible,
    Hidden,
}

impl Pen {
    pub(crate) fn width(self) -> f64 {
        match self {
            Self::Visible => 0.5,
            Self::Hidden => 0.25,
        }
    }
}
