//! A tree of lines that finds those which run along a given one, and passes over those that cross it.
//!
//! Each node holds a *sheaf*: lines of about one direction, within a strip. All lines are in the tree from
//! the start, but a search finds only those that have been revealed, so that many copies of one line cost no
//! more than one.

use std::ops::ControlFlow;

use hither_kit::threads;
use hither_stage::Line;
use hither_stage::geometry::glam::DVec2;
use smallvec::SmallVec;

use super::{in_image, sway};
use crate::oriented::{Hierarchy, Member};

/// In grouping lines, a turn of one radian counts as a shift by up to this many lengths. Were it only one,
/// a search in a tangle of n lines would visit √n leaves.
const WEIGHT_OF_DIRECTION: f64 = 1024.0;

pub(crate) struct Sheaves {
    hierarchy: Hierarchy,
    stalks: Vec<Stalk>,
    of_nodes: Vec<Sheaf>,
    /// For each node, whether a line in it has been revealed.
    is_revealed: Vec<bool>,
    parents: Vec<u32>,
    leaf_of_line: Vec<u32>,
}

struct Sheaf {
    direction: DVec2,
    /// The sine of the greatest angle from that which a line may have.
    spread: f64,
    /// The corners of the strip, along the direction and across it.
    strip: [DVec2; 2],
}

/// A line in the image, with its direction and the sine of the angle by which that is in doubt.
struct Stalk {
    ends: [DVec2; 2],
    tolerance: f64,
    direction: DVec2,
    sway: f64,
}

impl Sheaves {
    /// The lines must have some length.
    pub(crate) fn of(lines: &[&Line]) -> Self {
        let stalks: Vec<_> = lines.iter().map(|it| Stalk::of(it)).collect();
        let member = |it: usize| Member::with_coordinates(it, stalks[it].coordinates());
        let hierarchy = Hierarchy::of((0..lines.len()).map(member).collect());
        let count = hierarchy.node_count();
        let sheaf = |node: usize| Sheaf::round(hierarchy.members(node), &stalks);
        let of_nodes = threads::tabulate(count, 1, sheaf);

        let (mut parents, mut leaf_of_line) = (vec![0; count], vec![0; lines.len()]);
        for node in 0..count {
            if let Some(children) = hierarchy.children(node) {
                for child in children {
                    parents[child] = node as u32;
                }
            } else {
                let members = hierarchy.members(node).iter();
                members.for_each(|it| leaf_of_line[it.item as usize] = node as u32);
            }
        }
        Self { hierarchy, stalks, of_nodes, is_revealed: vec![false; count], parents, leaf_of_line }
    }

    pub(crate) fn reveal(&mut self, line: usize) {
        let mut node = self.leaf_of_line[line] as usize;
        while !std::mem::replace(&mut self.is_revealed[node], true) {
            node = self.parents[node] as usize;
        }
    }

    /// Visits the revealed lines that may run along this one, and a few others, until `visit` breaks.
    pub(crate) fn search(&self, line: usize, mut visit: impl FnMut(usize) -> ControlFlow<()>) {
        let stalk = &self.stalks[line];
        let is_alike = |other: &usize| {
            let other = &self.stalks[*other];
            stalk.is_within(other.sway, other.direction)
        };
        let mut waiting = SmallVec::<[usize; 32]>::new();
        let mut next = Some(0);
        while let Some(node) = next.take().or_else(|| waiting.pop()) {
            if !(self.is_revealed[node] && self.of_nodes[node].may_hold(stalk)) {
                continue;
            }
            if let Some([first, second]) = self.hierarchy.children(node) {
                waiting.push(second);
                next = Some(first);
                continue;
            }
            let lines = self.hierarchy.members(node).iter().map(|it| it.item as usize);
            if lines.filter(is_alike).try_for_each(&mut visit).is_break() {
                return;
            }
        }
    }
}

impl Stalk {
    fn of(line: &Line) -> Self {
        let (ends, tolerance) = (in_image(line), line.tolerance());
        let (direction, length) = (ends[1] - ends[0]).normalize_and_length();
        Self { ends, tolerance, direction, sway: sway(line, length) }
    }

    /// Its middle, and a point on a circle for its direction. Opposite directions get the same.
    fn coordinates(&self) -> [f64; 6] {
        let [from, to] = self.ends;
        let radius = from.distance(to) * WEIGHT_OF_DIRECTION.min(self.sway.recip());
        // Lines of about one length share a circle.
        let radius = libm::ldexp(1.0, (libm::frexp(radius).1 - 1) & !1);
        let (middle, turned) = (from.midpoint(to), self.direction.rotate(self.direction) * radius);
        [middle.x, middle.y, turned.x, turned.y, 0.0, 0.0]
    }

    /// Whether it may be within the angle that has this sine of a direction.
    #[inline]
    fn is_within(&self, sine: f64, direction: DVec2) -> bool {
        direction.perp_dot(self.direction).abs() <= sine + self.sway
    }

    /// The corners of the box round it, along a direction and across that.
    #[inline]
    fn strip(&self, direction: DVec2) -> [DVec2; 2] {
        let turned = |point: DVec2| DVec2::new(direction.dot(point), direction.perp_dot(point));
        let (a, b) = (turned(self.ends[0]), turned(self.ends[1]));
        [a.min(b) - self.tolerance, a.max(b) + self.tolerance]
    }
}

impl Sheaf {
    fn round(members: &[Member], stalks: &[Stalk]) -> Self {
        let add =
            |sum: DVec2, more: DVec2| if sum.dot(more) < 0.0 { sum - more } else { sum + more };
        let spans = members.iter().map(|it| stalks[it.item as usize].ends).map(|[a, b]| b - a);
        let direction = spans.fold(DVec2::ZERO, add);
        let direction = direction.normalize_or(DVec2::X);
        let mut sheaf = Self { direction, spread: 0.0, strip: [DVec2::MAX, DVec2::MIN] };
        for stalk in members.iter().map(|it| &stalks[it.item as usize]) {
            let [min, max] = stalk.strip(direction);
            sheaf.strip = [sheaf.strip[0].min(min), sheaf.strip[1].max(max)];
            sheaf.spread = sheaf.spread.max(direction.perp_dot(stalk.direction).abs() + stalk.sway);
        }
        sheaf
    }

    #[inline]
    fn may_hold(&self, stalk: &Stalk) -> bool {
        stalk.is_within(self.spread, self.direction) && {
            let [min, max] = stalk.strip(self.direction);
            (min.cmple(self.strip[1]) & max.cmpge(self.strip[0])).all()
        }
    }
}
