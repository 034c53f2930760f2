//! Polygons from back to front.

use hither_geometry::glam::{DVec2, DVec3};

use crate::Polygon;

/// Polygons, or pieces of them, in an order in which each may be painted over all before it.
#[derive(Clone, Copy, Debug)]
pub struct Ordered<'f> {
    pieces: &'f [Piece<'f>],
    is_exact: bool,
}

impl<'f> Ordered<'f> {
    /// A list from back to front, usually in the frame's arena.
    pub fn new(pieces: &'f [Piece<'f>]) -> Self {
        Self { pieces, is_exact: false }
    }

    /// A list in which, wherever the insides of two pieces overlap, the later is certain to be the nearer.
    ///
    /// No order says anything of pieces that only touch. With this promise, whoever paints them may go by
    /// depth at their very edges, where snapping makes them overlap.
    pub fn exact(pieces: &'f [Piece<'f>]) -> Self {
        Self { pieces, is_exact: true }
    }

    /// Whether the order is [exact](Self::exact).
    pub fn is_exact(&self) -> bool {
        self.is_exact
    }

    /// The pieces, from back to front.
    #[inline]
    pub fn as_slice(&self) -> &'f [Piece<'f>] {
        self.pieces
    }
}

/// A polygon, or the convex part of one that lies on one side of each of some lines.
///
/// It is painted as its source's coverage, cut by those lines. Snapping its own vertices instead
/// would bend the source's edges at each cut, and open cracks beside its neighbours.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Piece<'f> {
    source: Polygon<'f>,
    outline: &'f [DVec3],
    cuts: &'f [HalfPlane],
}

impl<'f> Piece<'f> {
    /// A polygon that was not split.
    #[inline]
    pub fn whole(source: Polygon<'f>) -> Self {
        Self { source, outline: source.vertices(), cuts: &[] }
    }

    /// The part of `source` that is in all the `cuts`, and has this outline.
    #[inline]
    pub fn new(source: Polygon<'f>, outline: &'f [DVec3], cuts: &'f [HalfPlane]) -> Self {
        Self { source, outline, cuts }
    }

    /// The whole polygon.
    #[inline]
    pub fn source(&self) -> &Polygon<'f> {
        &self.source
    }

    /// Image x, image y and screen depth of the piece's own vertices, for vector output.
    #[inline]
    pub fn outline(&self) -> &'f [DVec3] {
        self.outline
    }

    /// The sides of the splitting lines that it is on.
    #[inline]
    pub fn cuts(&self) -> &'f [HalfPlane] {
        self.cuts
    }
}

/// One side of a line in the image. Every point is in exactly one of it and its
/// [opposite](Self::opposite), whatever the rounding.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HalfPlane {
    coefficients: DVec3,
    holds_line: bool,
}

impl HalfPlane {
    /// The points where `a·x + b·y + c` is not negative.
    #[inline]
    pub fn new(coefficients: DVec3) -> Self {
        Self { coefficients, holds_line: true }
    }

    /// All the other points.
    #[inline]
    #[must_use]
    pub fn opposite(self) -> Self {
        Self { coefficients: -self.coefficients, holds_line: !self.holds_line }
    }

    /// `a`, `b` and `c`.
    #[inline]
    pub fn coefficients(&self) -> DVec3 {
        self.coefficients
    }

    /// Whether a point is on this side.
    #[inline]
    pub fn contains(&self, point: DVec2) -> bool {
        let value = self.coefficients.dot(point.extend(1.0));
        if self.holds_line { value >= 0.0 } else { value > 0.0 }
    }
}
