//! How finely a buffer keeps depths.

use hither_stage::geometry::Projection;

/// The number that a depth buffer holds for each pixel.
///
/// The fixed-point formats divide the [window depth](Projection::window_depth) into equal steps, as
/// graphics APIs do. In perspective most of those steps lie close to the near plane.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DepthFormat {
    /// The screen depth in 32 bits. Like a reversed float buffer, it is as fine for any near plane.
    #[default]
    Float,
    /// 2²⁴ values.
    Fixed24,
    /// 65,536 values.
    Fixed16,
    /// 256 values.
    Fixed8,
}

impl DepthFormat {
    /// How far apart two surfaces must be, at this distance from a perspective eye, for the buffer to
    /// tell which is nearer. `far` may be infinite.
    pub fn resolution(self, distance: f64, near: f64, far: f64) -> f64 {
        match self.last_step() {
            Some(steps) => distance * distance * (1.0 / near - 1.0 / far) / steps,
            None => distance.abs() * f64::from(f32::EPSILON),
        }
    }

    /// The [resolution](Self::resolution) in a view, which may be parallel.
    pub fn resolution_in(self, projection: &Projection, distance: f64) -> f64 {
        let (near, far) = (projection.near(), projection.far());
        match self.last_step() {
            Some(steps) if projection.is_parallel() => (far - near) / steps,
            _ => self.resolution(distance, near, far),
        }
    }

    /// Whether the resolution at this distance is coarser than half of a pixel's width there. Faces that
    /// meet then get a ragged seam, and those close together show through each other.
    pub fn invites_fighting(self, projection: &Projection, distance: f64) -> bool {
        self.resolution_in(projection, distance) > projection.pixel_size_at(distance) / 2.0
    }

    fn last_step(self) -> Option<f64> {
        let bits = match self {
            Self::Float => return None,
            Self::Fixed24 => 24,
            Self::Fixed16 => 16,
            Self::Fixed8 => 8,
        };
        Some(f64::from((1 << bits) - 1))
    }
}

/// A format in one view. Its *values* are `f32`, which holds each step of 24 bits exactly.
pub(crate) struct Encoding<'p> {
    projection: &'p Projection,
    last_step: Option<f64>,
    /// The screen depth of the near plane, and from there to the far one.
    near: f64,
    span: f64,
}

impl<'p> Encoding<'p> {
    pub(crate) fn new(format: DepthFormat, projection: &'p Projection) -> Self {
        let [near, far] =
            [projection.near(), projection.far()].map(|it| projection.screen_depth(it));
        Self { projection, last_step: format.last_step(), near, span: far - near }
    }

    /// The value for a screen depth, moved away by so many of the format's least steps.
    #[inline]
    pub(crate) fn value(&self, screen_depth: f64, steps: f64) -> f32 {
        match self.last_step {
            Some(last) => ((screen_depth - self.near) / self.span * last + steps)
                .round()
                .clamp(0.0, last) as f32,
            None => (screen_depth + steps * screen_depth.abs() * f64::from(f32::EPSILON)) as f32,
        }
    }

    /// The value for a window depth from 0 to 1. As floats, both ends lie beyond every surface.
    pub(crate) fn cleared_to(&self, window_depth: f64) -> f32 {
        match self.last_step {
            None if window_depth >= 1.0 => f32::INFINITY,
            None if window_depth <= 0.0 => f32::NEG_INFINITY,
            _ => self.value(self.near + window_depth * self.span, 0.0),
        }
    }

    /// The depth along the view axis that a value stands for, which is between the planes.
    #[inline]
    pub(crate) fn depth(&self, value: f32) -> f32 {
        let value = f64::from(value);
        let (near, far) = (self.near, self.projection.screen_depth(self.projection.far()));
        match self.last_step {
            Some(last) => self.projection.depth_from_window(value / last) as f32,
            None => self.projection.depth_from_screen(value.clamp(near, far)) as f32,
        }
    }
}
