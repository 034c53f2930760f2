//! A tree of boxes that has no links: each eight neighbours in a list are the children of one node.
//!
//! So all the work of building lies in [ordering](order) the items. A model's faces are put in order
//! once, and the tree of their images in any view then takes one pass.
//!
//! The boxes are in `f32`. Rounding never reverses a comparison, so boxes that met still meet.

mod boxes;
mod corridor;
pub(crate) mod order;

use std::cell::Cell;
use std::ops::ControlFlow;

use hither_kit::simd::prelude::*;
use hither_kit::simd::{Level, dispatch, u32x8};
use hither_kit::threads;

pub(crate) use self::boxes::{Bounds, Boxes};
pub(crate) use self::corridor::Corridor;

pub(crate) const CHILDREN: usize = 8;

/// Fewer items than this are not worth handing to another thread.
pub(crate) const PARALLEL_ITEMS: usize = 2048;

/// For each byte, the places of its set bits.
static PLACES: [[u32; CHILDREN]; 256] = {
    let (mut table, mut byte) = ([[0; CHILDREN]; 256], 0_usize);
    while byte < table.len() {
        let (mut rest, mut next) = (byte, 0);
        while rest != 0 {
            table[byte][next] = rest.trailing_zeros();
            (rest, next) = (rest & (rest - 1), next + 1);
        }
        byte += 1;
    }
    table
};

/// Enough for 2³³ items.
const MOST_LEVELS: usize = 11;

thread_local! {
    /// Kept from search to search, to spare clearing it.
    static STACK: Cell<Vec<u32>> = const { Cell::new(Vec::new()) };
}

#[derive(Clone, Debug)]
pub(crate) struct BoxTree {
    /// From the nodes that hold the items up to the root.
    levels: Vec<Vec<Boxes>>,
}

/// What a search looks for.
pub(crate) trait Query {
    /// A bit for each box that passes. A box must pass if one inside it does, and fail if it is empty.
    fn passing<S: Simd>(&self, simd: S, boxes: &Boxes) -> u32;
}

impl BoxTree {
    /// The tree of so many items. It is quick to search if neighbours in the list are close.
    pub(crate) fn new(count: usize, bounds: impl Fn(usize) -> Bounds + Sync) -> Self {
        Self::over(level(count, bounds))
    }

    fn over(leaves: Vec<Boxes>) -> Self {
        let mut levels = vec![leaves];
        while let Some(below) = levels.last().filter(|it| it.len() > 1) {
            levels.push(level(below.len(), |child| below[child].bounds()));
        }
        Self { levels }
    }

    /// The nodes that hold the items.
    pub(crate) fn leaves(&self) -> &[Boxes] {
        &self.levels[0]
    }

    /// Visits the items whose boxes pass, in order and up to 64 at a time, until `visit` breaks.
    #[inline(always)]
    pub(crate) fn search<S: Simd>(
        &self,
        simd: S,
        query: &impl Query,
        visit: impl FnMut(&[u32]) -> ControlFlow<()>,
    ) {
        descend(simd, &self.levels, query, 0, visit);
    }

    /// A [`search`](Self::search) that is compiled only once, for callers whose `visit` has no vector code.
    pub(crate) fn along(
        &self,
        level: Level,
        corridor: &Corridor,
        visit: &mut dyn FnMut(&[u32]) -> ControlFlow<()>,
    ) {
        dispatch!(level, simd => self.search(simd, corridor, visit));
    }

    /// As [`search`](Self::search), but visits the [leaves](Self::leaves), from this one on.
    #[inline(always)]
    pub(crate) fn search_leaves<S: Simd>(
        &self,
        simd: S,
        query: &impl Query,
        first: usize,
        visit: impl FnMut(&[u32]) -> ControlFlow<()>,
    ) {
        descend(simd, &self.levels[1..], query, first, visit);
    }
}

/// Writes the children of a node that have passed a test at the start of a list, and counts them. It needs
/// room for all eight, and has no branch, since the processor could not predict one.
#[inline(always)]
pub(crate) fn list_children<S: Simd>(simd: S, node: u32, passed: u32, list: &mut [u32]) -> usize {
    let places = u32x8::load_array_ref(simd, &PLACES[usize::from(passed as u8)]);
    (places + node * CHILDREN as u32).store_slice(&mut list[..CHILDREN]);
    (passed as u8).count_ones() as usize
}

fn level(count: usize, bounds: impl Fn(usize) -> Bounds + Sync) -> Vec<Boxes> {
    let child = |index| if index < count { bounds(index) } else { Bounds::EMPTY };
    let node = |node: usize| Boxes::of(|place| child(node * CHILDREN + place));
    threads::tabulate(count.div_ceil(CHILDREN).max(1), PARALLEL_ITEMS / CHILDREN, node)
}

/// It tests several nodes before it descends into any, so that the processor can overlap them.
#[inline(always)]
fn descend<S: Simd>(
    simd: S,
    levels: &[Vec<Boxes>],
    query: &impl Query,
    first: usize,
    mut visit: impl FnMut(&[u32]) -> ControlFlow<()>,
) {
    // What is left to do at each height is a run of the stack, above that of the height before.
    let (mut stack, mut runs) = (STACK.take(), [(0, 0); MOST_LEVELS + 1]);
    stack.resize((MOST_LEVELS + 1) * CHILDREN * CHILDREN, 0);
    let mut height = levels.len();
    (stack[0], runs[height]) = (0, (0, 1));
    while let Some(&(next, end)) = runs[..=levels.len()].get(height) {
        if next == end {
            height += 1;
        } else if height == 0 {
            if visit(&stack[next..end]).is_break() {
                break;
            }
            height += 1;
        } else {
            let (taken, mut top) = (end.min(next + CHILDREN), end);
            runs[height].0 = taken;
            height -= 1;
            let (level, first_child) =
                (&levels[height][..], first >> (CHILDREN.ilog2() as usize * height));
            for place in next..taken {
                let node = stack[place];
                let mut passed = query.passing(simd, &level[node as usize]);
                if first > 0 {
                    passed &= u32::MAX << first_child.saturating_sub(node as usize * CHILDREN);
                }
                top += list_children(simd, node, passed, &mut stack[top..]);
            }
            runs[height] = (end, top);
        }
    }
    STACK.set(stack);
}
