//! Groups long things that lie side by side, by halving them again and again.
//!
//! Each is taken as a segment, and so as a point with six coordinates. Two that are close there have the
//! same place, length and direction. The halves part in the middle of the widest coordinate, which falls into
//! the gap between one family of things and another.

use std::ops::Range;

use hither_kit::base::{greater, lesser};
use hither_stage::geometry::glam::DVec3;

/// The most members of a leaf.
const LEAF: usize = 8;

/// Below this depth the halves are of equal count, which bounds the recursion.
const DEEPEST_BY_DISTANCE: usize = 48;

/// A fan is split off as soon as it has one in this many of a node's members.
const FAN_SHARE: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    ends: [f64; 6],
    pub(crate) item: u32,
    /// The point round which it forms a fan with many others.
    pub(crate) hub: Option<u32>,
}

/// A binary tree. The root is node 0, and a node's first child comes right after it.
#[derive(Debug)]
pub(crate) struct Hierarchy {
    members: Vec<Member>,
    nodes: Vec<Node>,
}

#[derive(Debug)]
struct Node {
    members: Range<u32>,
    /// 0 in a leaf.
    second_child: u32,
}

impl Member {
    pub(crate) fn new(item: usize, [from, to]: [DVec3; 2]) -> Self {
        /// No edge of a model is square to this, so noise does not decide which end is the first.
        const FORWARDS: DVec3 = DVec3::new(0.737_1, 0.529_3, 0.420_9);
        let [a, b] = if FORWARDS.dot(to - from) < 0.0 { [to, from] } else { [from, to] };
        Self::with_coordinates(item, [a.x, a.y, a.z, b.x, b.y, b.z])
    }

    /// For things that are better grouped by something other than their ends.
    pub(crate) fn with_coordinates(item: usize, ends: [f64; 6]) -> Self {
        Self { ends, item: item as u32, hub: None }
    }

    /// From one end to the other.
    pub(crate) fn span(&self) -> DVec3 {
        DVec3::from_slice(&self.ends[3..]) - DVec3::from_slice(&self.ends)
    }
}

pub(crate) fn longest_side([a, b, c]: [DVec3; 3]) -> [DVec3; 2] {
    let lengths = DVec3::new(a.distance_squared(b), b.distance_squared(c), c.distance_squared(a));
    [[a, b], [b, c], [c, a]][lengths.max_position()]
}

impl Hierarchy {
    /// It has no nodes if there are no members.
    pub(crate) fn of(members: Vec<Member>) -> Self {
        let mut hierarchy = Self { members, nodes: Vec::new() };
        if !hierarchy.members.is_empty() {
            hierarchy.add_node(0..hierarchy.members.len(), 0);
        }
        hierarchy
    }

    pub(crate) fn node_count(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    pub(crate) fn members(&self, node: usize) -> &[Member] {
        let Range { start, end } = self.nodes[node].members;
        &self.members[start as usize..end as usize]
    }

    #[inline]
    pub(crate) fn children(&self, node: usize) -> Option<[usize; 2]> {
        let second = self.nodes[node].second_child as usize;
        (second != 0).then_some([node + 1, second])
    }

    /// The leaves below a node.
    pub(crate) fn leaves(&self, node: usize) -> impl Iterator<Item = usize> + Clone {
        let mut last = node;
        while let Some([_, second]) = self.children(last) {
            last = second;
        }
        (node..=last).filter(|&it| self.nodes[it].second_child == 0)
    }

    fn add_node(&mut self, range: Range<usize>, depth: usize) {
        let node = self.nodes.len();
        self.nodes.push(Node { members: range.start as u32..range.end as u32, second_child: 0 });
        if range.len() > LEAF {
            let middle = range.start + halve(&mut self.members[range.clone()], depth);
            self.add_node(range.start..middle, depth + 1);
            self.nodes[node].second_child = self.nodes.len() as u32;
            self.add_node(middle..range.end, depth + 1);
        }
    }
}

/// Reorders the members into two parts, and returns the length of the first.
fn halve(members: &mut [Member], depth: usize) -> usize {
    let count = members.len();
    let is_proper = |first: usize| 0 < first && first < count;
    let (mut least, mut most) = (members[0].ends, members[0].ends);
    for member in &*members {
        for (axis, &value) in member.ends.iter().enumerate() {
            least[axis] = lesser(value, least[axis]);
            most[axis] = greater(value, most[axis]);
        }
    }
    let width = |axis: &usize| most[*axis] - least[*axis];
    let axis = (0..6).max_by(|a, b| width(a).total_cmp(&width(b))).unwrap_or_default();

    if depth < DEEPEST_BY_DISTANCE {
        // The two faces of a thin disc lie too close for any coordinate to part them.
        if let hub @ Some(_) = members[count / 2].hub {
            let in_fan = members.iter().filter(|it| it.hub == hub).count();
            if in_fan * FAN_SHARE >= count && is_proper(in_fan) {
                return partition(members, |it| it.hub == hub);
            }
        }
        let middle = least[axis].midpoint(most[axis]);
        let below = partition(members, |it| it.ends[axis] < middle);
        if is_proper(below) {
            return below;
        }
    }
    members
        .sort_unstable_by(|a, b| a.ends[axis].total_cmp(&b.ends[axis]).then(a.item.cmp(&b.item)));
    count / 2
}

/// Moves the members that are low to the front, and counts them.
fn partition(members: &mut [Member], is_low: impl Fn(&Member) -> bool) -> usize {
    let (mut low, mut high) = (0, members.len());
    while low < high {
        if is_low(&members[low]) {
            low += 1;
        } else {
            high -= 1;
            if is_low(&members[high]) {
                members.swap(low, high);
                low += 1;
            }
        }
    }
    low
}
