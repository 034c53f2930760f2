//! The two-level hierarchy: a tree of instances in the world, and each mesh's own tree.

use std::sync::Arc;

use hither_kit::simd::f64x4;
use hither_kit::simd::prelude::*;
use hither_kit::threads;
use hither_stage::geometry::glam::{DMat3, DVec3};
use hither_stage::geometry::{Aabb, Instance, Mesh, Scene};

use crate::tree::{Bounds, Child, LocalSpace, Node, Reference, SLACK, Tree, magnitude};
use crate::triangles::TriangleTree;

/// A transform that stretches one way this many times as much as another is not inverted.
const MOST_CONDITION: f64 = 1e5;

#[derive(Debug)]
pub(crate) struct InstanceTree {
    pub(crate) space: LocalSpace,
    pub(crate) tree: Tree,
    pub(crate) leaves: Vec<Placed>,
}

/// An instance, as a leaf.
#[derive(Debug)]
pub(crate) struct Placed {
    /// In the scene's list.
    pub(crate) index: usize,
    pub(crate) triangles: Arc<TriangleTree>,
    pub(crate) inverse: Option<Inverse>,
}

/// From directions in the world to those in a mesh.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Inverse {
    columns: [[f64; 4]; 3],
    /// By how much it can magnify rounding.
    pub(crate) condition: f64,
}

impl InstanceTree {
    /// The tree over some of a scene's instances. Each mesh keeps its own for any later one.
    pub(crate) fn new<'s>(scene: &'s Scene, instances: impl Iterator<Item = &'s Instance>) -> Self {
        let instances: Vec<&Instance> = instances.filter(|it| is_reachable(it)).collect();
        let mesh_trees = mesh_trees(scene, &instances);
        let boxes: Vec<Aabb> =
            instances.iter().map(|it| padded_in_world(it, &it.mesh().bounds())).collect();
        let all = boxes.iter().copied().fold(Aabb::EMPTY, Aabb::union);
        let space = LocalSpace::new(&all, median(boxes.iter().map(Aabb::centre)));

        let reference =
            |(item, in_world): (u32, &Aabb)| Reference::new(item, rounded(&space, in_world));
        let mut references: Vec<Reference> = (0..).zip(&boxes).map(reference).collect();
        let (tree, leaves) = Tree::build(&mut references, 1);
        let placed = |leaf: &[Reference]| {
            let instance = instances[leaf[0].item as usize];
            let triangles = mesh_trees[instance.mesh_id().index()].clone()?;
            Some(Placed { index: instance.index(), triangles, inverse: Inverse::of(instance) })
        };
        Self { space, tree, leaves: leaves.into_iter().filter_map(placed).collect() }
    }

    /// The root of an instance's own tree, with its boxes in this tree's space.
    pub(crate) fn root_of(&self, placed: &Placed, scene: &Scene) -> Option<Node> {
        let (instance, own) = (&scene.instances()[placed.index], &placed.triangles);
        let root = Child::ROOT.node_among(own.tree.nodes())?;
        Some(root.with_bounds(|Bounds { min, max }| {
            let in_mesh = Aabb::new(own.space.original(min), own.space.original(max));
            rounded(&self.space, &padded_in_world(instance, &in_mesh))
        }))
    }
}

impl Inverse {
    /// `None` if the instance is squashed flat, or nearly.
    pub(crate) fn of(instance: &Instance) -> Option<Self> {
        let forward = instance.transform().matrix3;
        let matrix = forward.inverse();
        let condition = stretch(&forward) * stretch(&matrix);
        (matrix.is_finite() && (0.5..MOST_CONDITION).contains(&condition)).then(|| Self {
            columns: matrix.to_cols_array_2d().map(|[x, y, z]| [x, y, z, 0.0]),
            condition,
        })
    }

    #[inline(always)]
    pub(crate) fn times<S: Simd>(&self, simd: S, vector: DVec3) -> f64x4<S> {
        let [x, y, z] = &self.columns;
        f64x4::load_array_ref(simd, x) * vector.x
            + f64x4::load_array_ref(simd, y) * vector.y
            + f64x4::load_array_ref(simd, z) * vector.z
    }
}

/// Whether a ray can hit anything of it.
pub(crate) fn is_reachable(instance: &Instance) -> bool {
    let bounds = instance.bounds();
    instance.is_shown() && !instance.mesh().bounds().is_empty() && bounds.size().is_finite()
}

/// The most by which a matrix can magnify the greatest coordinate.
#[inline(always)]
pub(crate) fn stretch(matrix: &DMat3) -> f64 {
    (matrix.x_axis.abs() + matrix.y_axis.abs() + matrix.z_axis.abs()).max_element()
}

/// A centre that a stray instance does not move.
pub(crate) fn median(points: impl Iterator<Item = DVec3>) -> DVec3 {
    let points: Vec<DVec3> = points.collect();
    let along = |axis: usize| {
        let mut values: Vec<f64> = points.iter().map(|point| point[axis]).collect();
        let middle = values.len() / 2;
        if values.is_empty() {
            0.0
        } else {
            *values.select_nth_unstable_by(middle, f64::total_cmp).1
        }
    };
    DVec3::new(along(0), along(1), along(2))
}

/// For each of the scene's meshes its tree, if one of these instances uses it.
fn mesh_trees(scene: &Scene, instances: &[&Instance]) -> Vec<Option<Arc<TriangleTree>>> {
    let mut used: Vec<Option<&Mesh>> = vec![None; scene.meshes().len()];
    for instance in instances {
        used[instance.mesh_id().index()] = Some(instance.mesh());
    }
    threads::map(used, |mesh| Some(mesh?.derived(TriangleTree::of_mesh)))
}

/// A box round a part of an instance. A mesh far from its own origin brings its rounding along, wherever it is placed.
fn padded_in_world(instance: &Instance, part: &Aabb) -> Aabb {
    let (in_mesh, transform) = (instance.mesh().bounds(), instance.transform());
    let reach = magnitude(in_mesh.min()).max(magnitude(in_mesh.max()));
    let margin = SLACK * (stretch(&transform.matrix3) * reach + magnitude(transform.translation));
    let in_world = part.transformed(transform);
    Aabb::new(in_world.min() - margin, in_world.max() + margin)
}

fn rounded(space: &LocalSpace, in_world: &Aabb) -> Bounds {
    let bounds = Bounds { min: space.rounded(in_world.min()), max: space.rounded(in_world.max()) };
    bounds.padded(&bounds)
}
