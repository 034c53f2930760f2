//! The search for faces whose boxes meet. Each leaf of the tree looks among those that come after it.

use std::ops::ControlFlow;

use hither_kit::base::Bits;
use hither_kit::simd::prelude::*;
use hither_kit::simd::{dispatch, f32x8};
use hither_kit::threads;
use hither_stage::geometry::glam::Vec3A;

use super::bundle::{Bundle, InPlane};
use super::{Finder, Found};
use crate::box_tree::{Bounds, BoxTree, Boxes, CHILDREN, PARALLEL_ITEMS, Query, list_children};
use crate::model::Surface;
use crate::sample;

/// The leaves that one thread takes at a time.
const BATCH: usize = 32;

/// If a leaf meets more others than this on average, spindles are quicker.
const MOST_NEIGHBOURS: usize = 32;

/// The search for boxes that meet one, and are not flat in one plane with it. That spares the flat faces
/// of a machined part, whose long triangles have boxes that all overlap.
struct Neighbourhood {
    reach: Bounds,
    flattest: usize,
    /// The box's own extent along that axis.
    extent: [f32; 2],
    /// Two boxes are in one plane if together they are no thicker than this.
    flat: f32,
}

pub(in crate::model) fn index(surface: &Surface) -> BoxTree {
    BoxTree::new(surface.faces.len(), |face| Bounds::round(&surface.corners(face)))
}

/// `None` if the boxes overlap too much.
pub(super) fn search(finder: &Finder, tree: &BoxTree) -> Option<Found> {
    let (surface, count) = (finder.surface, finder.surface.faces.len().div_ceil(CHILDREN));
    let of_leaf = |leaf: usize| InPlane::of(surface, faces_of(surface, leaf));
    let in_plane = threads::tabulate(count, PARALLEL_ITEMS / CHILDREN, of_leaf);
    let neighbours = |leaf: usize| {
        let around = Neighbourhood::of(tree.leaves()[leaf].bounds(), in_plane[leaf]);
        let mut count = 0;
        dispatch!(finder.level, simd => tree.search_leaves(simd, &around, leaf, |found| {
            count += found.len();
            ControlFlow::Continue(())
        }));
        count
    };
    if sample::exceeds(count, count * MOST_NEIGHBOURS, neighbours) {
        return None;
    }

    let in_batch = |batch: usize| {
        let mut found = Found::default();
        for leaf in (batch * BATCH..count).take(BATCH).take_while(|_| !finder.is_over_budget()) {
            dispatch!(finder.level, simd => with_later_faces(simd, finder, (tree, &in_plane), leaf, &mut found));
        }
        found
    };

    let mut all = Found::default();
    for found in threads::map(0..count.div_ceil(BATCH), in_batch) {
        all.append(found);
    }
    Some(all)
}

/// Past the last face, that one is repeated.
#[inline(always)]
fn faces_of(surface: &Surface, leaf: usize) -> [usize; CHILDREN] {
    std::array::from_fn(|lane| (leaf * CHILDREN + lane).min(surface.faces.len() - 1))
}

/// Adds where the faces of one leaf meet those that come after them.
#[inline(always)]
fn with_later_faces<S: Simd>(
    simd: S,
    finder: &Finder,
    (tree, in_plane): (&BoxTree, &[InPlane]),
    leaf: usize,
    found: &mut Found,
) {
    let (surface, leaves, first) = (finder.surface, tree.leaves(), leaf * CHILDREN);
    let bundle = Bundle::of(simd, surface, faces_of(surface, leaf));
    let around = Neighbourhood::of(leaves[leaf].bounds(), in_plane[leaf]);
    let reach = leaves[leaf].grown(in_plane[leaf].most as f32);
    let (mut near, mut pairs) = ([0; CHILDREN * CHILDREN], [(0, 0); CHILDREN * CHILDREN]);
    tree.search_leaves(
        simd,
        &around,
        leaf,
        #[inline(always)]
        |other_leaves| {
            for some in other_leaves.chunks(CHILDREN) {
                // Each list is made without a branch, and is shorter than the one before.
                let (mut count, mut kept, mut limits) = (0, 0, in_plane[leaf]);
                for &other in some {
                    let passed = around.passing(simd, &leaves[other as usize]);
                    count += list_children(simd, other, passed, &mut near[count..]);
                    limits = limits.also_against(in_plane[other as usize]);
                }
                for &other in &near[..count] {
                    let (boxes, place) =
                        (&leaves[other as usize / CHILDREN], other as usize % CHILDREN);
                    let earlier = (1 << (other as usize - first).min(CHILDREN)) - 1;
                    let meeting =
                        reach.meet_child(simd, boxes, place).to_bitmask() as u32 & earlier;
                    pairs[kept] = (other, meeting);
                    kept += usize::from(meeting != 0);
                }
                found.tests += kept;
                for &(other, meeting) in &pairs[..kept] {
                    for own in Bits(meeting & bundle.may_cross(surface, other as usize, limits)) {
                        finder.test(first + own, other as usize, found);
                    }
                }
            }
            ControlFlow::Continue(())
        },
    );
}

impl Neighbourhood {
    #[inline(always)]
    fn of(own: Bounds, in_plane: InPlane) -> Self {
        /// A box cannot show that faces are flat if its rounding is this many times what counts as that.
        const TOO_COARSE: f32 = 64.0;
        let (margin, size) = (in_plane.most as f32, own.max - own.min);
        let flattest = size.cmpeq(Vec3A::splat(size.min_element())).bitmask() | 4;
        let flattest = flattest.trailing_zeros() as usize;
        let extent = [own.min.as_ref()[flattest], own.max.as_ref()[flattest]];
        let is_too_coarse = extent[0].abs() * f32::EPSILON > TOO_COARSE * margin;
        Self {
            reach: Bounds { min: own.min - margin, max: own.max + margin },
            flattest,
            extent,
            flat: if is_too_coarse { -1.0 } else { in_plane.least as f32 },
        }
    }
}

impl Query for Neighbourhood {
    #[inline(always)]
    fn passing<S: Simd>(&self, simd: S, boxes: &Boxes) -> u32 {
        let (min, max) = boxes.along(simd, self.flattest);
        let thickness: f32x8<S> = max.max(self.extent[1]) - min.min(self.extent[0]);
        (boxes.meet(simd, &self.reach) & thickness.simd_gt(self.flat)).to_bitmask() as u32
    }
}
