//! The hierarchy that single rays go down.

use hither_stage::geometry::{Aabb, Instance, Scene};

use crate::instances::{self, InstanceTree, Inverse, is_reachable, stretch};
use crate::owners::Owners;
use crate::tree::{LocalSpace, magnitude};
use crate::triangles::TriangleTree;

/// A bounding volume hierarchy over a scene, for single rays and batches of them. Threads can share it.
///
/// It keeps a clone of the scene, which shares the meshes, and answers for the scene as it was then.
/// A mesh that is placed several times has one tree. Those that are placed once share one, so that it costs
/// nothing if they overlap, as the materials of a building do.
#[derive(Debug)]
pub struct Bvh {
    pub(crate) scene: Scene,
    pub(crate) merged: Option<Merged>,
    /// All other instances.
    pub(crate) instances: InstanceTree,
}

/// One tree over several instances, in the world. A triangle's id is its number in the scene.
#[derive(Debug)]
pub(crate) struct Merged {
    pub(crate) triangles: TriangleTree,
    /// For each of the scene's instances, whether it is one of them.
    members: Vec<bool>,
    owners: Owners,
}

impl Bvh {
    /// Builds the hierarchy, on all of rayon's threads.
    pub fn new(scene: &Scene) -> Self {
        Self::beside(Merged::of(scene), scene)
    }

    /// Follows a change to the scene, or to another one. A new material costs nothing, and moving or hiding an
    /// instance only the tree of instances. When a mesh that shares a tree first moves, each gets its own.
    pub fn update(&mut self, scene: &Scene) {
        if self.scene.geometry_revision() != scene.geometry_revision() {
            *self = Self::new(scene);
        } else if self.scene.pose_revision() != scene.pose_revision() {
            let merged = self.merged.take().filter(|it| it.has_stayed(&self.scene, scene));
            *self = Self::beside(merged, scene);
        } else if self.scene.revision() != scene.revision() {
            self.scene = scene.clone();
        }
    }

    /// The scene for which it answers.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    fn beside(merged: Option<Merged>, scene: &Scene) -> Self {
        let is_apart = |it: &&Instance| !merged.as_ref().is_some_and(|all| all.members[it.index()]);
        let instances = InstanceTree::new(scene, scene.instances().iter().filter(is_apart));
        Self { scene: scene.clone(), merged, instances }
    }
}

impl Merged {
    /// `None` if there is nothing to merge.
    fn of(scene: &Scene) -> Option<Self> {
        let mut placements = vec![0_usize; scene.meshes().len()];
        for instance in scene.shown_instances() {
            placements[instance.mesh_id().index()] += 1;
        }
        let is_member = |it: &Instance| {
            placements[it.mesh_id().index()] == 1 && is_reachable(it) && Inverse::of(it).is_some()
        };
        let members: Vec<bool> = scene.instances().iter().map(is_member).collect();
        let instances: Vec<&Instance> =
            scene.instances().iter().filter(|it| members[it.index()]).collect();
        if instances.len() < 2 {
            return None;
        }

        let mut numbers = Vec::new();
        for instance in &instances {
            let first = instance.triangle_numbers().start;
            numbers.extend(instance.mesh().triangles().map(|(index, _)| first + index as u32));
        }
        let in_world = |number: u32| Some(scene.triangle(number)?.in_world());
        let triangles = TriangleTree::new(space_round(&instances), &numbers, &in_world);
        Some(Self { triangles, members, owners: Owners::new(scene) })
    }

    /// The index of a triangle's instance, and its own in the mesh.
    #[inline]
    pub(crate) fn owner_of(&self, number: u32) -> (u32, u32) {
        self.owners.of(number)
    }

    fn has_stayed(&self, before: &Scene, after: &Scene) -> bool {
        let pairs = before.instances().iter().zip(after.instances());
        let mut of_members = pairs.filter(|(old, _)| self.members[old.index()]);
        of_members.all(|(old, new)| new.is_shown() && old.transform() == new.transform())
    }
}

fn space_round(instances: &[&Instance]) -> LocalSpace {
    let middle = |it: &Instance| it.mesh().bulk().centre();
    let in_world = |it: &&Instance| it.transform().transform_point3(middle(it));
    let summed_from = |it: &&Instance| {
        let transform = it.transform();
        stretch(&transform.matrix3) * magnitude(middle(it)) + magnitude(transform.translation)
    };
    let all = instances.iter().map(|it| it.bounds()).fold(Aabb::EMPTY, Aabb::union);
    // What is far from the centre has padding enough.
    let excess = |it: &&Instance| summed_from(it) - magnitude(in_world(it));
    let centre = instances::median(instances.iter().map(in_world));
    let greatest_excess = instances.iter().map(excess).fold(0.0, f64::max);
    LocalSpace::new(&all, centre).with_magnitude(magnitude(centre) + greatest_excess)
}
