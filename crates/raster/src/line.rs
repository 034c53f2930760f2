//! Draws lines with a digital differential analyser (DDA).
//!
//! It takes one step for each pixel along the axis on which the line runs further, and adds the slope
//! to the other coordinate and to the depth.

use hither_stage::Pixels;
use hither_stage::geometry::Projection;
use hither_stage::geometry::glam::{DVec3, IVec2};

use crate::{OutOfRange, Rect};

/// A segment in the image, one pixel wide.
///
/// It has a pixel in each column (or row, if it is steep) whose middle it passes, counting its start
/// but not its end. So the segments of a polyline do not draw a joint twice.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ScreenLine {
    start: DVec3,
    end: DVec3,
}

impl ScreenLine {
    /// The line between two points, given as image x, image y and screen depth.
    ///
    /// # Errors
    ///
    /// If a coordinate, or the way from one end to the other, is not finite.
    pub fn new([start, end]: [DVec3; 2]) -> Result<Self, OutOfRange> {
        if (end - start).is_finite() { Ok(Self { start, end }) } else { Err(OutOfRange) }
    }

    /// The column, row and screen depth of its pixels in `within`, from left to right or from top to
    /// bottom. There is no depth test.
    pub fn samples(&self, within: &Rect) -> impl Iterator<Item = (i32, i32, f32)> + use<> {
        let (Self { start, end }, within) = (*self, *within);
        let axis = (end - start).truncate().abs().max_position();
        let step = (end - start) / (end - start)[axis];
        let (from, to) = (start[axis] - 0.5, end[axis] - 0.5);
        let (first, after) = if from < to {
            (from.ceil(), to.ceil())
        } else {
            (to.floor() + 1.0, from.floor() + 1.0)
        };
        let places = (first as i32).max(within.start[axis])..(after as i32).min(within.end[axis]);

        let mut point = start + step * (f64::from(places.start) - from);
        places.filter_map(move |place| {
            let (mut pixel, depth) = (point.truncate().floor().as_ivec2(), point.z as f32);
            (pixel[axis], point) = (place, point + step);
            holds(&within, pixel).then_some((pixel.x, pixel.y, depth))
        })
    }

    /// Those of its [samples](Self::samples) that pass a depth test against the surfaces of the same
    /// view: that are at most `tolerance` behind them, in model units. A line that lies on a surface
    /// needs about the depth that the surface gains over a pixel.
    pub fn visible_samples(
        &self,
        surfaces: &Pixels,
        projection: &Projection,
        tolerance: f64,
    ) -> impl Iterator<Item = (i32, i32, f32)> {
        self.samples(&Rect::of_size(surfaces.size())).filter(move |&(x, y, depth)| {
            let passes = |(_, surface)| {
                projection.depth_from_screen(depth.into()) <= f64::from(surface) + tolerance
            };
            surfaces.at(x as u32, y as u32).is_none_or(passes)
        })
    }
}

fn holds(rect: &Rect, pixel: IVec2) -> bool {
    rect.columns().contains(&pixel.x) && rect.rows().contains(&pixel.y)
}
