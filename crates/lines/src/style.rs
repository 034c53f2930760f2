//! What a line drawing shows.

/// Which lines [`FindEdges`](crate::FindEdges) finds and [`Join`](crate::Join) keeps.
///
/// The default is a technical drawing: the visible silhouettes, borders, creases above 30°,
/// intersections and sections.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LineStyle {
    pub(crate) crease_degrees: f64,
    pub(crate) is_wireframe: bool,
    pub(crate) has_intersections: bool,
    pub(crate) hidden: HiddenLines,
}

/// Which of the hidden lines are kept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum HiddenLines {
    /// None of them.
    #[default]
    None,
    /// All of them.
    All,
    /// Those behind at most so many faces. It needs a strategy that counts them.
    UpToLayers(u32),
}

impl Default for LineStyle {
    fn default() -> Self {
        Self {
            crease_degrees: 30.0,
            is_wireframe: false,
            has_intersections: true,
            hidden: HiddenLines::None,
        }
    }
}

impl LineStyle {
    /// Draws an edge if the surface bends there by more than this, from 0 to 180 degrees.
    #[must_use]
    pub fn with_crease_angle(self, degrees: f64) -> Self {
        Self { crease_degrees: degrees, ..self }
    }

    /// Draws every edge of the model's faces. A face that the file gave as a polygon is drawn
    /// without the diagonals that cut it into triangles.
    #[must_use]
    pub fn with_wireframe(self, is_wireframe: bool) -> Self {
        Self { is_wireframe, ..self }
    }

    /// Draws the curves where faces pass through each other, or saves the time of finding them.
    #[must_use]
    pub fn with_intersections(self, has_intersections: bool) -> Self {
        Self { has_intersections, ..self }
    }

    /// Keeps these hidden lines.
    #[must_use]
    pub fn with_hidden(self, hidden: HiddenLines) -> Self {
        Self { hidden, ..self }
    }

    /// The hidden lines that are kept.
    pub fn hidden(self) -> HiddenLines {
        self.hidden
    }
}
