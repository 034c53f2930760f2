//! Rasterizes a triangle that has not been clipped, even one that passes behind the eye.
//!
//! From Olano and Greer, "Triangle Scan Conversion using 2D Homogeneous Coordinates" (1997). Two
//! corners and the eye span a plane, and a pixel's ray is on one side of it. That gives edge functions
//! without a division by w. The sides of the view then only limit the bounding box, and the near and
//! far planes are a test on each fragment.

use hither_stage::geometry::Projection;
use hither_stage::geometry::glam::{DVec2, DVec3, DVec4, Vec4Swizzles};

use crate::{OutOfRange, Rect};

/// A triangle in homogeneous screen space. Nothing is snapped, but an edge's function is the same for
/// both of its triangles, so they leave no crack and cover no pixel twice.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct UnclippedTriangle {
    /// The coefficients of x, y and 1 in the function of the edge opposite each corner.
    edges: [DVec3; 3],
    /// Those of the screen depth.
    depth: DVec3,
    bounds: Rect,
}

impl UnclippedTriangle {
    /// Sets up a triangle, whichever side it shows.
    ///
    /// # Errors
    ///
    /// If a coordinate is not finite.
    pub fn new(corners: [DVec4; 3]) -> Result<Self, OutOfRange> {
        if !corners.iter().all(|corner| corner.is_finite()) {
            return Err(OutOfRange);
        }
        let [a, b, c] = corners.map(DVec4::xyw);
        let edges = [b.cross(c), c.cross(a), a.cross(b)];
        let volume = edges[0].dot(a);
        let depth = (0..3).map(|it| edges[it] * corners[it].z).sum::<DVec3>() / volume;
        let bounds = if depth.is_finite() { bounds([a, b, c]) } else { Rect::new(0..0, 0..0) };
        Ok(Self { edges: edges.map(|edge| edge * volume.signum()), depth, bounds })
    }

    /// Visits the column, row and screen depth of each covered pixel of the image at which the triangle
    /// is between the near and far planes.
    pub fn for_each_sample(&self, projection: &Projection, mut visit: impl FnMut(i32, i32, f32)) {
        let bounds = self.bounds.intersection(&Rect::of_size(projection.size()));
        let range =
            projection.screen_depth(projection.near())..=projection.screen_depth(projection.far());
        for y in bounds.rows() {
            for x in bounds.columns() {
                let sample = DVec3::new(f64::from(x) + 0.5, f64::from(y) + 0.5, 1.0);
                // A sample on an edge counts as a hair to the right, and a finer hair lower.
                let is_inside = |edge: &DVec3| (edge.dot(sample), edge.x, edge.y) > (0.0, 0.0, 0.0);
                let depth = self.depth.dot(sample);
                if self.edges.iter().all(is_inside) && range.contains(&depth) {
                    visit(x, y, depth as f32);
                }
            }
        }
    }
}

/// Round what is in front of the eye. An edge that passes the eye runs off the image for ever, in the
/// direction of its point with w = 0.
fn bounds([a, b, c]: [DVec3; 3]) -> Rect {
    let (mut min, mut max) = (DVec2::INFINITY, DVec2::NEG_INFINITY);
    for [from, to] in [[a, b], [b, c], [c, a], [b, a], [c, b], [a, c]] {
        if from.z > 0.0 {
            let position = from.truncate() / from.z;
            (min, max) = (min.min(position), max.max(position));
            if to.z <= 0.0 {
                let direction = (to * from.z - from * to.z).truncate();
                min = DVec2::select(direction.cmplt(DVec2::ZERO), DVec2::NEG_INFINITY, min);
                max = DVec2::select(direction.cmpgt(DVec2::ZERO), DVec2::INFINITY, max);
            }
        }
    }
    Rect::covering(min, max)
}
