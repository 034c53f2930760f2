//! Follows a beam down a tree, nearest box first.

use hither_kit::base::Bits;
use hither_kit::simd::Simd;
use smallvec::SmallVec;

use super::Beam;
use crate::tree::{Child, Tree};

/// Each level leaves at most seven boxes waiting, and usually two or three.
const USUAL_PENDING: usize = 64;

/// Yields the leaves of a tree whose boxes a beam meets.
pub(crate) struct Walk<'w> {
    tree: &'w Tree,
    beam: &'w Beam,
    /// The next box is last.
    pending: SmallVec<[Pending; USUAL_PENDING]>,
}

#[derive(Clone, Copy)]
struct Pending {
    nearest: f64,
    child: Child,
}

impl<'w> Walk<'w> {
    #[inline(always)]
    pub(crate) fn new(tree: &'w Tree, beam: &'w Beam) -> Self {
        let mut walk = Self { tree, beam, pending: SmallVec::new() };
        walk.pending.push(Pending { nearest: f64::NEG_INFINITY, child: Child::ROOT });
        walk
    }

    /// The next leaf that is not wholly beyond the depth `reach`, which shrinks as rays hit.
    #[inline(always)]
    pub(crate) fn next<S: Simd>(&mut self, simd: S, reach: f64) -> Option<usize> {
        loop {
            let Pending { nearest, child } = self.pending.pop()?;
            if nearest > reach {
                continue;
            }
            let Some(node) = child.node_among(self.tree.nodes()) else {
                return Some(child.leaf_index());
            };
            let (lanes, nearest) = self.beam.meets(simd, &node.boxes, reach);
            let first = self.pending.len();
            for lane in Bits(lanes) {
                let child = node.children[lane];
                self.pending.push(Pending { nearest: nearest[lane], child });
                sink_last(&mut self.pending[first..]);
            }
        }
    }
}

/// One step of an insertion sort, farthest first.
#[inline(always)]
fn sink_last(boxes: &mut [Pending]) {
    let mut place = boxes.len() - 1;
    let last = boxes[place];
    while place > 0 && boxes[place - 1].nearest < last.nearest {
        boxes[place] = boxes[place - 1];
        place -= 1;
    }
    boxes[place] = last;
}
