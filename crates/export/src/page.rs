//! How a drawing is put on paper.

use crate::Scale;

/// The choices that all formats of drawing share.
///
/// By default the page is the image as it is, in pixels. A pixel counts as 1/96 inch wherever a
/// physical measure is needed. Visible lines are 0.5 mm wide, and hidden lines 0.25 mm, with dashes
/// of 3 mm and gaps of 1 mm.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Page {
    pub(crate) scale: Option<Scale>,
    pub(crate) has_dashes_as_geometry: bool,
}

impl Page {
    /// Puts a parallel view on paper, in millimetres. The page is the bounds of what is drawn and a
    /// margin of 10 mm, with no frame or title.
    ///
    /// Writing then fails if the drawing has [no true size](crate::Error::NoTrueSize), or the page
    /// would be more than a kilometre long.
    #[must_use]
    pub fn with_scale(self, scale: Scale) -> Self {
        Self { scale: Some(scale), ..self }
    }

    /// Cuts hidden strokes into dashes in SVG, PDF and DXF, for plotter tools, which ignore dash
    /// styles.
    ///
    /// The pattern is stretched so that there is ink on each stroke's ends and sharp corners. Where
    /// those follow each other within 2 mm, it runs on instead, or the line would look solid.
    ///
    /// Writing then fails if there would be [too many dashes](crate::Error::TooManyDashes).
    #[must_use]
    pub fn with_dashes_as_geometry(self, has_dashes_as_geometry: bool) -> Self {
        Self { has_dashes_as_geometry, ..self }
    }
}
