//! The search for faces whose [spindles](Spindle) meet. It goes down their tree in pairs of nodes.

use hither_kit::base::Bits;
use hither_kit::simd::dispatch;
use hither_kit::simd::prelude::*;
use hither_kit::threads;

use super::bundle::{Bundle, InPlane};
use super::{Finder, Found};
use crate::box_tree::PARALLEL_ITEMS;
use crate::oriented::{Hierarchy, Member, Spindle, longest_side};

/// A point on this many faces is the hub of a fan.
const LEAST_FAN: u32 = 32;

struct Search<'s> {
    finder: &'s Finder<'s>,
    hierarchy: Hierarchy,
    /// These two are by node.
    spindles: Vec<Spindle>,
    in_plane: Vec<InPlane>,
}

pub(super) fn search(finder: &Finder) -> Found {
    let surface = finder.surface;
    let faces =
        (0..surface.faces.len()).filter(|&it| !surface.is_sliver(it) && !finder.is_copy(it));
    let mut valences = vec![0_u32; surface.points.len()];
    for point in faces.clone().flat_map(|face| surface.faces[face].corners) {
        valences[point as usize] += 1;
    }
    let member = |face: usize| {
        let corners = surface.faces[face].corners.into_iter();
        let (valence, hub) =
            corners.map(|it| (valences[it as usize], it)).max().unwrap_or_default();
        let mut member = Member::new(face, longest_side(surface.corners(face)));
        member.hub = (valence >= LEAST_FAN).then_some(hub);
        member
    };
    let hierarchy = Hierarchy::of(faces.map(member).collect());

    let face = |it: u32| (surface.faces[it as usize].corners, surface.corners(it as usize));
    let nodes = hierarchy.node_count();
    let of_leaf = |node: usize| {
        hierarchy.children(node).is_none().then(|| Spindle::round(hierarchy.members(node), face))
    };
    let of_leaves = threads::tabulate(nodes, 1, of_leaf);
    let from_leaves = |node: usize| {
        let parts = hierarchy.leaves(node).filter_map(|leaf| of_leaves[leaf].as_ref());
        Spindle::round_parts(hierarchy.members(node), |item| face(item).1, parts)
    };
    let spindles =
        threads::tabulate(nodes, 1, |it| of_leaves[it].unwrap_or_else(|| from_leaves(it)));
    drop(of_leaves);
    let mut in_plane = vec![InPlane::of(surface, []); spindles.len()];
    for node in (0..spindles.len()).rev() {
        in_plane[node] = match hierarchy.children(node) {
            Some([first, second]) => in_plane[first].union(in_plane[second]),
            None => InPlane::of(surface, hierarchy.members(node).iter().map(|it| it.item as usize)),
        };
    }
    let mut found = Found::default();
    if !spindles.is_empty() {
        Search { finder, hierarchy, spindles, in_plane }.between([0, 0], &mut found);
    }
    found
}

impl Search<'_> {
    /// Adds where the faces of two nodes meet, or those of one among themselves.
    fn between(&self, [one, other]: [usize; 2], found: &mut Found) {
        let (own, others) = (&self.spindles[one], &self.spindles[other]);
        let of_others = self.in_plane[other];
        let in_plane = self.in_plane[one].also_against(of_others);
        let is_apart = || one != other && own.is_apart(others, in_plane.most.min(of_others.most));
        if is_apart() || own.is_flush(others, in_plane.least) || self.finder.is_over_budget() {
            return;
        }
        let counts = [one, other].map(|node| self.hierarchy.members(node).len());
        let (larger, smaller) = if counts[0] >= counts[1] { (one, other) } else { (other, one) };
        let Some([first, second]) = self.hierarchy.children(larger) else {
            return dispatch!(self.finder.level, simd => self.between_leaves(simd, [one, other], in_plane, found));
        };
        let halves = if one == other {
            self.between([first, second], found);
            [[first, first], [second, second]]
        } else {
            [[first, smaller], [second, smaller]]
        };
        if counts[0] + counts[1] < PARALLEL_ITEMS {
            self.between(halves[0], found);
            self.between(halves[1], found);
        } else {
            let mut more = Found::default();
            threads::join(|| self.between(halves[0], found), || self.between(halves[1], &mut more));
            found.append(more);
        }
    }

    #[inline(always)]
    fn between_leaves<S: Simd>(
        &self,
        simd: S,
        [one, other]: [usize; 2],
        in_plane: InPlane,
        found: &mut Found,
    ) {
        let (surface, own) = (self.finder.surface, self.hierarchy.members(one));
        let faces = std::array::from_fn(|lane| own[lane.min(own.len() - 1)].item as usize);
        let bundle = Bundle::of(simd, surface, faces);
        for (place, member) in self.hierarchy.members(other).iter().enumerate() {
            let (face, lanes) =
                (member.item as usize, if one == other { place } else { own.len() });
            found.tests += 1;
            for lane in Bits(bundle.may_cross(surface, face, in_plane) & ((1 << lanes) - 1)) {
                self.finder.test(faces[lane].min(face), faces[lane].max(face), found);
            }
        }
    }
}
