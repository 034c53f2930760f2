//! Convex polygons in the image, as the space behind their sides.

use hither_clip::sutherland_hodgman::Vertices;
use hither_stage::Polygon;
use hither_stage::geometry::glam::{DVec2, DVec3};
use hither_stage::geometry::{Aabb, Plane, polygon};
use smallvec::SmallVec;

/// A point this many pixels from a line is on it. That is far more than rounding moves a point on
/// the largest image, so faces that share an edge never cut slivers off each other.
pub(crate) const ON_LINE: f64 = 1e-8;

/// A convex polygon in screen space.
#[derive(Clone, Debug)]
pub(crate) struct Outline<'v> {
    pub(crate) vertices: &'v [DVec3],
    /// Positive if it runs anticlockwise, with y up.
    pub(crate) area: f64,
    /// For each edge, the plane through it that is seen edge-on and faces out.
    pub(crate) sides: SmallVec<[Plane; 4]>,
}

/// A polygon that is ready to be compared.
#[derive(Clone, Debug)]
pub(crate) struct Figure<'f> {
    pub(crate) polygon: Polygon<'f>,
    pub(crate) outline: Outline<'f>,
    /// How far its plane is from its vertices, in depth. For a sliver that is more than rounding.
    pub(crate) blur: f64,
    /// Whether it is on the [far side](crate::far_sides) of a closed surface.
    pub(crate) is_far_side: bool,
}

impl<'f> Figure<'f> {
    /// `None` if the polygon is no wider than a line.
    pub(crate) fn new(polygon: Polygon<'f>) -> Option<Self> {
        let error = |vertex: &DVec3| (polygon.plane().at(vertex.truncate()) - vertex.z).abs();
        let blur = polygon.vertices().iter().map(error).fold(0.0, f64::max);
        Some(Self { polygon, outline: Outline::new(polygon.vertices())?, blur, is_far_side: false })
    }
}

impl<'v> Outline<'v> {
    /// `None` if the polygon is no wider than a line.
    pub(crate) fn new(vertices: &'v [DVec3]) -> Option<Self> {
        let bounds = Aabb::from_points(vertices.iter().copied());
        let ring: Vertices<DVec2> = vertices.iter().map(|it| it.truncate()).collect();
        let area = polygon::signed_area(&ring);
        let side = |(from, to): (&DVec2, &DVec2)| {
            let outward = (*from - *to).perp() * area.signum();
            // So short an edge has no direction to speak of.
            let has_length = outward.length_squared() > ON_LINE * ON_LINE;
            Plane::new(from.extend(0.0), outward.extend(0.0)).filter(|_| has_length)
        };
        (area.abs() > ON_LINE * bounds.size().truncate().max_element()).then(|| {
            let sides = ring.iter().zip(ring.iter().cycle().skip(1)).filter_map(side).collect();
            Self { vertices, area, sides }
        })
    }

    /// Whether one of the sides has all of another polygon outside it or on it.
    pub(crate) fn shuts_out(&self, other: &Self) -> bool {
        self.sides.iter().any(|side| is_outside(other.vertices, side))
    }

    /// Whether all of another polygon is inside or on the outline.
    pub(crate) fn holds(&self, other: &Self) -> bool {
        self.sides.iter().all(|side| is_inside(other.vertices, side))
    }
}

pub(crate) fn is_outside(vertices: &[DVec3], side: &Plane) -> bool {
    vertices.iter().all(|&it| side.distance(it) >= -ON_LINE)
}

pub(crate) fn is_inside(vertices: &[DVec3], side: &Plane) -> bool {
    vertices.iter().all(|&it| side.distance(it) <= ON_LINE)
}
