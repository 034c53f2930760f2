//! Whether two strategies agree on a view.

use hither_clip::{ScreenPolygon, ViewClipper};
use hither_geometry::glam::DVec2;
use hither_geometry::{Projection, Scene};

/// Snapping moves an edge by well under this many pixels.
const PIXEL_SLACK: f64 = 0.02;

/// As a share of the depth.
const DEPTH_SLACK: f64 = 1e-5;

pub(crate) struct Referee<'v> {
    scene: &'v Scene,
    projection: Projection,
    clipper: ViewClipper,
}

impl<'v> Referee<'v> {
    pub(crate) fn new(scene: &'v Scene, projection: &Projection) -> Self {
        Self { scene, clipper: ViewClipper::new(projection), projection: *projection }
    }

    /// Whether two answers for one pixel differ by no more than snapping and rounding explain.
    pub(crate) fn agree(&self, x: u32, y: u32, samples: [Option<(u32, f32)>; 2]) -> bool {
        let at = DVec2::new(x.into(), y.into()) + 0.5;
        let (nearer, farther) = match samples {
            [None, None] => return true,
            [Some(only), None] | [None, Some(only)] => return self.is_at_edge(only.0, at),
            [Some(a), Some(b)] => {
                if a.1 <= b.1 {
                    (a, b)
                } else {
                    (b, a)
                }
            }
        };
        let least = f64::from(farther.1) - DEPTH_SLACK * f64::from(farther.1.abs());
        if least <= nearer.1.into() || self.is_at_edge(nearer.0, at) {
            return true;
        }
        // Sliding both faces by the slack may be enough to close the gap.
        let steepness =
            |triangle| self.polygon(triangle).map_or(0.0, |it| it.plane().slope().length());
        let gap =
            self.projection.screen_depth(least) - self.projection.screen_depth(nearer.1.into());
        gap <= PIXEL_SLACK * (steepness(nearer.0) + steepness(farther.0))
    }

    fn is_at_edge(&self, triangle: u32, at: DVec2) -> bool {
        self.polygon(triangle).is_some_and(|polygon| {
            let corners = polygon.vertices().iter().map(|it| it.truncate());
            corners.clone().zip(corners.cycle().skip(1)).any(|(from, to)| {
                let share = (at - from).dot(to - from) / from.distance_squared(to);
                at.distance(from.lerp(to, share.clamp(0.0, 1.0))) <= PIXEL_SLACK
            })
        })
    }

    fn polygon(&self, number: u32) -> Option<ScreenPolygon> {
        let triangle = self.scene.triangle(number)?;
        let matrix = self.projection.matrix_for(triangle.instance().transform());
        let corners = triangle.instance().mesh().triangle(triangle.index())?.0;
        self.clipper.clip(&corners.map(|corner| matrix * corner.extend(1.0)))
    }
}
