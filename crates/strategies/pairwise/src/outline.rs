//! Convex polygons in the image, as the space behind their sides.

use hither_clip::sutherland_hodgman::Vertices;
use hither_stage::geometry::glam::{DVec2, DVec3};
use hither_stage::geometry::{Aabb, Plane, polygon};

/// A point this many pixels from a line is on it. That is far more than rounding moves a point on
/// the largest image, so faces that share an edge never cut slivers off each other.
pub(crate) const ON_LINE: f64 = 1e-8;

/// A convex polygon in screen space.
#[derive(Clone, Debug)]
pub(crate) struct Outline<'v> {
    pub(crate) vertices: &'v [DVec3],
    pub(crate) bounds: Aabb,
    /// For each edge, the plane through it that is seen edge-on and faces out.
    pub(crate) sides: Vec<Plane>,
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
            Self { vertices, bounds, sides }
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
