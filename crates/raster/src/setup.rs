//! Triangle setup: the linear functions from which a kernel gets coverage and depth.

use std::ops::Range;

use hither_stage::geometry::glam::{DVec2, IVec2};

use crate::TieBreaker;
use crate::subpixel::{STEP_BITS, STEPS_PER_PIXEL};

/// The functions of a [`SnappedTriangle`](crate::SnappedTriangle).
///
/// Screen depth follows from the functions of the second and third edge. Unlike a plane in x and y, that stays
/// accurate on slivers.
#[derive(Clone, Copy, Debug)]
pub struct TriangleSetup {
    edges: [EdgeFunction; 3],
    base: f64,
    weights: [f64; 2],
    nearest: f32,
    farthest: f32,
}

/// An edge's function of a pixel's column and row. It is exact, and a sample is covered where none of a
/// triangle's three is negative.
#[derive(Clone, Copy, Debug)]
pub struct EdgeFunction {
    at_origin: i64,
    step: IVec2,
    /// What rounding down took off the exact function, which is the same at every sample.
    remainder: f64,
}

impl TriangleSetup {
    /// The [doubt](Self::doubt) allows for so many pixels' worth of slope. Snapping moves a surface by up to 1/512
    /// pixel along each axis, and so two by twice that against each other. As much again is for a gap between
    /// them that is seen aslant.
    pub const DOUBT_IN_PIXELS: f32 = 1.0 / 128.0;

    /// The corners run clockwise from the farthest one.
    #[inline]
    pub(crate) fn new([a, b, c]: [IVec2; 3], depths: [f32; 3], twice_area: i64) -> Self {
        let edges = [EdgeFunction::new(b, c), EdgeFunction::new(c, a), EdgeFunction::new(a, b)];
        let [first, second, third] = depths.map(f64::from);
        let per_unit = f64::from(STEPS_PER_PIXEL) / twice_area as f64;
        let weights = [(second - first) * per_unit, (third - first) * per_unit];
        let base = first + edges[1].remainder * weights[0] + edges[2].remainder * weights[1];
        Self { edges, base, weights, nearest: depths[1].min(depths[2]), farthest: depths[0] }
    }

    /// The functions of the three edges.
    #[inline]
    pub fn edges(&self) -> &[EdgeFunction; 3] {
        &self.edges
    }

    /// The screen depth at a pixel's centre.
    #[inline]
    pub fn depth_at(&self, pixel: IVec2) -> f64 {
        self.depth_from([self.edges[1].at(pixel), self.edges[2].at(pixel)])
    }

    /// The screen depth where the second and the third edge function have these values.
    #[inline]
    pub fn depth_from(&self, [second, third]: [i64; 2]) -> f64 {
        self.base + second as f64 * self.weights[0] + third as f64 * self.weights[1]
    }

    /// What the screen depth gains for a unit of the second and of the third edge function.
    #[inline]
    pub fn depth_weights(&self) -> [f64; 2] {
        self.weights
    }

    /// What the screen depth gains from one pixel to the next, in x and in y.
    #[inline]
    pub fn slope(&self) -> DVec2 {
        let [_, second, third] = &self.edges;
        second.step.as_dvec2() * self.weights[0] + third.step.as_dvec2() * self.weights[1]
    }

    /// How far in screen depth the samples of a coincident face can be from this one's. It is for a
    /// [`TieBreaker`].
    #[inline]
    pub fn doubt(&self) -> f32 {
        let Self { nearest, farthest, .. } = *self;
        let by_snapping = self.slope().abs().element_sum() as f32 * Self::DOUBT_IN_PIXELS;
        by_snapping.min(farthest - nearest) + nearest.abs().max(farthest.abs()) * TieBreaker::REACH
    }
}

impl EdgeFunction {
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

    /// What it gains from one pixel to the next, in x and in y. Each is below 2²⁵.
    #[inline]
    pub fn step(&self) -> IVec2 {
        self.step
    }

    /// Its value at a pixel's centre.
    #[inline]
    pub fn at(&self, pixel: IVec2) -> i64 {
        self.at_origin + self.step.as_i64vec2().dot(pixel.as_i64vec2())
    }

    /// The part of a span of one row that is on the inner side.
    pub(crate) fn narrow(&self, span: Range<i32>, row: i32) -> Range<i32> {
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
