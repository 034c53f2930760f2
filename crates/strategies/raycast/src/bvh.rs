//! A scene's hierarchy: a tree of instances, of each mesh's clusters, and of each cluster's
//! triangles.

use std::collections::HashMap;
use std::ptr;
use std::sync::Arc;

use hither_stage::geometry::cluster::Cluster;
use hither_stage::geometry::threads::prelude::*;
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
    /// Builds the hierarchy, on all of rayon's threads.
    pub fn new(scene: &Scene) -> Self {
        Self::reusing(scene, &HashMap::new())
    }

    /// Follows a change to the scene, or to another one. Meshes that the two share keep their
    /// trees, so moving an instance costs only the tree of instances.
    pub fn update(&mut self, scene: &Scene) {
        if self.scene.revision() != scene.revision() {
            let known = self.scene.meshes().map(address).zip(&self.meshes).collect();
            *self = Self::reusing(scene, &known);
        }
    }

    pub(crate) fn scene(&self) -> &Scene {
        &self.scene
    }

    fn reusing(scene: &Scene, known: &HashMap<usize, &Arc<MeshTrees>>) -> Self {
        scene.prepare();
        let meshes: Vec<&Mesh> = scene.meshes().collect();
        let trees_of = |mesh| match known.get(&address(mesh)) {
            Some(trees) => Arc::clone(trees),
            None => Arc::new(MeshTrees::new(mesh)),
        };
        Self {
            scene: scene.clone(),
            instances: Tree::new(scene.instances().iter().map(bounds_in_world)),
            meshes: meshes.into_par_iter().map(trees_of).collect(),
        }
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
        Self {
            clusters: Tree::new(mesh.clusters().iter().map(|cluster| *cluster.bounds())),
            triangles: mesh.clusters().par_iter().map(over_slots).collect(),
        }
    }
}

/// Identifies a mesh. No other can take its place in memory while a [`Bvh`] holds its scene.
fn address(mesh: &Mesh) -> usize {
    ptr::from_ref(mesh).addr()
}

/// A mesh far from its own origin brings its rounding along, wherever it is placed.
fn bounds_in_world(instance: &Instance) -> Aabb {
    let in_mesh = instance.mesh().bounds();
    if in_mesh.is_empty() {
        return Aabb::EMPTY;
    }
    let magnitudes = instance.transform().matrix3.abs() * tree::magnitudes(&in_mesh);
    tree::grown(&instance.bounds(), PADDING * magnitudes.max_element())
}
