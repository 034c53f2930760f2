//! The fill rule: which samples a triangle covers.
//!
//! From Pineda, "A Parallel Algorithm for Polygon Rasterization" (1988). Each edge has a linear
//! function that is zero on it and positive inside. On snapped vertices the functions are exact
//! integers, so triangles that share an edge agree on every sample. One that lies exactly on the
//! edge goes to the triangle of which it is a top or a left edge.

use hither_stage::geometry::Sides;
use hither_stage::geometry::glam::{DVec3, IVec2};

use crate::span::run_where;
use crate::subpixel::{self, STEPS_PER_PIXEL};
use crate::{Coverage, Rect, Span, TriangleSetup};

/// A vertex is not finite, or lies beyond the [guard band](crate::GUARD_BAND).
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a vertex is not finite or lies too far outside the image; clip the triangle first")]
#[non_exhaustive]
pub struct OutOfRange;

/// A triangle in the image, with its corners snapped to 1/256 pixel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SnappedTriangle {
    /// Clockwise, from the farthest one. Interpolating from there adds up terms of one sign, which
    /// keeps the digits of distant samples however close the other corners are.
    corners: [IVec2; 3],
    depths: [f32; 3],
    /// Twice the area in steps, negative if the corners were given anticlockwise.
    signed_area: i64,
}

impl SnappedTriangle {
    /// Snaps a triangle, given as image x, image y and screen depth of each corner.
    ///
    /// # Errors
    ///
    /// If a corner is not finite in `f32`, or lies beyond the guard band.
    pub fn new(corners: [DVec3; 3]) -> Result<Self, OutOfRange> {
        let depths = corners.map(|corner| corner.z as f32);
        match corners.map(|corner| subpixel::snap(corner.truncate())) {
            [Some(a), Some(b), Some(c)] if depths.iter().all(|depth| depth.is_finite()) => {
                Ok(Self::on_grid([a, b, c], depths))
            }
            _ => Err(OutOfRange),
        }
    }

    /// The triangles of a convex polygon, as a fan from its first vertex.
    pub fn fan(polygon: &[DVec3]) -> impl Iterator<Item = Result<Self, OutOfRange>> {
        polygon.windows(2).skip(1).map(|pair| Self::new([polygon[0], pair[0], pair[1]]))
    }

    /// A triangle whose corners are on the [grid](subpixel) already, with their screen depths.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new).
    #[inline]
    pub fn from_subpixels(corners: [IVec2; 3], depths: [f32; 3]) -> Result<Self, OutOfRange> {
        let [a, b, c] = corners;
        let is_in_range = subpixel::holds(a.min(b).min(c))
            & subpixel::holds(a.max(b).max(c))
            & depths.iter().all(|depth| depth.is_finite());
        if is_in_range { Ok(Self::on_grid(corners, depths)) } else { Err(OutOfRange) }
    }

    #[inline]
    fn on_grid(corners: [IVec2; 3], depths: [f32; 3]) -> Self {
        let side = |to: usize| corners[to].wrapping_sub(corners[0]).as_i64vec2();
        let signed_area = side(1).perp_dot(side(2));
        let farther = usize::from(depths[1] > depths[0]);
        let first = if depths[2] > depths[farther] { 2 } else { farther };
        let (next, last) = ([1, 2, 0][first], [2, 0, 1][first]);
        let (second, third) = if signed_area < 0 { (last, next) } else { (next, last) };
        Self {
            corners: [corners[first], corners[second], corners[third]],
            depths: [depths[first], depths[second], depths[third]],
            signed_area,
        }
    }

    /// Whether it has an area and shows one of these sides. It shows its front if its corners were
    /// given anticlockwise.
    #[inline]
    pub fn shows(&self, sides: Sides) -> bool {
        let hidden = if self.signed_area < 0 { Sides::Back } else { Sides::Front };
        self.signed_area != 0 && sides != hidden
    }

    /// A rectangle round the pixels that it covers.
    #[inline]
    pub fn bounds(&self) -> Rect {
        let [a, b, c] = self.corners;
        Rect::between_subpixels(a.min(b).min(c), a.max(b).max(c))
    }

    /// Its corners on the [grid](subpixel), clockwise. Each is opposite the [edge](TriangleSetup::edges) of the
    /// same index.
    #[inline]
    pub fn subpixels(&self) -> [IVec2; 3] {
        self.corners
    }

    /// In pixels.
    pub(crate) fn area(&self) -> f64 {
        self.signed_area.abs() as f64 / f64::from(2 * STEPS_PER_PIXEL * STEPS_PER_PIXEL)
    }

    /// The least screen depth of a corner. No sample is nearer.
    #[inline]
    pub fn nearest(&self) -> f32 {
        self.depths[1].min(self.depths[2])
    }

    /// The greatest screen depth of a corner. No sample is farther.
    #[inline]
    pub fn farthest(&self) -> f32 {
        self.depths[0]
    }

    /// How far in screen depth the samples of a coincident face can be from this one's. It is for a
    /// [`TieBreaker`](crate::TieBreaker).
    #[inline]
    pub fn doubt(&self) -> f32 {
        self.setup().doubt()
    }

    /// A screen depth in `f32`, with any rounding past the corners' depths undone.
    #[inline]
    pub fn clamp_depth(&self, depth: f64) -> f32 {
        let depth = depth as f32;
        let depth = if depth > self.nearest() { depth } else { self.nearest() };
        if depth < self.farthest() { depth } else { self.farthest() }
    }

    /// Visits the column, row and screen depth of each covered pixel in `within`, row by row.
    #[inline]
    pub fn for_each_sample(&self, within: &Rect, mut visit: impl FnMut(i32, i32, f32)) {
        self.for_each_span(within, Coverage::EdgeWalking, |span| {
            for (x, steps) in span.columns().zip(0..) {
                visit(
                    x,
                    span.row,
                    self.clamp_depth(span.first_depth + span.depth_step * f64::from(steps)),
                );
            }
        });
    }

    /// Visits the covered pixels in `within`, a row at a time from the top.
    #[inline]
    pub fn for_each_span(&self, within: &Rect, coverage: Coverage, mut visit: impl FnMut(Span)) {
        let bounds = self.bounds().intersection(within);
        if bounds.is_empty() || self.signed_area == 0 {
            return;
        }
        let setup = self.setup();
        let edges = setup.edges();
        let depth_step = setup.slope().x;
        for row in bounds.rows() {
            let columns = match coverage {
                Coverage::EdgeWalking => {
                    edges.iter().fold(bounds.columns(), |span, edge| edge.narrow(span, row))
                }
                Coverage::EdgeFunctions => run_where(bounds.columns(), |&x| {
                    edges.iter().all(|edge| edge.at(IVec2::new(x, row)) >= 0)
                }),
            };
            if !columns.is_empty() {
                let first_depth = setup.depth_at(IVec2::new(columns.start, row));
                visit(Span { row, columns, first_depth, depth_step });
            }
        }
    }

    /// Its edge functions and its depth, for a kernel of your own. They mean nothing if it has no area.
    #[inline]
    pub fn setup(&self) -> TriangleSetup {
        TriangleSetup::new(self.corners, self.depths, self.signed_area.abs())
    }
}
