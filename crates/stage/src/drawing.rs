//! A picture as vectors.

use hither_geometry::glam::DVec2;

use crate::{Frame, LineKind};

/// Coloured areas and the strokes that lie over them, in image coordinates.
#[derive(Clone, Copy, Debug)]
pub struct Drawing<'f> {
    size: (u32, u32),
    millimetres_per_pixel: Option<f64>,
    faces: &'f [Face<'f>],
    strokes: &'f [Stroke<'f>],
}

impl<'f> Drawing<'f> {
    /// An empty drawing of an image of `size` (width, height), which has no true size.
    pub fn new(size: (u32, u32)) -> Self {
        Self { size, millimetres_per_pixel: None, faces: &[], strokes: &[] }
    }

    /// An empty drawing of a frame's view. A scene without a unit counts as millimetres.
    pub fn of(frame: &Frame) -> Self {
        let projection = frame.projection();
        let [top, below] = [DVec2::ZERO, DVec2::Y].map(|it| projection.ray_in_view(it).0.y);
        let millimetres = (below - top).abs() * frame.scene().millimetres_per_unit().unwrap_or(1.0);
        let drawing = Self::new(projection.size());
        if projection.is_parallel() { drawing.with_true_size(millimetres) } else { drawing }
    }

    /// Says how many millimetres of the model a pixel spans.
    #[must_use]
    pub fn with_true_size(self, millimetres_per_pixel: f64) -> Self {
        Self { millimetres_per_pixel: Some(millimetres_per_pixel), ..self }
    }

    /// Has these areas. Where they overlap, a later one covers an earlier one.
    #[must_use]
    pub fn with_faces(self, faces: &'f [Face<'f>]) -> Self {
        Self { faces, ..self }
    }

    /// Has these strokes.
    #[must_use]
    pub fn with_strokes(self, strokes: &'f [Stroke<'f>]) -> Self {
        Self { strokes, ..self }
    }

    /// The width and height.
    pub fn size(&self) -> (u32, u32) {
        self.size
    }

    /// How much of the model a pixel spans. A view in perspective has no such measure.
    pub fn millimetres_per_pixel(&self) -> Option<f64> {
        self.millimetres_per_pixel
    }

    /// The areas, in the order in which to fill them.
    pub fn faces(&self) -> &'f [Face<'f>] {
        self.faces
    }

    /// The strokes, in the order in which a pen should draw them.
    pub fn strokes(&self) -> &'f [Stroke<'f>] {
        self.strokes
    }
}

/// A run of lines of one kind on one object.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stroke<'f> {
    kind: LineKind,
    is_hidden: bool,
    object: (usize, &'f str),
    points: &'f [DVec2],
}

impl<'f> Stroke<'f> {
    /// A visible stroke through these points, on the object with this number and name.
    pub fn new(kind: LineKind, object: (usize, &'f str), points: &'f [DVec2]) -> Self {
        Self { kind, is_hidden: false, object, points }
    }

    /// The same stroke, hidden or not.
    #[must_use]
    pub fn with_hidden(self, is_hidden: bool) -> Self {
        Self { is_hidden, ..self }
    }

    /// Why it is drawn.
    pub fn kind(&self) -> LineKind {
        self.kind
    }

    /// Whether it lies behind a face, and so is to be dashed.
    pub fn is_hidden(&self) -> bool {
        self.is_hidden
    }

    /// The object's number in the scene.
    pub fn object(&self) -> usize {
        self.object.0
    }

    /// The object's name.
    pub fn object_name(&self) -> &'f str {
        self.object.1
    }

    /// The points. A closed stroke repeats its first.
    pub fn points(&self) -> &'f [DVec2] {
        self.points
    }
}

/// An area of one colour.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Face<'f> {
    triangle: u32,
    rings: &'f [&'f [DVec2]],
    colour: [u8; 3],
}

impl<'f> Face<'f> {
    /// The area within the first ring and outside the others, which shows a numbered triangle.
    pub fn new(triangle: u32, rings: &'f [&'f [DVec2]], colour: [u8; 3]) -> Self {
        Self { triangle, rings, colour }
    }

    /// The scene's number for the triangle. If several were merged, it is one in the same plane.
    pub fn triangle(&self) -> u32 {
        self.triangle
    }

    /// The shell and then the holes. No ring repeats its first point.
    pub fn rings(&self) -> &'f [&'f [DVec2]] {
        self.rings
    }

    /// Red, green and blue in sRGB.
    pub fn colour(&self) -> [u8; 3] {
        self.colour
    }
}
