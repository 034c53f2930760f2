//! Regions of any shape, for clipping points and lines.

mod decompose;
mod polyline;

use hither_stage::geometry::glam::DVec2;
use hither_stage::geometry::{Aabb, BoxTree};

pub use self::polyline::Run;
use crate::{AsRings, ConvexPolygon, Error, FillRule, point};

/// What some rings fill, together with the rings themselves: the boundary is inside. The rings may be
/// concave, nested, touching or crossing. On which side of an edge a point lies is decided exactly.
///
/// ```
/// use hither_clip::glam::dvec2;
/// use hither_clip::{FillRule, Region};
///
/// let square = |low, high| [(low, low), (high, low), (high, high), (low, high)].map(|(x, y)| dvec2(x, y));
/// let frame = Region::new([square(0.0, 3.0), square(1.0, 2.0)], FillRule::EvenOdd)?;
///
/// let runs = frame.clip_polyline(&[dvec2(-1.0, 1.5), dvec2(3.0, 1.5)])?;
/// assert_eq!(runs[0].points(), [dvec2(0.0, 1.5), dvec2(1.0, 1.5)]);
/// assert_eq!(runs[1].parameters(), [0.75, 1.0]);
/// assert_eq!(frame.convex_pieces()?.len(), 4);
/// # Ok::<(), hither_clip::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Region {
    rings: Vec<Vec<DVec2>>,
    fill: FillRule,
    edges: Vec<[DVec2; 2]>,
    tree: BoxTree,
}

impl Region {
    /// Sorts the rings' edges into a tree of boxes, in O(n log n) time.
    ///
    /// # Errors
    ///
    /// If a coordinate is not finite, or is beyond ±10¹⁰⁰.
    pub fn new(rings: impl IntoIterator<Item: AsRings>, fill: FillRule) -> Result<Self, Error> {
        let items: Vec<_> = rings.into_iter().collect();
        let rings: Vec<_> = items.iter().flat_map(AsRings::as_rings).map(<[_]>::to_vec).collect();
        point::check(rings.iter().flatten().copied())?;
        let edges = rings.iter().flat_map(|ring| {
            ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
        });
        let edges: Vec<_> = edges.collect();
        let bounds = edges.iter().map(|ends| Aabb::from_points(ends.map(|end| end.extend(0.0))));
        Ok(Self { tree: BoxTree::new(bounds), edges, rings, fill })
    }

    /// Whether a point is inside or on a ring. One that is not finite is not.
    pub fn contains(&self, point: DVec2) -> bool {
        point::check([point]).is_ok() && self.holds(point)
    }

    /// The parts of a polyline that are in the region, in order. A part that only touches it is a
    /// single point. A segment is a polyline of two points.
    ///
    /// Time grows with the edges whose boxes the polyline meets.
    ///
    /// # Errors
    ///
    /// If a coordinate is not finite, or is beyond ±10¹⁰⁰.
    pub fn clip_polyline(&self, polyline: &[DVec2]) -> Result<Vec<Run>, Error> {
        point::check(polyline.iter().copied())?;
        Ok(self.runs(polyline))
    }

    /// Convex polygons that tile the region, for the convex clippers. It is cut along x from each
    /// reflex corner, so r of them give at most 2r more pieces than it has separate parts. The
    /// precision is that of [`Vatti`](crate::Vatti).
    ///
    /// # Errors
    ///
    /// If there are more than 500 million vertices and crossings.
    pub fn convex_pieces(&self) -> Result<Vec<ConvexPolygon>, Error> {
        decompose::convex_pieces(&self.rings, self.fill)
    }
}
