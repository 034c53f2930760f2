//! Walks the tree.

use std::ops::RangeInclusive;

use hither_stage::geometry::glam::{DVec2, DVec3};
use hither_stage::geometry::{Aabb, polygon};
use smallvec::SmallVec;

use super::{Content, Node, PolygonTree, Side};

/// More pixels than rounding moves a point on the largest image.
const ON_SIDE: f64 = 1e-9;

/// The places in the input of the polygons that [`PolygonTree::search`] finds.
#[derive(Clone, Debug)]
pub struct PolygonSearch<'s> {
    tree: &'s PolygonTree,
    outline: &'s [DVec3],
    sides: SmallVec<[Side; 6]>,
    /// The outline's box, widened by the margin, over the depths that are asked for.
    min: DVec3,
    max: DVec3,
    margin: f64,
    next: usize,
    steps: usize,
}

impl PolygonTree {
    /// The polygons that reach into a range of screen depths, and may come within `margin` pixels
    /// of a convex outline. With a negative margin, they must overlap it by that much.
    ///
    /// It finds some others too. It leaves out the members of a large fan that has only its hub in
    /// common with the outline, whatever the margin: else n of them would make n² pairs.
    pub fn search<'s>(
        &'s self,
        outline: &'s [DVec3],
        margin: f64,
        depths: RangeInclusive<f64>,
    ) -> PolygonSearch<'s> {
        let bounds = Aabb::from_points(outline.iter().copied());
        let ring: SmallVec<[DVec2; 8]> = outline.iter().map(|it| it.truncate()).collect();
        let turn = polygon::signed_area(&ring).signum();
        let edges = ring.iter().zip(ring.iter().cycle().skip(1));
        let outwards = edges.map(|(&from, &to)| (from - to).perp() * turn);
        PolygonSearch {
            tree: self,
            outline,
            sides: outwards.map(|outward| Side::round(ring.iter().copied(), outward)).collect(),
            min: (bounds.min() - margin).with_z(*depths.start()),
            max: (bounds.max() + margin).with_z(*depths.end()),
            margin,
            next: 0,
            steps: 0,
        }
    }
}

impl PolygonSearch<'_> {
    /// How many polygons and groups of them it has looked at so far.
    pub fn steps(&self) -> usize {
        self.steps
    }

    #[inline]
    fn may_meet(&self, node: &Node) -> bool {
        let (min, max) = (node.bounds.min(), node.bounds.max());
        if !(min.cmple(self.max) & max.cmpge(self.min)).all() {
            return false;
        }
        let shuts_out_box = |side: &Side| {
            let rises = side.outward.cmpge(DVec2::ZERO);
            side.distance(DVec2::select(rises, min.truncate(), max.truncate())) > self.margin
        };
        let hub = match node.content {
            Content::Fan(hub) => Some(&self.tree.hubs[hub as usize]),
            Content::Polygon(_) | Content::Group => None,
        };
        let shuts_out_outline = |side: &Side| {
            let is_outside = |it: &DVec3| side.distance(it.truncate()) > self.margin;
            // The side must pass through the hub for the outline to stay outside on its way there.
            let is_hub = |it: &DVec3| Some(it) == hub && side.distance(it.truncate()) > -ON_SIDE;
            self.outline.iter().all(|it| is_outside(it) || is_hub(it))
        };
        !node.sides.iter().any(shuts_out_outline) && !self.sides.iter().any(shuts_out_box)
    }
}

impl Iterator for PolygonSearch<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        loop {
            let node = self.tree.nodes.get(self.next)?;
            self.steps += 1;
            if !self.may_meet(node) {
                self.next += 2 * node.count - 1;
                continue;
            }
            self.next += 1;
            if let Content::Polygon(place) = node.content {
                return Some(place as usize);
            }
        }
    }
}
