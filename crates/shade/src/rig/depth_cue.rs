//! Makes the light a little stronger on what is near than on what is far.
//!
//! Distant lights give parallel faces the same tone, so a step or a pocket seen from above would
//! vanish. The cue is measured against the depths that the picture shows. It therefore owes nothing
//! to units, to near and far, or to what is hidden.

use hither_kit::simd::f32x8;
use hither_kit::simd::prelude::*;
use hither_stage::Pixels;
use hither_stage::geometry::Projection;

/// The most by which the light is raised or lowered, as a share of it.
const STRENGTH: f32 = 0.3;

/// Half of that is reached this many times as far from the middle depth as the typical pixel is.
const REACH: f64 = 3.0;

/// But no sooner than at this share of the view's height, or a flat wall would show its rounding.
const LEAST_REACH: f64 = 0.05;

/// About this many pixels along each side of the image are enough to tell what is typical.
const PROBES: u32 = 64;

#[derive(Clone, Copy)]
pub(crate) struct DepthCue {
    middle: f32,
    reach: f32,
    strength: f32,
}

impl DepthCue {
    pub(crate) const NONE: Self = Self { middle: 0.0, reach: 1.0, strength: 0.0 };

    pub(crate) fn new(probed_depths: &[f32], projection: &Projection) -> Self {
        // Means of the screen depth, which a far horizon hardly moves.
        let on_screen = probed_depths.iter().map(|&depth| projection.screen_depth(depth.into()));
        let centre = mean(on_screen.clone());
        let spread = mean(on_screen.map(|it| (it - centre).abs()));
        let middle = projection.depth_from_screen(centre);
        let typical_distance = middle - projection.depth_from_screen(centre - spread);

        let least = projection.pixel_size_at(middle) * f64::from(projection.size().1) * LEAST_REACH;
        let (middle, reach) = (middle as f32, (typical_distance * REACH).max(least) as f32);
        // The probes may have met nothing.
        if middle.is_finite() && reach > 0.0 {
            Self { middle, reach, strength: STRENGTH }
        } else {
            Self::NONE
        }
    }

    /// The factor on the light at these depths.
    #[inline(always)]
    pub(crate) fn gain<S: Simd>(self, depths: f32x8<S>) -> f32x8<S> {
        let beyond = depths - self.middle;
        beyond / (beyond.abs() + self.reach) * -self.strength + 1.0
    }
}

/// The columns or rows that are probed, of so many.
pub(crate) fn probes(side: u32) -> impl Iterator<Item = u32> {
    (0..side).step_by(side.div_ceil(PROBES) as usize)
}

/// The depths at the probes that meet something, by rows.
pub(crate) fn probed_depths(pixels: &Pixels) -> Vec<f32> {
    let (width, height) = pixels.size();
    let (columns, rows) = pixels.drawn_area();
    let in_row =
        |y| probes(width).filter(|x| columns.contains(x)).filter_map(move |x| pixels.at(x, y));
    probes(height).filter(|y| rows.contains(y)).flat_map(in_row).map(|(_, depth)| depth).collect()
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}
