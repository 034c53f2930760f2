//! An index of convex polygons in the image.
//!
//! Boxes alone are a poor index for what CAD programs export: the boxes of long, thin faces overlap
//! where the faces do not, and those of a fan all hold its hub. So polygons are grouped by their
//! direction as well as their place, and each group is also bounded by the two longest sides of its
//! convex hull.

mod build;
mod search;

use hither_stage::geometry::Aabb;
use hither_stage::geometry::glam::{DVec2, DVec3};

pub use self::search::PolygonSearch;

/// Finds, among many convex polygons in screen space, those that may overlap another.
///
/// Building takes O(n log n) time. Depth is in other units than x and y, so it only orders the
/// groups: a search enters the one that reaches nearer first.
///
/// ```
/// use hither_kit::PolygonTree;
/// use hither_kit::stage::geometry::glam::dvec3;
///
/// let slat = |x| [dvec3(x, 0.0, -x), dvec3(x + 1.0, 0.0, -x), dvec3(x + 50.0, 50.0, -x)];
/// let slats: Vec<_> = (0..100).map(f64::from).map(slat).collect();
/// let tree = PolygonTree::new(slats.iter().map(|it| &it[..]));
///
/// // The boxes of fifty slats meet this triangle.
/// let spot = [dvec3(69.5, 9.0, 0.0), dvec3(70.5, 9.0, 0.0), dvec3(70.0, 9.1, 0.0)];
/// assert_eq!(tree.search(&spot, 0.0, f64::MIN..=0.0).collect::<Vec<_>>(), [61, 60]);
/// ```
#[derive(Clone, Debug, Default)]
pub struct PolygonTree {
    /// Each node is followed by its descendants, so a search needs no stack.
    nodes: Vec<Node>,
    leaf_of_polygon: Vec<usize>,
    hubs: Vec<DVec3>,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    /// Round the polygons that have not been removed.
    bounds: Aabb,
    sides: [Side; 2],
    /// The number of polygons in it. With its descendants, it takes twice as many places, less one.
    count: usize,
    content: Content,
}

#[derive(Clone, Copy, Debug)]
enum Content {
    /// The polygon with this place in the input.
    Polygon(u32),
    /// Many polygons that all have the hub with this index as a vertex.
    Fan(u32),
    Group,
}

/// A line with all of something on one side of it.
#[derive(Clone, Copy, Debug, Default)]
struct Side {
    /// Of unit length, or zero for a side that shuts nothing out.
    outward: DVec2,
    offset: f64,
}

impl PolygonTree {
    /// Leaves the polygon with this place in the input out of later searches.
    pub fn remove(&mut self, polygon: usize) {
        if let Some(&leaf) = self.leaf_of_polygon.get(polygon) {
            self.remove_under(0, leaf);
        }
    }

    /// Each call halves the polygons, so the recursion is shallow.
    fn remove_under(&mut self, node: usize, leaf: usize) {
        self.nodes[node].bounds = if node == leaf {
            Aabb::EMPTY
        } else {
            let (first, second) = (node + 1, node + 2 * self.nodes[node + 1].count);
            self.remove_under(if leaf < second { first } else { second }, leaf);
            self.nodes[first].bounds.union(self.nodes[second].bounds)
        };
    }
}

impl Side {
    const OPEN: Self = Self { outward: DVec2::ZERO, offset: f64::INFINITY };

    /// The side with this direction that touches some points from outside. It is taken from the
    /// points, not from an edge, since rounding leaves a short edge with no direction to speak of.
    fn round(points: impl Iterator<Item = DVec2>, outward: DVec2) -> Self {
        outward.try_normalize().map_or(Self::OPEN, |outward| Self {
            outward,
            offset: points.map(|it| outward.dot(it)).fold(f64::NEG_INFINITY, f64::max),
        })
    }

    #[inline]
    fn distance(&self, point: DVec2) -> f64 {
        self.outward.dot(point) - self.offset
    }
}
