//! Takes a stream of probes down a tree together, depth first.
//!
//! After Tsakok, "Faster Incoherent Rays: Multi-BVH Ray Stream Tracing", 2009. A node is read once, and all the probes
//! that have reached it are tested in a loop without a branch. Each child in turn then gets those that met its box.
//! Probes that run into one octant share an order of the children, roughly from near to far.
//!
//! A ray on its own waits at every node, for memory and for a branch that went the wrong way. Followed one at a time,
//! scattered rays took twice as long.

use hither_kit::prefetch;
use hither_kit::simd::prelude::*;
use hither_kit::simd::{f32x8, mask32x8, u32x16};

use super::lone::LoneWalk;
use super::probe::{Hope, Probe};
use crate::tree::{Child, MAX_DEPTH, Node, WIDTH};

/// So many blank tickets follow each list, which can therefore be read in whole vectors.
const BLANKS: usize = 16;

/// A probe's index, above a bit for each child whose box it meets.
#[derive(Clone, Copy)]
pub(super) struct Ticket(pub(super) u32);

/// Yields the leaves whose boxes any of the probes meets. It is kept from stream to stream.
#[derive(Default)]
pub(super) struct Descent {
    /// A list for each level, one after another.
    tickets: Vec<u32>,
    /// The first holds all the probes, and has a lane for each octant.
    levels: Vec<Level>,
    depth: usize,
    /// A bit for each axis along which the probes under way run down.
    octant: usize,
    /// 1 to go from near to far, and −1 for the reverse.
    heading: f32,
    /// Along each axis, 1 or −1 for the way in which children are visited.
    forwards: [f32; 3],
    /// A probe without company needs none of the above, and so no heap.
    lone_walk: LoneWalk,
}

#[derive(Clone, Copy, Default)]
struct Level {
    children: [Child; WIDTH],
    /// The child with the least goes next.
    keys: [f32; WIDTH],
    /// A bit for each child that some probe meets, and that is yet to be visited.
    waiting: u32,
    /// Of its tickets.
    start: usize,
    end: usize,
}

impl Ticket {
    #[inline(always)]
    pub(super) fn probe(self) -> usize {
        self.0 as usize >> WIDTH
    }
}

impl Descent {
    #[inline(always)]
    pub(super) fn start(&mut self, probes: &[Probe], hope: Hope) {
        if probes.len() == 1 {
            return self.lone_walk.start();
        }
        self.levels.resize(MAX_DEPTH + 1, Level::default());
        // Lines of sight tend to start on a surface, which costs tests and blocks nothing, and to end at one light.
        self.heading = if hope == Hope::AnyHit { -1.0 } else { 1.0 };
        self.make_room(probes.len());
        let mut octants = 0;
        for ((index, probe), ticket) in (0..).zip(probes).zip(self.tickets.as_mut_slice()) {
            *ticket = index << WIDTH | 1 << probe.octant();
            octants |= *ticket;
        }
        self.tickets[probes.len()..][..BLANKS].fill(0);
        self.depth = 0;
        let first = &mut self.levels[0];
        (first.waiting, first.end) = (octants % (1 << WIDTH), probes.len());
    }

    /// The next leaf, and the tickets of the probes that meet it. `leaves` is only prefetched.
    #[inline(always)]
    pub(super) fn next_leaf<S: Simd, Leaf>(
        &mut self,
        simd: S,
        (nodes, leaves): (&[Node], &[Leaf]),
        probes: &[Probe],
    ) -> Option<(usize, &[u32])> {
        if let [probe] = probes {
            return Some((self.lone_walk.next_leaf(simd, nodes, probe)?, &[0]));
        }
        loop {
            while self.levels[self.depth].waiting == 0 {
                self.depth = self.depth.checked_sub(1)?;
            }
            let level = &mut self.levels[self.depth];
            let lane = level.take_lane(simd);
            let (child, start, end) = (level.children[lane], level.start, level.end);
            if self.depth == 0 {
                self.octant = lane;
                self.forwards =
                    [0, 1, 2].map(|axis| [self.heading, -self.heading][lane >> axis & 1]);
            }
            self.make_room(end + (end - start));
            let (earlier, room) = self.tickets.split_at_mut(end + BLANKS);
            let count = select(simd, &earlier[start..end + BLANKS - 1], lane, room);
            let Some(node) = child.node_among(nodes) else {
                return Some((child.leaf_index(), &self.tickets[end + BLANKS..][..count]));
            };
            let (waiting, keys) =
                test(simd, node, (self.octant, self.forwards), probes, &mut room[..count]);
            let start = end + BLANKS;
            self.depth += 1;
            self.levels[self.depth] =
                Level { children: node.children, keys, waiting, start, end: start + count };
            prefetch_children(node, waiting, (nodes, leaves));
        }
    }

