//! What the model needs of each mesh, wherever that is placed.

use std::any::Any;
use std::sync::Arc;

use hither_kit::threads;
use hither_stage::geometry::weld::Accuracy;
use hither_stage::geometry::{Instance, Mesh};

/// Whether what is derived from a mesh is kept with it. That takes a tenth more memory, so it is not until the
/// scene has changed once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keep {
    Nothing,
    WithMeshes,
}

/// For each vertex.
pub(super) struct Accuracies(pub(super) Vec<Accuracy>);

/// The indices of the finite triangles, with neighbours close together.
pub(super) struct SpatialOrder(pub(super) Vec<u32>);

/// A value for the mesh of each of some instances.
pub(super) struct ByMesh<T> {
    /// In ascending order.
    ids: Vec<usize>,
    values: Vec<Arc<T>>,
}

impl<T: Any + Send + Sync> ByMesh<T> {
    pub(super) fn new(instances: &[&Instance], keep: Keep, derive: fn(&Mesh) -> T) -> Self {
        let mut users = instances.to_vec();
        users.sort_unstable_by_key(|it| it.mesh_id());
        users.dedup_by_key(|it| it.mesh_id());
        let of_mesh = |user: &&Instance| match keep {
            Keep::Nothing => Arc::new(derive(user.mesh())),
            Keep::WithMeshes => user.mesh().derived(derive),
        };
        let ids = users.iter().map(|it| it.mesh_id().index()).collect();
        Self { ids, values: threads::map(&users, of_mesh) }
    }

    /// That of one of the instances.
    pub(super) fn of(&self, instance: &Instance) -> &T {
        &self.values[self.ids.partition_point(|&id| id < instance.mesh_id().index())]
    }
}
