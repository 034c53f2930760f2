//! Orders strokes so that the pen travels little: it goes to the nearest end of any that is left.
//!
//! The ends are in a k-d tree. The pen is at one of them, so the search starts in that leaf, and climbs only
//! as far as something nearer could lie.

use std::ops::Range;

use hither_stage::geometry::glam::DVec2;

/// The most ends in a leaf.
const LEAF: usize = 16;

/// Twice a stroke's index, plus one for its last end.
type End = u32;

/// Node n has the children 2n and 2n + 1, and the root is 1.
struct Tree {
    nodes: Vec<Node>,
    /// Each node's ends are a run. Those of a leaf that are left come first in it.
    ends: Vec<(DVec2, End)>,
    leaf_of: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct Node {
    /// No end of another node is strictly between these corners.
    cell: [DVec2; 2],
    first: usize,
    left: usize,
}

/// The index of each stroke in its turn, and whether to draw it backwards. It moves the pen.
pub(super) fn nearest_first(
    strokes: impl Iterator<Item = [DVec2; 2]>,
    pen: &mut DVec2,
) -> Vec<(usize, bool)> {
    let positions: Vec<_> = strokes.flatten().collect();
    let (mut tree, mut node) = (Tree::of(&positions), 1);
    let next = || {
        let end = tree.nearest(*pen, node)? as usize;
        tree.remove(end);
        tree.remove(end ^ 1);
        (*pen, node) = (positions[end ^ 1], tree.leaf_of[end ^ 1] as usize);
        Some((end / 2, end % 2 == 1))
    };
    std::iter::from_fn(next).collect()
}

impl Tree {
    fn of(positions: &[DVec2]) -> Self {
        let leaves = positions.len().div_ceil(LEAF).next_power_of_two();
        let mut tree = Self {
            nodes: vec![Node::default(); 2 * leaves],
            ends: positions.iter().copied().zip(0..).collect(),
            leaf_of: vec![0; positions.len()],
        };
        tree.build(1, 0..positions.len(), [DVec2::NEG_INFINITY, DVec2::INFINITY]);
        tree
    }

    fn is_leaf(&self, node: usize) -> bool {
        2 * node >= self.nodes.len()
    }

    fn build(&mut self, node: usize, run: Range<usize>, cell: [DVec2; 2]) {
        self.nodes[node] = Node { cell, first: run.start, left: run.len() };
        if self.is_leaf(node) {
            return self.ends[run].iter().for_each(|it| self.leaf_of[it.1 as usize] = node as u32);
        }
        let ends = &mut self.ends[run.clone()];
        let (min, max) = ends
            .iter()
            .fold((DVec2::MAX, DVec2::MIN), |(min, max), it| (min.min(it.0), max.max(it.0)));
        let axis = (max - min).max_position();
        let key = |it: &(DVec2, End)| (it.0.as_ref()[axis], it.1);
        let is_less = |a: (f64, End), b: (f64, End)| (a.0 < b.0) | (a.0 == b.0) & (a.1 < b.1);
        let order = |a: &_, b: &_| is_less(key(b), key(a)).cmp(&is_less(key(a), key(b)));
        let wall = ends.select_nth_unstable_by(run.len() / 2, order).1.0[axis];
        let (mut low, mut high, middle) = (cell, cell, run.start + run.len() / 2);
        (low[1][axis], high[0][axis]) = (wall, wall);
        self.build(2 * node, run.start..middle, low);
        self.build(2 * node + 1, middle..run.end, high);
    }

    fn remove(&mut self, end: usize) {
        let mut node = self.leaf_of[end] as usize;
        let Node { first, left, .. } = self.nodes[node];
        if let Some(place) = (first..first + left).find(|&it| self.ends[it].1 as usize == end) {
            self.ends.swap(place, first + left - 1);
        }
        while node > 0 {
            self.nodes[node].left -= 1;
            node /= 2;
        }
    }

    /// The search starts in a node whose cell holds the pen.
    fn nearest(&self, pen: DVec2, mut node: usize) -> Option<End> {
        let mut best = None;
        self.search(node, pen, &mut best);
        while node > 1 {
            let [min, max] = self.nodes[node].cell;
            let to_wall = (pen - min).min(max - pen).min_element();
            if best.is_some_and(|(distance, _)| distance <= to_wall * to_wall) {
                break;
            }
            self.search(node ^ 1, pen, &mut best);
            node /= 2;
        }
        best.map(|it| it.1)
    }

    /// `best` is a squared distance, and the end.
    fn search(&self, node: usize, pen: DVec2, best: &mut Option<(f64, End)>) {
        let to_cell = |node: usize| {
            let [min, max] = self.nodes[node].cell;
            pen.max(min).min(max).distance_squared(pen)
        };
        let Node { first, left, .. } = self.nodes[node];
        if left == 0 || best.is_some_and(|(distance, _)| distance <= to_cell(node)) {
            return;
        }
        if self.is_leaf(node) {
            for &(position, end) in &self.ends[first..first + left] {
                let own = (position.distance_squared(pen), end);
                if best.is_none_or(|best| own < best) {
                    *best = Some(own);
                }
            }
        } else {
            let nearer = 2 * node + usize::from(to_cell(2 * node + 1) < to_cell(2 * node));
            self.search(nearer, pen, best);
            self.search(nearer ^ 1, pen, best);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_pen_always_goes_to_a_nearest_end() {
        // The points lie on a small lattice, so many coincide or are equally far.
        let point = |it: u32| DVec2::new(f64::from(it * it % 53), f64::from(it * 37 % 29));
        let strokes: Vec<_> = (0..600).map(|it| [point(2 * it), point(2 * it + 1)]).collect();
        let (mut pen, mut left) = (DVec2::NEG_ONE, strokes.iter().map(Some).collect::<Vec<_>>());
        for (stroke, is_backwards) in nearest_first(strokes.iter().copied(), &mut pen.clone()) {
            let distances = left.iter().flatten().copied().flatten().map(|it| it.distance(pen));
            let least = distances.fold(f64::INFINITY, f64::min);
            let ends = left[stroke].take().unwrap();
            assert_eq!(ends[usize::from(is_backwards)].distance(pen), least);
            pen = ends[usize::from(!is_backwards)];
        }
        assert!(left.iter().all(Option::is_none));
    }
}
