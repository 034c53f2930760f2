//! Follows a beam down a tree, nearest box first.

use hither_kit::simd::Simd;
use smallvec::SmallVec;

use crate::beam::Beam;
use crate::tree::Tree;

/// Each level leaves at most seven boxes waiting, so only trees of over 8⁵ items can need the heap.
const USUAL_PENDING: usize = 36;

/// Yields the items of a tree whose boxes a beam meets.
pub(crate) struct Walk<'w> {
    tree: &'w Tree,
    beam: &'w Beam,
    /// The next box is last.
    pending: SmallVec<[Pending; USUAL_PENDING]>,
}

#[derive(Clone, Copy)]
struct Pending {
    nearest: f64,
    child: u32,
    is_item: bool,
}

impl<'w> Walk<'w> {
    #[inline(always)]
    pub(crate) fn new(tree: &'w Tree, beam: &'w Beam) -> Self {
        let mut walk = Self { tree, beam, pending: SmallVec::new() };
        walk.pending.push(Pending { nearest: f64::NEG_INFINITY, child: 0, is_item: false });
        walk
    }

    /// The next item that is not wholly beyond the depth `reach`, which shrinks as rays hit.
    #[inline(always)]
    pub(crate) fn next<S: Simd>(&mut self, simd: S, reach: f64) -> Option<usize> {
        loop {
            let Pending { nearest, child, is_item } = self.pending.pop()?;
            if nearest > reach {
                continue;
            }
            if is_item {
                return Some(child as usize);
            }
            let node = self.tree.node(child);
            let (lanes, nearest) = self.beam.meets(simd, node, reach);
            let first = self.pending.len();
            for lane in set_bits(lanes) {
                let (nearest, child) = (nearest[lane], node.children[lane]);
                self.pending.push(Pending { nearest, child, is_item: node.is_leaf });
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

/// The places of the bits that are set, lowest first.
#[inline(always)]
pub(crate) fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (bits != 0).then_some(bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(place)
    })
}
