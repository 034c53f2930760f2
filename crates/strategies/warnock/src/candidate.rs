//! A polygon that may be visible, and the two questions that an area asks of it: how does it lie to
//! me, and is it behind that other one?
//!
//! The answers come from the polygon as it was given, but samples come from the polygon as it is
//! snapped. So each answer leaves room for snapping, and in doubt is the one that leads to a closer
//! look. At a single sample the fill rule has the last word.

use hither_raster::{OutOfRange, Rect, SnappedTriangle, TieBreaker};
use hither_stage::geometry::glam::{DVec2, DVec3};
use hither_stage::geometry::predicates::{Winding, winding};
use hither_stage::{DepthPlane, Polygon};

use crate::area::Area;

/// Twice as far as snapping moves a point along either axis, in pixels. The spare half absorbs the
/// rounding of the tests themselves.
const SNAP_SLACK: f64 = 1.0 / 256.0;

/// How a polygon lies to an area.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    /// It covers none of the area.
    Disjoint,
    /// It lies wholly within the area.
    Contained,
    /// Its outline passes through the area, or too close to tell.
    Crossing,
    /// It covers all of the area.
    Surrounding,
}

/// One triangle of a polygon's fan, which is what the fill rule is defined on.
pub(crate) struct Candidate {
    bounds: Rect,
    pub(crate) shape: SnappedTriangle,
    /// The scene's number for the source triangle.
    pub(crate) triangle: u32,
    edges: [Edge; 3],
    plane: DepthPlane,
    /// The most by which a sample's depth differs from the plane's, be it that of a coincident face.
    depth_slack: f64,
}

/// A linear function that is zero on an edge and positive on its inner side.
struct Edge {
    inward: DVec2,
    at_origin: f64,
}

impl Candidate {
    /// Appends those triangles of a polygon's fan that may cover some of these pixels.
    pub(crate) fn push_fan(
        polygon: &Polygon,
        within: &Rect,
        candidates: &mut Vec<Self>,
    ) -> Result<(), OutOfRange> {
        let vertices = polygon.vertices();
        for pair in vertices.windows(2).skip(1) {
            let corners = [vertices[0], pair[0], pair[1]];
            let shape = SnappedTriangle::new(corners)?;
            if !shape.bounds().intersection(within).is_empty() {
                candidates.push(Self::new(polygon, corners, shape));
            }
        }
        Ok(())
    }

    fn new(polygon: &Polygon, corners: [DVec3; 3], shape: SnappedTriangle) -> Self {
        let [a, b, c] = corners.map(DVec3::truncate);
        let turn = if winding(a, b, c) == Winding::Clockwise { -1.0 } else { 1.0 };
        let edges = [(a, b), (b, c), (c, a)].map(|(from, to)| {
            let inward = (to - from).perp() * turn;
            Edge { inward, at_origin: -inward.dot(from) }
        });
        let plane = *polygon.plane();
        let magnitude = f64::from(shape.nearest().abs().max(shape.farthest().abs()));
        let depth_slack = plane.slope().abs().element_sum() * SNAP_SLACK
            + magnitude * f64::from(TieBreaker::REACH);
        let (bounds, triangle) = (shape.bounds(), polygon.triangle());
        Self { bounds, shape, triangle, edges, plane, depth_slack }
    }

    #[inline(always)]
    pub(crate) fn relation_to(&self, area: &Area) -> Relation {
        let shared = self.bounds.intersection(&area.pixels);
        if shared.is_empty() {
            return Relation::Disjoint;
        }
        if shared == self.bounds {
            return Relation::Contained;
        }
        let (mut is_outside_one, mut is_inside_all) = (false, true);
        for edge in &self.edges {
            let at_centre = edge.at_origin + edge.inward.dot(area.centre);
            let spread = edge.inward.abs().dot(area.reach + SNAP_SLACK);
            is_outside_one |= at_centre < -spread;
            is_inside_all &= at_centre > spread;
        }
        match (is_outside_one, is_inside_all) {
            (true, _) => Relation::Disjoint,
            (_, true) => Relation::Surrounding,
            _ => Relation::Crossing,
        }
    }

    /// How far in screen depth the samples of a coincident face can be from its own.
    pub(crate) fn doubt(&self) -> f32 {
        2.0 * self.depth_slack as f32
    }

    /// A screen depth that none of its samples is nearer than.
    pub(crate) fn nearest(&self) -> f64 {
        self.shape.nearest().into()
    }

    /// A screen depth that none of its samples in the area is farther than.
    pub(crate) fn farthest_in(&self, area: &Area) -> f64 {
        let at_corner = self.plane.at(area.centre) + self.plane.slope().abs().dot(area.reach);
        at_corner + self.depth_slack
    }

    /// Whether its plane is clearly behind the other's at all four corners of the area, and so
    /// throughout.
    pub(crate) fn is_behind(&self, other: &Self, area: &Area) -> bool {
        let gap = self.plane.at(area.centre) - other.plane.at(area.centre);
        let narrowing = (self.plane.slope() - other.plane.slope()).abs().dot(area.reach);
        gap - narrowing > self.depth_slack + other.depth_slack
    }
}
