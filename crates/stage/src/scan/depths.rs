//! The ways in which depth is measured.

use std::borrow::Cow;

use super::{Scan, centre_of};
use crate::Pixels;

/// What the numbers of a [`DepthMap`] mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DepthMeasure {
    /// The distance along the view axis, as from a depth camera; 0 for nothing. It is negative behind a
    /// [wide](hither_geometry::Projection::is_wide) lens.
    #[default]
    AlongAxis,
    /// The distance along the pixel's ray, as from a laser scanner; 0 for nothing.
    AlongRay,
    /// What a graphics API's buffer holds: from 0 at the near plane to 1 at the far one; 1 for nothing.
    Window,
}

/// A depth for each pixel, by rows from the top.
#[derive(Clone, Debug, PartialEq)]
pub struct DepthMap<'d> {
    size: (u32, u32),
    values: Cow<'d, [f32]>,
}

impl DepthMap<'_> {
    /// The width and height.
    pub fn size(&self) -> (u32, u32) {
        self.size
    }

    /// The depths.
    pub fn values(&self) -> &[f32] {
        &self.values
    }
}

impl<'d> From<&Pixels<'d>> for DepthMap<'d> {
    /// The [depths](Pixels::depths) as they are.
    fn from(pixels: &Pixels<'d>) -> Self {
        Self { size: pixels.size(), values: pixels.depths().into() }
    }
}

impl<'s> Scan<'s> {
    /// The depths, measured in this way.
    pub fn depths(&self, measure: DepthMeasure) -> DepthMap<'s> {
        let projection = &self.projection;
        match measure {
            DepthMeasure::AlongAxis if projection.is_wide() => self
                .converted(0.0, |x, y, depth| {
                    depth * projection.ray_in_view(centre_of(x, self.top + y)).1.z
                }),
            DepthMeasure::AlongRay if projection.is_wide() => DepthMap::from(&self.pixels),
            DepthMeasure::AlongAxis => DepthMap::from(&self.pixels),
            DepthMeasure::AlongRay => self.converted(0.0, |x, y, depth| {
                depth * projection.ray_in_view(centre_of(x, self.top + y)).1.length()
            }),
            DepthMeasure::Window => {
                self.converted(1.0, |_, _, depth| projection.window_depth(depth).clamp(0.0, 1.0))
            }
        }
    }

    fn converted(&self, nothing: f32, convert: impl Fn(u32, u32, f64) -> f64) -> DepthMap<'s> {
        let value = |(x, y)| {
            self.pixels.at(x, y).map_or(nothing, |(_, depth)| convert(x, y, depth.into()) as f32)
        };
        DepthMap { size: self.pixels.size(), values: self.places().map(value).collect() }
    }
}
