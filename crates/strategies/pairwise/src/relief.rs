//! How screen depth compares with distance in the image. It guides the grouping of polygons, and so
//! changes only the cost and the way that regions are cut.

use hither_stage::Polygon;
use hither_stage::geometry::Projection;
use hither_stage::geometry::glam::DVec3;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Relief {
    /// The pixels that a model unit spans at depth 1.
    scale: f64,
    is_parallel: bool,
}

impl Relief {
    /// For depths that are no distances.
    pub(crate) const FLAT: Self = Self { scale: 0.0, is_parallel: true };

    pub(crate) fn of(projection: &Projection) -> Self {
        let scale = projection.pixel_size_at(1.0).abs().recip();
        Self { scale, is_parallel: projection.is_parallel() }
    }

    /// How many pixels a unit of screen depth would span there, if it were seen from the side.
    pub(crate) fn pixels_per_depth(self, screen_depth: f64) -> f64 {
        if self.is_parallel { self.scale } else { self.scale / screen_depth.abs() }
    }

    /// About the unit normal in view space.
    pub(crate) fn normal(self, polygon: &Polygon) -> DVec3 {
        let depth = polygon.vertices().first().map_or(0.0, |vertex| vertex.z);
        (polygon.plane().slope() * self.pixels_per_depth(depth)).extend(-1.0).normalize()
    }
}