    /// For so many tickets, and the blanks after each of two lists.
    #[inline(always)]
    fn make_room(&mut self, count: usize) {
        if self.tickets.len() < count + 2 * BLANKS {
            self.grow(count + 2 * BLANKS);
        }
    }

    #[cold]
    fn grow(&mut self, length: usize) {
        self.tickets.resize(length.next_power_of_two(), 0);
    }
}

impl Level {
    #[inline(always)]
    fn take_lane<S: Simd>(&mut self, simd: S) -> usize {
        let is_waiting = mask32x8::from_bitmask(simd, self.waiting.into());
        let keys = is_waiting
            .select(f32x8::load_array_ref(simd, &self.keys), f32x8::splat(simd, f32::INFINITY));
        let least = keys.simd_eq(least(keys)).to_bitmask() as u32 & self.waiting;
        let lane = least.trailing_zeros() as usize % WIDTH;
        self.waiting &= !(1 << lane);
        lane
    }
}

/// Copies the tickets that have the bit for a lane, and returns how many they are. Blank ones must follow the last.
#[inline(always)]
fn select<S: Simd>(simd: S, tickets: &[u32], lane: usize, room: &mut [u32]) -> usize {
    let mut selected = 0;
    for some in tickets.as_chunks::<BLANKS>().0 {
        let some = u32x16::load_array_ref(simd, some);
        let is_chosen = (some & (1 << lane)).simd_ne(0);
        some.compress(is_chosen).store_slice(&mut room[selected..][..BLANKS]);
        selected += is_chosen.to_bitmask().count_ones() as usize;
    }
    room[selected..][..BLANKS].fill(0);
    selected
}

/// Marks on each ticket the children that its probe meets. Returns those that any meets, and their keys.
#[inline(always)]
fn test<S: Simd>(
    simd: S,
    node: &Node,
    (octant, forwards): (usize, [f32; 3]),
    probes: &[Probe],
    tickets: &mut [u32],
) -> (u32, [f32; WIDTH]) {
    let (entries, exits) = sides(simd, node, octant);
    let mut met = 0;
    for ticket in tickets {
        let lanes = probes[Ticket(*ticket).probe()].meets_boxes(entries, exits);
        *ticket = *ticket >> WIDTH << WIDTH | lanes;
        met |= lanes;
    }
    let keys = (entries[0] + exits[0]) * forwards[0]
        + (entries[1] + exits[1]) * forwards[1]
        + (entries[2] + exits[2]) * forwards[2];
    (met, keys.to_array())
}

/// Those by which probes in an octant enter a node's boxes, and those by which they leave.
#[inline(always)]
pub(super) fn sides<S: Simd>(
    simd: S,
    node: &Node,
    octant: usize,
) -> ([f32x8<S>; 3], [f32x8<S>; 3]) {
    let side = |axis: usize, turn: usize| &node.boxes[axis][(octant >> axis ^ turn) & 1];
    let entries = [
        f32x8::load_array_ref(simd, side(0, 0)),
        f32x8::load_array_ref(simd, side(1, 0)),
        f32x8::load_array_ref(simd, side(2, 0)),
    ];
    let exits = [
        f32x8::load_array_ref(simd, side(0, 1)),
        f32x8::load_array_ref(simd, side(1, 1)),
        f32x8::load_array_ref(simd, side(2, 1)),
    ];
    (entries, exits)
}

#[inline(always)]
fn prefetch_children<Leaf>(node: &Node, mut lanes: u32, (nodes, leaves): (&[Node], &[Leaf])) {
    const LINE: usize = 64;
    while lanes != 0 {
        let child = node.children[lanes.trailing_zeros() as usize % WIDTH];
        let leaf = leaves.as_ptr().wrapping_add(child.leaf_index()).cast::<u8>();
        let start = child.node_among(nodes).map_or(leaf, |it| std::ptr::from_ref(it).cast());
        for line in 0..size_of::<Leaf>().max(size_of::<Node>()).div_ceil(LINE) {
            prefetch(start.wrapping_add(line * LINE));
        }
        lanes &= lanes - 1;
    }
}

/// The least of the lanes, in each.
#[inline(always)]
pub(super) fn least<S: Simd>(values: f32x8<S>) -> f32x8<S> {
    let of_two = values.min(values.slide_within_blocks::<1>(values));
    let of_four = of_two.min(of_two.slide_within_blocks::<2>(of_two));
    of_four.min(of_four.slide::<4>(of_four))
}
