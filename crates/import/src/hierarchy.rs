//! Flattens nested nodes, as glTF and 3MF have them.
//!
//! A node may be linked to many times, so a few dozen nodes can describe billions of instances.
//! The hierarchy is therefore measured first, in time linear in the file, and walked only if it
//! has no cycle and keeps to the limits. Neither pass recurses, so no depth exhausts the stack.

use std::fmt::Display;

use hither_geometry::MaterialId;
use hither_geometry::glam::DAffine3;

use crate::Limits;
use crate::error::{Error, Result};

#[derive(Default)]
pub(crate) struct Node {
    pub(crate) children: Vec<Link>,
    /// What the node contributes itself, apart from its children.
    pub(crate) triangles: u64,
    pub(crate) instances: u64,
}

#[derive(Clone, Copy)]
pub(crate) struct Link {
    /// An index that is known to be in range.
    pub(crate) node: usize,
    /// From that node's coordinates to its parent's.
    pub(crate) transform: DAffine3,
    /// For that node and all beneath it, unless a lower link has its own.
    pub(crate) material: Option<MaterialId>,
}

/// Nodes without a cycle, whose appearances under the roots keep to the limits.
pub(crate) struct Hierarchy {
    nodes: Vec<Node>,
    roots: Vec<Link>,
}

/// One appearance of a node.
#[derive(Clone, Copy)]
pub(crate) struct Appearance {
    pub(crate) node: usize,
    /// The node at the top of the branch.
    pub(crate) root: usize,
    pub(crate) to_world: DAffine3,
    pub(crate) material: Option<MaterialId>,
}

impl Hierarchy {
    /// `describe` says what a node is called in the file, for an error.
    pub(crate) fn new(
        nodes: Vec<Node>,
        roots: Vec<Link>,
        limits: &Limits,
        describe: impl Fn(usize) -> String,
    ) -> Result<Self> {
        let sizes = measure(&nodes)
            .map_err(|node| Error::malformed(format!("{} contains itself", describe(node))))?;
        let size = roots.iter().fold(Size::default(), |sum, root| sum.beside(sizes[root.node]));
        limits.check_node_depth(size.depth)?;
        limits.check_triangles(size.triangles)?;
        limits.check_instances(size.instances)?;
        Ok(Self { nodes, roots })
    }

    /// Depth first and in the file's order, each parent before its children.
    pub(crate) fn appearances(&self) -> impl Iterator<Item = Appearance> {
        let at_top = |link: &Link| Appearance {
            node: link.node,
            root: link.node,
            to_world: link.transform,
            material: link.material,
        };
        let mut waiting: Vec<Appearance> = self.roots.iter().rev().map(at_top).collect();
        std::iter::from_fn(move || {
            let parent = waiting.pop()?;
            waiting.extend(self.nodes[parent.node].children.iter().rev().map(|link| Appearance {
                node: link.node,
                root: parent.root,
                to_world: parent.to_world * link.transform,
                material: link.material.or(parent.material),
            }));
            Some(parent)
        })
    }
}

/// The name for an appearance's object. Each has a copy, so a very long one is cut short.
pub(crate) fn object_name(given: Option<&str>, otherwise: impl Display) -> String {
    const LONGEST: usize = 256;
    given.map_or_else(|| otherwise.to_string(), |name| name.chars().take(LONGEST).collect())
}

/// What a node and all beneath it amount to.
#[derive(Clone, Copy, Default)]
struct Size {
    triangles: u64,
    instances: u64,
    depth: u64,
}

impl Size {
    fn beside(self, other: Self) -> Self {
        Self {
            triangles: self.triangles.saturating_add(other.triangles),
            instances: self.instances.saturating_add(other.instances),
            depth: self.depth.max(other.depth),
        }
    }

    fn of(node: &Node, sizes: &[Self]) -> Self {
        // An empty node takes time to visit, so it counts too.
        let own = Self { triangles: node.triangles, instances: node.instances.max(1), depth: 0 };
        let all = node.children.iter().fold(own, |sum, link| sum.beside(sizes[link.node]));
        Self { depth: all.depth + 1, ..all }
    }
}

/// Each node's size, or else a node that is part of a cycle.
fn measure(nodes: &[Node]) -> std::result::Result<Vec<Size>, usize> {
    #[derive(Clone, Copy, PartialEq)]
    enum Progress {
        Unseen,
        OnPath,
        Measured,
    }
    let mut sizes = vec![Size::default(); nodes.len()];
    let mut progress = vec![Progress::Unseen; nodes.len()];
    let mut path = Vec::new();
    for start in 0..nodes.len() {
        progress[start] = Progress::OnPath;
        path.push((start, nodes[start].children.iter()));
        while let Some((node, children)) = path.last_mut() {
            match children.next().map(|link| (link.node, progress[link.node])) {
                Some((_, Progress::Measured)) => {}
                Some((child, Progress::OnPath)) => return Err(child),
                Some((child, Progress::Unseen)) => {
                    progress[child] = Progress::OnPath;
                    path.push((child, nodes[child].children.iter()));
                }
                None => {
                    sizes[*node] = Size::of(&nodes[*node], &sizes);
                    progress[*node] = Progress::Measured;
                    path.pop();
                }
            }
        }
    }
    Ok(sizes)
}
