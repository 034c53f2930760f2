//! A tree of `f32` boxes with eight children to a node.
//!
//! The boxes only rule things out: whatever they let through is decided in `f64`. So they need not be exact, but
//! they must be conservative, and each is [padded](Bounds::padded) by more than all the rounding in a test of it.

mod bounds;
mod build;
mod sah;
mod space;

pub(crate) use self::bounds::{Bounds, PADDING, Reference};
pub(crate) use self::build::MAX_DEPTH;
pub(crate) use self::space::{LocalSpace, SLACK, magnitude};

/// The children of a full node.
pub(crate) const WIDTH: usize = 8;

/// Boxes round numbered leaves. The root is the first node, and is there even if it has no children.
#[derive(Debug)]
pub(crate) struct Tree {
    nodes: Box<[Node]>,
}

/// For each axis, the low and then the high coordinates of eight boxes.
pub(crate) type Boxes = [[[f32; WIDTH]; 2]; 3];

#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub(crate) struct Node {
    /// A child that does not exist has an empty box.
    pub(crate) boxes: Boxes,
    pub(crate) children: [Child; WIDTH],
}

/// The index of a node, or with the top bit set that of a leaf.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Child(u32);

impl Tree {
    #[inline(always)]
    pub(crate) fn nodes(&self) -> &[Node] {
        &self.nodes
    }
}

impl Node {
    const EMPTY: Self = Self {
        boxes: [[[f32::INFINITY; WIDTH], [f32::NEG_INFINITY; WIDTH]]; 3],
        children: [Child::ROOT; WIDTH],
    };

    /// With other bounds for each of its children.
    pub(crate) fn with_bounds(&self, change: impl Fn(Bounds) -> Bounds) -> Self {
        let mut node = self.clone();
        for lane in 0..WIDTH {
            let [min, max] =
                [0, 1].map(|side| self.boxes.each_ref().map(|axis| axis[side][lane]).into());
            let bounds = Bounds { min, max };
            if bounds.min.cmple(bounds.max).all() {
                node.set_bounds(lane, &change(bounds));
            }
        }
        node
    }

    fn set_bounds(&mut self, lane: usize, bounds: &Bounds) {
        for (axis, [low, high]) in self.boxes.iter_mut().enumerate() {
            low[lane] = bounds.min[axis];
            high[lane] = bounds.max[axis];
        }
    }
}

impl Child {
    pub(crate) const ROOT: Self = Self(0);

    const LEAF_BIT: u32 = 1 << 31;

    fn of_node(index: usize) -> Self {
        Self(index as u32)
    }

    fn of_leaf(index: usize) -> Self {
        Self(index as u32 | Self::LEAF_BIT)
    }

    /// `None` if it is a leaf.
    #[inline(always)]
    pub(crate) fn node_among(self, nodes: &[Node]) -> Option<&Node> {
        nodes.get(self.0 as usize)
    }

    #[inline(always)]
    pub(crate) fn leaf_index(self) -> usize {
        (self.0 & !Self::LEAF_BIT) as usize
    }

    /// The same child, once so many nodes and leaves have been put before its tree's.
    fn after(self, nodes: usize, leaves: usize) -> Self {
        Self(self.0 + if self.0 & Self::LEAF_BIT == 0 { nodes } else { leaves } as u32)
    }
}
