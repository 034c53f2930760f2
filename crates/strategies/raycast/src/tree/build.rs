//! Builds a tree from the top down. A node starts with one group of references, and the group with the largest box
//! is divided until there are eight. The tree does not depend on the number of threads.

use hither_kit::threads;
use smallvec::SmallVec;

use super::sah::Group;
use super::{Child, Node, Reference, Tree, WIDTH};

/// The heuristic may peel off one reference at a time, as from a spiral of ever smaller triangles. So from this
/// depth on, groups are halved.
const DEPTH_OF_HALVING: usize = 20;

/// The most nodes from the root to a leaf. Each halves its groups three times.
pub(crate) const MAX_DEPTH: usize = DEPTH_OF_HALVING + u32::BITS.div_ceil(3) as usize;

/// With fewer references than this, a subtree is not worth sharing among threads.
const PARALLEL_REFERENCES: usize = 4096;

/// A tree whose indices count from its own root.
struct Subtree<'r> {
    /// A leaf holds up to 2 to this power.
    leaf_bits: u32,
    nodes: Vec<Node>,
    leaves: Vec<&'r [Reference]>,
}

impl Tree {
    /// The tree over some references, and those in each of its leaves. `leaf_size` is a power of two.
    pub(crate) fn build(
        references: &mut [Reference],
        leaf_size: usize,
    ) -> (Self, Vec<&[Reference]>) {
        let mut tree = Subtree::new(leaf_size.ilog2());
        if references.is_empty() {
            tree.nodes.push(Node::EMPTY);
        } else {
            tree.add_node(Group::new(references), 0);
        }
        (Self { nodes: tree.nodes.into() }, tree.leaves)
    }
}

impl<'r> Subtree<'r> {
    fn new(leaf_bits: u32) -> Self {
        Self { leaf_bits, nodes: Vec::new(), leaves: Vec::new() }
    }

    fn add(&mut self, group: Group<'r>, depth: usize) -> Child {
        if self.fits_a_leaf(&group) {
            self.leaves.push(group.references);
            Child::of_leaf(self.leaves.len() - 1)
        } else {
            self.add_node(group, depth)
        }
    }

    fn add_node(&mut self, group: Group<'r>, depth: usize) -> Child {
        let is_large = group.references.len() >= PARALLEL_REFERENCES;
        let groups = self.divided(group, depth);
        let mut node = Node::EMPTY;
        for (lane, group) in groups.iter().enumerate() {
            node.set_bounds(lane, &group.bounds);
        }
        let index = self.nodes.len();
        self.nodes.push(node);

        if is_large {
            let subtrees = threads::map(groups, |group| {
                let mut subtree = Self::new(self.leaf_bits);
                (subtree.add(group, depth + 1), subtree)
            });
            for (lane, (root, subtree)) in subtrees.into_iter().enumerate() {
                self.nodes[index].children[lane] = self.graft(root, subtree);
            }
        } else {
            for (lane, group) in groups.into_iter().enumerate() {
                self.nodes[index].children[lane] = self.add(group, depth + 1);
            }
        }
        Child::of_node(index)
    }

    /// The groups of a node's children.
    fn divided(&self, whole: Group<'r>, depth: usize) -> SmallVec<[Group<'r>; WIDTH]> {
        let is_halving = depth >= DEPTH_OF_HALVING;
        let urgency = |group: &Group| {
            if is_halving { group.references.len() as f32 } else { group.bounds.half_area() }
        };
        let mut groups = SmallVec::<[Group; WIDTH]>::new();
        groups.push(whole);
        while groups.len() < WIDTH {
            let divisible = (0..groups.len()).filter(|&it| !self.fits_a_leaf(&groups[it]));
            let by_urgency = |a: usize, b: usize| {
                if urgency(&groups[b]) > urgency(&groups[a]) { b } else { a }
            };
            let Some(next) = divisible.reduce(by_urgency) else { break };
            let group = groups.swap_remove(next);
            groups.extend(if is_halving {
                group.divided_by_count()
            } else {
                group.divided_by_area(self.leaf_bits)
            });
        }
        groups
    }

    fn fits_a_leaf(&self, group: &Group) -> bool {
        group.references.len() <= 1 << self.leaf_bits
    }

    /// Appends another tree, and returns where its root is now.
    fn graft(&mut self, root: Child, other: Self) -> Child {
        let (first_node, first_leaf) = (self.nodes.len(), self.leaves.len());
        let moved = |child: Child| child.after(first_node, first_leaf);
        let with_moved_children = |node: Node| Node { children: node.children.map(moved), ..node };
        self.nodes.extend(other.nodes.into_iter().map(with_moved_children));
        self.leaves.extend(other.leaves);
        moved(root)
    }
}
