//! The crossings that neighbouring edges are heading for.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::crossing::Time;
use super::list::Node;

const NOTHING: u128 = u128::MAX;

/// For each node, when it changes places with the next.
#[derive(Clone, Debug, Default)]
pub(super) struct Queue {
    /// A time above a node. An entry that `expected` no longer agrees with is skipped when it is due,
    /// which is cheaper than finding it.
    heap: BinaryHeap<Reverse<u128>>,
    expected: Vec<u128>,
}

impl Queue {
    pub(super) fn reset(&mut self) {
        self.heap.clear();
        self.expected.clear();
    }

    #[inline]
    pub(super) fn set(&mut self, node: Node, time: Option<Time>) {
        let entry = time.map_or(NOTHING, |time| time.0 << Node::BITS | u128::from(node));
        if node as usize >= self.expected.len() {
            self.expected.resize(node as usize + 1, NOTHING);
        }
        if std::mem::replace(&mut self.expected[node as usize], entry) != entry && time.is_some() {
            self.heap.push(Reverse(entry));
        }
    }

    /// The node and the time of the earliest crossing, if that is before `limit`.
    #[inline]
    pub(super) fn pop_before(&mut self, limit: Time) -> Option<(Node, Time)> {
        while self.heap.peek()?.0 >> Node::BITS < limit.0 {
            let Reverse(entry) = self.heap.pop()?;
            let expected = &mut self.expected[entry as Node as usize];
            if *expected == entry {
                *expected = NOTHING;
                return Some((entry as Node, Time(entry >> Node::BITS)));
            }
        }
        None
    }
}
