//! A bounding volume hierarchy without links: each four neighbours in a list are the children of one node.
//!
//! So all the work of building lies in ordering the items, and a search needs no stack.

use crate::Aabb;

const BRANCHES: usize = 4;

/// Finds, among many boxes, those that pass a test.
///
/// ```
/// use hither_geometry::glam::DVec3;
/// use hither_geometry::{Aabb, BoxTree};
///
/// let cube = |at: f64| Aabb::new(DVec3::splat(at), DVec3::splat(at + 1.0));
/// let tree = BoxTree::new([9.0, 0.0, 5.0, 0.5].map(cube));
/// let mut found: Vec<_> = tree.meeting(cube(0.8)).collect();
/// found.sort();
/// assert_eq!(found, [1, 3]);
/// ```
#[derive(Clone, Debug)]
pub struct BoxTree {
    /// From the items' own boxes up to the root.
    levels: Vec<Vec<Aabb>>,
    /// The index in the input of each item. It is empty if they have kept their order.
    indices: Vec<usize>,
}

impl BoxTree {
    /// The tree of boxes in any order, in O(n log n) time.
    pub fn new(boxes: impl IntoIterator<Item = Aabb>) -> Self {
        let mut items: Vec<_> = boxes.into_iter().enumerate().collect();
        put_in_order(&mut items);
        let (indices, boxes) = items.into_iter().unzip();
        Self { indices, ..Self::in_order(boxes) }
    }

    /// The tree of boxes of which neighbours in the list are close already, in linear time.
    pub fn in_order(boxes: Vec<Aabb>) -> Self {
        let mut levels = vec![boxes];
        while let Some(top) = levels.last().filter(|it| it.len() > 1) {
            let union = |run: &[Aabb]| run.iter().copied().fold(Aabb::EMPTY, Aabb::union);
            levels.push(top.chunks(BRANCHES).map(union).collect());
        }
        Self { levels, indices: Vec::new() }
    }

    /// The indices of the boxes that meet this one.
    #[inline]
    pub fn meeting(&self, bounds: Aabb) -> impl Iterator<Item = usize> {
        self.search(move |other| other.meets(&bounds))
    }

    /// The indices of the boxes that pass a test. It must pass any box round one that it passes.
    #[inline]
    pub fn search(&self, mut passes: impl FnMut(&Aabb) -> bool) -> impl Iterator<Item = usize> {
        let root = self.levels.len() - 1;
        let (mut level, mut node) = (root, 0);
        std::iter::from_fn(move || {
            loop {
                let (tested, is_item) = (node, level == 0);
                let is_passed = passes(self.levels[level].get(node)?);
                if is_passed && !is_item {
                    (level, node) = (level - 1, node * BRANCHES);
                    continue;
                }
                // On to the next sibling, or after the last to that of the parent.
                node += 1;
                while level < root && node.is_multiple_of(BRANCHES) {
                    (level, node) = (level + 1, node / BRANCHES);
                }
                if is_passed {
                    return Some(self.indices.get(tested).copied().unwrap_or(tested));
                }
            }
        })
    }
}

/// Halves the items across the widest spread of their centres, at a count that fills whole subtrees.
fn put_in_order(items: &mut [(usize, Aabb)]) {
    if items.len() <= BRANCHES {
        return;
    }
    let axis = Aabb::from_points(items.iter().map(|it| it.1.centre())).size().max_position();
    let middle = items.len().next_power_of_two() / 2;
    items.select_nth_unstable_by(middle, |a, b| {
        a.1.centre()[axis].total_cmp(&b.1.centre()[axis]).then(a.0.cmp(&b.0))
    });
    let (low, high) = items.split_at_mut(middle);
    put_in_order(low);
    put_in_order(high);
}
