//! Puts items in an order in which each node of their tree is small, by halving them again and again.
//!
//! They are halved by a corner of their boxes, not by the centre, which also parts the long from the
//! short. Ties stay in the order that they had, so the result does not depend on how a selection is written.

use hither_kit::threads;
use hither_stage::geometry::glam::Vec3A;

use super::{Bounds, CHILDREN, PARALLEL_ITEMS};

/// The items below a node of the second level.
pub(crate) const RUN: usize = CHILDREN * CHILDREN;

/// So many items are put in order among themselves.
const BLOCK: usize = 4 * RUN;

/// The items in order.
pub(crate) fn sorted<T: Copy + Sync>(items: &[T], bounds: impl Fn(&T) -> Bounds + Sync) -> Vec<T> {
    let all = threads::tabulate(items.len(), PARALLEL_ITEMS, |it| bounds(&items[it]));
    order_of(&all).iter().map(|&it| items[it as usize]).collect()
}

/// As [`sorted`], for items of which neighbours are close already. It orders them within blocks, and
/// then moves whole runs. That takes half as many halvings, all of them in the cache. It also returns
/// the box round each whole run.
pub(crate) fn refined<T: Copy + Send + Sync>(
    mut items: Vec<T>,
    bounds: impl Fn(&T) -> Bounds + Sync,
) -> (Vec<T>, Vec<Bounds>) {
    let order_block = |block: &mut [T]| {
        let (before, all): (_, Vec<_>) = (block.to_vec(), block.iter().map(&bounds).collect());
        let order = order_of(&all);
        block.iter_mut().zip(&order).for_each(|(item, &index)| *item = before[index as usize]);
        let union = |run: &[u32]| {
            run.iter().fold(Bounds::EMPTY, |union, &index| union.union(all[index as usize]))
        };
        order.chunks_exact(RUN).map(union).collect::<Vec<_>>()
    };
    let order_blocks =
        |some: &mut [T]| some.chunks_mut(BLOCK).flat_map(&order_block).collect::<Vec<_>>();
    let of_runs = threads::map(items.chunks_mut(PARALLEL_ITEMS), order_blocks).concat();
    let (mut ordered, order) = (Vec::with_capacity(items.len()), order_of(&of_runs));
    for &run in &order {
        ordered.extend_from_slice(&items[run as usize * RUN..][..RUN]);
    }
    ordered.extend_from_slice(&items[ordered.len()..]);
    (ordered, order.iter().map(|&run| of_runs[run as usize]).collect())
}

fn order_of(bounds: &[Bounds]) -> Vec<u32> {
    let mut order: Vec<_> = (0..bounds.len() as u32).collect();
    halve(&mut order, &mut vec![0; bounds.len()], bounds);
    order
}

fn halve(order: &mut [u32], scratch: &mut [u64], bounds: &[Bounds]) {
    let count = order.len();
    if count <= CHILDREN {
        return;
    }
    let key = widest_coordinate(order, bounds);
    let node_size = CHILDREN.pow((count - 1).ilog(CHILDREN));
    let middle = count.div_ceil(node_size) / 2 * node_size;
    if count <= RUN {
        sort_few(order, key);
    } else {
        split(order, scratch, middle, key);
    }
    let ((low, high), (for_low, for_high)) =
        (order.split_at_mut(middle), scratch.split_at_mut(middle));
    if count < PARALLEL_ITEMS {
        halve(low, for_low, bounds);
        halve(high, for_high, bounds);
    } else {
        threads::join(|| halve(low, for_low, bounds), || halve(high, for_high, bounds));
    }
}

/// Of the six coordinates of a box, the one that varies most, as an integer that sorts alike.
#[inline]
fn widest_coordinate<'b>(order: &[u32], bounds: &'b [Bounds]) -> impl Fn(u32) -> u32 + use<'b> {
    let (mut low, mut high) = (Bounds::EMPTY, Bounds::EMPTY);
    for &index in order {
        let Bounds { min, max } = bounds[index as usize];
        (low, high) = (low.union(Bounds { min, max: min }), high.union(Bounds { min: max, max }));
    }
    let size = |it: Bounds| -> Vec3A { it.max - it.min };
    let is_high = size(high).max_element() > size(low).max_element();
    let spread = if is_high { high } else { low };
    let axis = size(spread).max_position();
    let least = spread.min[axis];
    move |index| {
        let item = &bounds[index as usize];
        let corner = if is_high { &item.max } else { &item.min };
        // The bits of a float that is not negative are in the order of its size.
        (corner.as_ref()[axis] - least).abs().to_bits()
    }
}

/// Moves the `middle` items with the least keys to the front.
#[inline]
fn split(order: &mut [u32], scratch: &mut [u64], middle: usize, key: impl Fn(u32) -> u32) {
    let unique = |place: usize, index: u32| u64::from(key(index)) << 32 | place as u64;
    for (place, (slot, &index)) in scratch.iter_mut().zip(&*order).enumerate() {
        *slot = unique(place, index);
    }
    let limit = *scratch.select_nth_unstable(middle).1;
    let (mut low, mut high) = (0, middle);
    for (place, &index) in order.iter().enumerate() {
        let is_low = unique(place, index) < limit;
        scratch[if is_low { low } else { high }] = index.into();
        (low, high) = (low + usize::from(is_low), high + usize::from(!is_low));
    }
    order.iter_mut().zip(&*scratch).for_each(|(slot, &index)| *slot = index as u32);
}

/// Sorts by counting the lesser keys. Vector instructions do that faster than a sort can branch.
#[inline]
fn sort_few(order: &mut [u32], key: impl Fn(u32) -> u32) {
    let (mut keys, mut before) = ([i32::MAX; RUN], [0; RUN]);
    for (place, &index) in order.iter().enumerate() {
        (keys[place], before[place]) =
            ((key(index) & !(RUN as u32 - 1) | place as u32) as i32, index);
    }
    let (keys, count) = (&keys[..order.len()], order.len());
    for first in (0..count).step_by(16) {
        let mut own = [0; 16];
        let length = (count - first).min(16);
        own[..length].copy_from_slice(&keys[first..first + length]);
        let mut ranks = [0_u32; 16];
        for &other in keys {
            for lane in 0..16 {
                ranks[lane] += u32::from(other < own[lane]);
            }
        }
        for (&rank, &index) in ranks[..length].iter().zip(&before[first..]) {
            order[rank as usize] = index;
        }
    }
}
