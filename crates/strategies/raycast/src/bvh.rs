//! A scene's hierarchy: a tree of instances, of each mesh's clusters, and of each cluster's
//! triangles.

use std::sync::Arc;

use hither_kit::threads;
use hither_stage::geometry::cluster::Cluster;
use hither_stage::geometry::{Aabb, Instance, Mesh, Scene};

use crate::tree::{self, PADDING, Tree};

/// A bounding volume hierarchy over a scene, for single rays. Threads can share it.
///
/// It keeps a clone of the scene, which shares the meshes, and answers for the scene as it was then.
/// A mesh has one tree, however often it is placed.
#[derive(Debug)]
pub struct Bvh {
    scene: Scene,
    instances: Tree,
    meshes: Vec<Arc<MeshTrees>>,
}

/// The trees of one mesh, in its own coordinates.
#[derive(Debug)]
pub(crate) struct MeshTrees {
    pub(crate) clusters: Tree,
    /// For each cluster, the tree over its slots.
    pub(crate) triangles: Vec<Tree>,
}

impl Bvh {
    /// Builds the hierarchy, on all of rayon's threads. Each mesh keeps its trees for any later one.
    pub fn new(scene: &Scene) -> Self {
        scene.prepare();
        Self { scene: scene.clone(), instances: instance_tree(scene), meshes: mesh_trees(scene) }
    }

    /// Follows a change to the scene, or to another one. Moving or hiding an instance costs only the tree of
    /// instances, and a new material not even that.
    pub fn update(&mut self, scene: &Scene) {
        if self.scene.geometry_revision() != scene.geometry_revision() {
            *self = Self::new(scene);
        } else if self.scene.revision() != scene.revision() {
            if self.scene.pose_revision() != scene.pose_revision() {
                self.instances = instance_tree(scene);
            }
            self.scene = scene.clone();
        }
    }

    pub(crate) fn scene(&self) -> &Scene {
        &self.scene
    }

    /// The tree over the scene's instances, in the world.
    #[inline]
    pub(crate) fn instances(&self) -> &Tree {
        &self.instances
    }

    #[inline]
    pub(crate) fn instance(&self, index: usize) -> (&Instance, &MeshTrees) {
        let instance = &self.scene.instances()[index];
        (instance, &self.meshes[instance.mesh_id().index()])
    }
}

impl MeshTrees {
    fn new(mesh: &Mesh) -> Self {
        let over_slots = |cluster: &Cluster| {
            let triangles = (0..).map_while(|slot| cluster.triangle(slot));
            Tree::new(triangles.map(|(_, triangle)| Aabb::from_points(triangle.0)))
        };
        let clusters = mesh.clusters();
        Self {
            clusters: Tree::new(clusters.iter().map(|cluster| *cluster.bounds())),
            triangles: threads::tabulate(clusters.len(), 1, |it| over_slots(&clusters[it])),
        }
    }
}

fn mesh_trees(scene: &Scene) -> Vec<Arc<MeshTrees>> {
    let meshes: Vec<&Mesh> = scene.meshes().collect();
    threads::map(meshes, |mesh| mesh.derived(MeshTrees::new))
}

fn instance_tree(scene: &Scene) -> Tree {
    Tree::new(scene.instances().iter().map(bounds_in_world))
}

/// A mesh far from its own origin brings its rounding along, wherever it is placed.
fn bounds_in_world(instance: &Instance) -> Aabb {
    let in_mesh = instance.mesh().bounds();
    if in_mesh.is_empty() || !instance.is_shown() {
        return Aabb::EMPTY;
    }
    let magnitudes = instance.transform().matrix3.abs() * tree::magnitudes(&in_mesh);
    tree::grown(&instance.bounds(), PADDING * magnitudes.max_element())
}
