//! Takes one probe down a tree: on into the nearest box that it meets, with the others left for later.

use std::hint::select_unpredictable;

use hither_kit::base::Bits;
use hither_kit::simd::prelude::*;
use smallvec::SmallVec;

use super::descent::sides;
use super::probe::Probe;
use crate::tree::{Child, Node, WIDTH};

/// Each level leaves at most seven boxes waiting, and usually one or none.
const USUAL_WAITING: usize = 48;

#[derive(Default)]
pub(super) struct LoneWalk {
    /// Each with the probe's distance at which it enters the box.
    waiting: SmallVec<[(Child, f32); USUAL_WAITING]>,
}

impl LoneWalk {
    #[inline(always)]
    pub(super) fn start(&mut self) {
        self.waiting.clear();
        self.waiting.push((Child::ROOT, f32::NEG_INFINITY));
    }

    #[inline(always)]
    pub(super) fn next_leaf<S: Simd>(
        &mut self,
        simd: S,
        nodes: &[Node],
        probe: &Probe,
    ) -> Option<usize> {
        let octant = probe.octant() as usize;
        'waiting: loop {
            let (mut child, entry) = self.waiting.pop()?;
            if !probe.may_need(entry) {
                continue;
            }
            while let Some(node) = child.node_among(nodes) {
                let (entries, exits) = sides(simd, node, octant);
                let (lanes, entries) = probe.enters_boxes(entries, exits);
                let entries = entries.to_array();
                let mut met =
                    Bits(lanes).map(|lane| (node.children[lane % WIDTH], entries[lane % WIDTH]));
                let Some(mut nearest) = met.next() else { continue 'waiting };
                for other in met {
                    let farther;
                    (nearest, farther) = select_unpredictable(
                        other.1 < nearest.1,
                        (other, nearest),
                        (nearest, other),
                    );
                    self.waiting.push(farther);
                }
                child = nearest.0;
            }
            return Some(child.leaf_index());
        }
    }
}
