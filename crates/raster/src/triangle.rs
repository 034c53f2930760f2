//! The fill rule: which samples a triangle covers.
//!
//! From Pineda, "A Parallel Algorithm for Polygon Rasterization" (1988). Each edge has a linear
//! function that is zero on it and positive inside. On snapped vertices the functions are exact
//! integers, so triangles that share an edge agree on every sample. One that lies exactly on the
//! edge goes to the triangle of which it is a top or a left edge.

use std::ops::Range;

use hither_stage::geometry::Sides;
use hither_stage::geometry::glam::{DVec2, DVec3, IVec2};

use crate::grid::{self, STEP_BITS, STEPS_PER_PIXEL};
use crate::span::run_where;
use crate::{Coverage, Rect, Span, TieBreaker};

/// Snapping moves a surface by up to 1/512 pixel along each axis, and so two by twice that against each other.
/// As much again is for a gap between them that is seen aslant.
pub(crate) const DOUBT_IN_PIXELS: f32 = 1.0 / 128.0;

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

/// An edge's function of a pixel's column and row. It is not negative where the sample is covered.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    at_origin: i64,
    pub(crate) step: IVec2,
    /// What rounding down took off the exact function, which is the same at every sample.
    remainder: f64,
}

/// Screen depth from the functions of the edges opposite the second and third corners. Unlike a
/// plane in x and y, this stays accurate on slivers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Interpolation {
    pub(crate) base: f64,
    pub(crate) weights: [f64; 2],
}

impl SnappedTriangle {
    /// Snaps a triangle, given as image x, image y and screen depth of each corner.
    ///
    /// # Errors
    ///
    /// If a corner is not finite in `f32`, or lies beyond the guard band.
    pub fn new(corners: [DVec3; 3]) -> Result<Self, OutOfRange> {
        let depths = corners.map(|corner| corner.z as f32);
        match corners.map(|corner| grid::snap(corner.truncate())) {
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

    #[inline]
    pub(crate) fn on_grid(corners: [IVec2; 3], depths: [f32; 3]) -> Self {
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
        Rect::between(a.min(b).min(c), a.max(b).max(c))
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
    /// [`TieBreaker`].
    #[inline]
    pub fn doubt(&self) -> f32 {
        let edges = self.edges();
        self.doubt_at(self.interpolation(&edges).slope(&edges))
    }

    #[inline]
    pub(crate) fn doubt_at(&self, slope: DVec2) -> f32 {
        let (nearest, farthest) = (self.nearest(), self.farthest());
        let by_snapping = slope.abs().element_sum() as f32 * DOUBT_IN_PIXELS;
        by_snapping.min(farthest - nearest) + nearest.abs().max(farthest.abs()) * TieBreaker::REACH
    }

    /// The depth in `f32`, with any rounding past the corners' depths undone.
    // Public only for Hither's own strategies, and outside the stable API.
    #[doc(hidden)]
    #[inline]
    pub fn within_range(&self, depth: f64) -> f32 {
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
                    self.within_range(span.first_depth + span.depth_step * f64::from(steps)),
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
        let edges = self.edges();
        let interpolation = self.interpolation(&edges);
        let [second, third] = interpolation.weights;
        let depth_step = f64::from(edges[1].step.x) * second + f64::from(edges[2].step.x) * third;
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
                let first = IVec2::new(columns.start, row);
                let first_depth = interpolation.at([edges[1].at(first), edges[2].at(first)]);
                visit(Span { row, columns, first_depth, depth_step });
            }
        }
    }

    /// The edge opposite each corner.
    #[inline]
    pub(crate) fn edges(&self) -> [Edge; 3] {
        let [a, b, c] = self.corners;
        [Edge::new(b, c), Edge::new(c, a), Edge::new(a, b)]
    }

    #[inline]
    pub(crate) fn interpolation(&self, [_, second, third]: &[Edge; 3]) -> Interpolation {
        let [a, b, c] = self.depths.map(f64::from);
        let per_unit = f64::from(STEPS_PER_PIXEL) / self.signed_area.abs() as f64;
        let weights = [(b - a) * per_unit, (c - a) * per_unit];
        let base = a + second.remainder * weights[0] + third.remainder * weights[1];
        Interpolation { base, weights }
    }
}

impl Edge {
    #[inline]
    fn new(from: IVec2, to: IVec2) -> Self {
        let step = (to - from).perp();
        let exact = -step.as_i64vec2().dot(from.as_i64vec2());
        let is_top_or_left = step.x > 0 || (step.x == 0 && step.y > 0);
        // Samples are whole pixels apart, so the low bits never change, and can go.
        let at_origin = (exact - i64::from(!is_top_or_left)) >> STEP_BITS;
        let remainder = (exact - (at_origin << STEP_BITS)) as f64 / f64::from(STEPS_PER_PIXEL);
        Self { at_origin, step, remainder }
    }

    #[inline]
    pub(crate) fn at(&self, pixel: IVec2) -> i64 {
        self.at_origin + self.step.as_i64vec2().dot(pixel.as_i64vec2())
    }

    /// How much less and how much more the function can be in a square of pixels than at its first.
    #[inline]
    pub(crate) fn spread(&self, side: usize) -> (i32, i32) {
        let across = self.step * (side as i32 - 1);
        (across.min(IVec2::ZERO).element_sum(), across.max(IVec2::ZERO).element_sum())
    }

    /// The part of a span of one row that is on the inner side.
    fn narrow(&self, span: Range<i32>, row: i32) -> Range<i32> {
        let value = self.at(IVec2::new(0, row));
        let step = i64::from(self.step.x);
        let within = |column: i64| column.min(span.end.into()).max(span.start.into()) as i32;
        match step {
            0 if value < 0 => 0..0,
            0 => span,
            1.. => within(-value.div_euclid(step))..span.end,
            _ => span.start..within(value.div_euclid(-step) + 1),
        }
    }
}

impl Interpolation {
    /// The change in depth from one pixel to the next.
    #[inline]
    pub(crate) fn slope(&self, [_, second, third]: &[Edge; 3]) -> DVec2 {
        second.step.as_dvec2() * self.weights[0] + third.step.as_dvec2() * self.weights[1]
    }

    #[inline]
    pub(crate) fn at(&self, [second, third]: [i64; 2]) -> f64 {
        self.base + second as f64 * self.weights[0] + third as f64 * self.weights[1]
    }
}
