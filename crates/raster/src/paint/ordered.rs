//! Paints the pieces of polygons.
//!
//! A piece covers those samples of its snapped source that are in all its cuts. Snapping takes in a
//! few samples that are just beside the source, where its plane and its cuts mean nothing: a cut
//! that meets an edge at a sharp angle would hand out samples far from the piece's outline. So such
//! a sample stands for the closest point of the source.

use hither_clip::sutherland_hodgman::{self, Vertices};
use hither_stage::geometry::glam::{DVec2, DVec3};
use hither_stage::geometry::{Aabb, Plane};
use hither_stage::{Data, HalfPlane, Piece, kind};

use super::outline::Outline;
use super::{Brush, DepthFrom, Item, Paintable, sealed};
use crate::{OutOfRange, Rect, SnappedTriangle};

/// In pixels: more than the rounding of a cut's function on the largest image.
const CUT_ROUNDING: f64 = 1e-6;

impl Paintable for kind::Ordered {}

impl sealed::Items for kind::Ordered {
    type Item<'f> = Piece<'f>;

    fn items(ordered: Data<'_, Self>) -> &[Self::Item<'_>] {
        ordered.as_slice()
    }

    fn is_exact_order(ordered: &Data<'_, Self>) -> bool {
        ordered.is_exact()
    }
}

impl Item for Piece<'_> {
    fn triangle(&self) -> u32 {
        self.source().triangle()
    }

    fn as_piece(&self) -> Option<&Piece<'_>> {
        Some(self)
    }

    /// It follows from the cuts, since they share out the samples. The piece's outline can be far
    /// from them where the source was split by a plane that it almost lies in.
    fn bounds(&self) -> Rect {
        // Snapping can give an edge-on polygon some samples. It has many depths at each, so no order
        // and no cut can say whether it shows there.
        if Outline::new(self.source().vertices()).is_edge_on() {
            return Rect::new(0..0, 0..0);
        }
        let source = Vertices::from_slice(self.source().vertices());
        let extent = Aabb::from_points(self.cuts().iter().fold(source, generously_cut));
        Rect::covering(extent.min().truncate(), extent.max().truncate())
    }

    fn samples(
        &self,
        brush: Brush,
        within: &Rect,
        mut visit: impl FnMut(i32, i32, f32),
    ) -> Result<(), OutOfRange> {
        let (source, cuts) = (self.source(), self.cuts());
        let uses_plane = brush.depth_from == DepthFrom::Plane;
        let exact = (uses_plane || !cuts.is_empty()).then(|| Outline::new(source.vertices()));
        for triangle in SnappedTriangle::fan(source.vertices()) {
            let triangle = triangle?;
            triangle.for_each_span(within, brush.coverage, |span| {
                let (y, columns) = (span.row(), span.columns());
                let centre = |x: i32| DVec2::new(x.into(), y.into()) + 0.5;
                let (first, last) = (centre(columns.start), centre(columns.end - 1));
                let overstepped = exact.filter(|it| !(it.contains(first) && it.contains(last)));
                // The samples of a row that are in a cut form one run, so a span's ends often settle all of it.
                let ends_in = |cut: &HalfPlane| [cut.contains(first), cut.contains(last)];
                let cuts = match overstepped {
                    None if cuts.iter().any(|cut| ends_in(cut) == [false; 2]) => return,
                    None if cuts.iter().all(|cut| ends_in(cut) == [true; 2]) => &[],
                    _ => cuts,
                };
                let (mut depth, step) = if uses_plane {
                    (source.plane().at(first), source.plane().slope().x)
                } else {
                    (span.first_depth(), span.depth_step())
                };
                for x in columns {
                    let moved = overstepped.and_then(|it| it.closest_from_outside(centre(x)));
                    let position = moved.map_or(centre(x), DVec3::truncate);
                    if cuts.iter().all(|cut| cut.contains(position)) {
                        let depth = moved.filter(|_| uses_plane).map_or(depth, |point| point.z);
                        visit(x, y, triangle.clamp_depth(depth));
                    }
                    depth += step;
                }
            });
        }
        Ok(())
    }
}

/// At least the part of a polygon that is in the cut.
fn generously_cut(polygon: Vertices<DVec3>, cut: &HalfPlane) -> Vertices<DVec3> {
    let line = cut.coefficients();
    let offset = line.z + CUT_ROUNDING * line.truncate().abs().element_sum();
    let upright = Plane::from_coefficients(line.with_z(0.0).extend(offset));
    upright.and_then(|plane| sutherland_hodgman::clip(&polygon, &plane).ok()).unwrap_or(polygon)
}
