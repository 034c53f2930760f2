//! What makes one node's mesh differ from another's: the weights of its morph targets, and its skin.
//!
//! Each pose of a mesh is a copy, so a small file can ask for any amount of work. That is held against the
//! limits from the document alone.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::attributes::Attributes;
use super::document::{Document, Mesh, Node};
use super::outline::{BYTES_PER_VERTEX, Outline};
use super::whole::Whole;
use crate::context::Context;
use crate::error::Result;

/// The morph targets whose weights are not zero, in rising order, each with the bits of its weight.
#[derive(Default, PartialEq, Eq, Hash)]
pub(super) struct Morph(Vec<(usize, u64)>);

impl Morph {
    fn new(weights: &[f64]) -> Self {
        let active = weights.iter().enumerate().filter(|(_, weight)| **weight != 0.0);
        Self(active.map(|(target, weight)| (target, weight.to_bits())).collect())
    }

    /// Those of a primitive's targets that have a weight.
    pub(super) fn among<'t>(
        &self,
        targets: &'t [Attributes],
    ) -> impl Iterator<Item = (&'t Attributes, f64)> {
        self.0
            .iter()
            .map_while(|&(target, bits)| Some((targets.get(target)?, f64::from_bits(bits))))
    }
}

/// A mesh as a node has it. The morph is a number among the [`Poses`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Pose {
    pub(super) mesh: Whole,
    pub(super) morph: usize,
    pub(super) skin: Option<Whole>,
}

/// The poses of a document's nodes.
pub(super) struct Poses {
    of_nodes: Vec<Option<Pose>>,
    /// All differ, and the first has no weights.
    morphs: Vec<Rc<Morph>>,
}

impl Poses {
    /// The nodes' meshes are known to exist.
    pub(super) fn of(document: &Document, context: &mut Context<'_>) -> Result<Self> {
        let (mut morphs, mut numbers) = (Vec::new(), HashMap::new());
        let mut number_of = |weights: &[f64]| {
            *numbers.entry(Rc::new(Morph::new(weights))).or_insert_with_key(|morph| {
                morphs.push(Rc::clone(morph));
                morphs.len() - 1
            })
        };
        number_of(&[]);
        let defaults: Vec<usize> =
            document.meshes.iter().map(|it| number_of(&it.weights)).collect();
        let pose_of = |node: &Node| {
            let mesh = node.mesh?;
            let morph =
                if node.weights.is_empty() { defaults[mesh.0] } else { number_of(&node.weights) };
            Some(Pose { mesh, morph, skin: node.skin })
        };
        let of_nodes = document.nodes.iter().map(pose_of).collect();
        let poses = Self { of_nodes, morphs };
        poses.count_copies(document, context)?;
        Ok(poses)
    }

    pub(super) fn of_node(&self, node: Whole) -> Option<Pose> {
        self.of_nodes[node.0]
    }

    pub(super) fn morph(&self, pose: Pose) -> &Morph {
        &self.morphs[pose.morph]
    }

    fn count_copies(&self, document: &Document, context: &mut Context<'_>) -> Result<()> {
        let mut costs = vec![None; document.meshes.len()];
        let mut seen = HashSet::new();
        for &pose in self.of_nodes.iter().flatten() {
            if pose.is_deformed() && seen.insert(pose) {
                let cost = match costs[pose.mesh.0] {
                    Some(cost) => cost,
                    None => *costs[pose.mesh.0]
                        .insert(Cost::of(&document.meshes[pose.mesh.0], document)?),
                };
                let targets = self.morph(pose).0.len() as u64;
                context.will_unpack(
                    cost.of_copy.saturating_add(targets.saturating_mul(cost.of_target)),
                )?;
            }
        }
        Ok(())
    }
}

impl Pose {
    pub(super) fn is_deformed(self) -> bool {
        self.morph != 0 || self.skin.is_some()
    }
}

/// The bytes that are decoded for a pose of a mesh.
#[derive(Clone, Copy, Default)]
struct Cost {
    of_copy: u64,
    of_target: u64,
}

impl Cost {
    fn of(mesh: &Mesh, document: &Document) -> Result<Self> {
        let mut cost = Self::default();
        for primitive in &mesh.primitives {
            let outline = Outline::of(&primitive.shape, document)?;
            let attribute = outline.vertex_count * BYTES_PER_VERTEX;
            let joints =
                attribute.saturating_mul(primitive.shape.attributes.joint_sets().count() as u64);
            let overhead =
                size_of::<hither_geometry::Mesh>() + size_of_val(&*primitive.shape.targets);
            let copy = outline.bytes + overhead as u64;
            cost.of_copy = cost.of_copy.saturating_add(copy).saturating_add(joints);
            cost.of_target = cost.of_target.saturating_add(attribute);
        }
        Ok(cost)
    }
}
