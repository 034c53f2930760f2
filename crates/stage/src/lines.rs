//! Projected segments, visible and hidden.

use hither_geometry::glam::DVec3;
use hither_geometry::{ObjectId, Projection, Scene};

/// Straight segments in screen space, in some order.
#[derive(Debug)]
pub struct Lines<'f> {
    lines: &'f mut [Line],
}

impl<'f> Lines<'f> {
    /// A list of lines, usually in the frame's arena.
    pub fn new(lines: &'f mut [Line]) -> Self {
        Self { lines }
    }

    /// The lines.
    #[inline]
    pub fn as_slice(&self) -> &[Line] {
        self.lines
    }

    /// The lines, to change and to make [another list](Self::new) of.
    pub fn into_mut_slice(self) -> &'f mut [Line] {
        self.lines
    }
}

/// Why a line is drawn. Of several reasons, the first here counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum LineKind {
    /// The surface ends.
    Border,
    /// The surface turns away from the viewer, or becomes edge-on.
    Silhouette,
    /// The surface bends sharply.
    Crease,
    /// Two surfaces pass through each other.
    Intersection,
    /// The near or far plane cuts the surface, or a plane of the user's does.
    Section,
    /// Any other edge of a face, in a wireframe.
    Wire,
}

impl LineKind {
    /// The name in files: the variant's, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Border => "border",
            Self::Silhouette => "silhouette",
            Self::Crease => "crease",
            Self::Intersection => "intersection",
            Self::Section => "section",
            Self::Wire => "wire",
        }
    }
}

/// What lies between a line and the eye.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Cover {
    /// Nothing.
    Visible,
    /// So many faces, and at least one: the *quantitative invisibility*. Faces count from either
    /// side, so the back of a cube is behind one, and what lies beyond it is behind two.
    Layers(u32),
    /// Faces that were not counted.
    Hidden,
}

/// A segment that lies on one triangle, in screen space.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Line {
    ends: [DVec3; 2],
    triangle: u32,
    kind: LineKind,
    cover: Cover,
    /// The upper half of an `f32`, which fits in what would be padding.
    tolerance: u16,
}

impl Line {
    /// The visible segment between two points on a numbered triangle.
    #[inline]
    pub fn new(kind: LineKind, triangle: u32, ends: [DVec3; 2]) -> Self {
        Self { ends, triangle, kind, cover: Cover::Visible, tolerance: 0 }
    }

    /// The same line between other points.
    #[inline]
    #[must_use]
    pub fn with_ends(self, ends: [DVec3; 2]) -> Self {
        Self { ends, ..self }
    }

    /// The same line under this cover. No layers are the same as [`Cover::Visible`].
    #[inline]
    #[must_use]
    pub fn with_cover(self, cover: Cover) -> Self {
        Self { cover: if cover == Cover::Layers(0) { Cover::Visible } else { cover }, ..self }
    }

    /// The same line with this [tolerance](Self::tolerance), which is kept to two digits. One that is
    /// not a positive, finite number counts as 0.
    #[inline]
    #[must_use]
    pub fn with_tolerance(self, pixels: f64) -> Self {
        let pixels = pixels as f32;
        let bits = if pixels > 0.0 && pixels.is_finite() { pixels.to_bits() } else { 0 };
        Self { tolerance: (bits >> 16) as u16, ..self }
    }

    /// How many pixels its place in the image may be off, given the precision of the model there. It is
    /// 0 if that is not known.
    #[inline]
    pub fn tolerance(&self) -> f64 {
        f32::from_bits(u32::from(self.tolerance) << 16).into()
    }

    /// Why it is drawn.
    #[inline]
    pub fn kind(&self) -> LineKind {
        self.kind
    }

    /// What hides it.
    #[inline]
    pub fn cover(&self) -> Cover {
        self.cover
    }

    /// Whether anything hides it.
    #[inline]
    pub fn is_hidden(&self) -> bool {
        self.cover != Cover::Visible
    }

    /// The scene's number for the source triangle.
    #[inline]
    pub fn triangle(&self) -> u32 {
        self.triangle
    }

    /// The object that it lies on. `None` if the scene has no such triangle.
    #[inline]
    pub fn object(&self, scene: &Scene) -> Option<ObjectId> {
        scene.triangle(self.triangle).map(|it| it.object())
    }

    /// Image x, image y and screen depth of each end.
    #[inline]
    pub fn ends(&self) -> [DVec3; 2] {
        self.ends
    }

    /// Its ends in the world, given the projection of its view.
    pub fn ends_in_world(&self, projection: &Projection) -> [DVec3; 2] {
        self.ends
            .map(|end| projection.unproject(end.truncate(), projection.depth_from_screen(end.z)))
    }
}
