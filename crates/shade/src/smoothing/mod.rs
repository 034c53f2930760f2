//! Normals for smooth shading: a mesh's own, or else ones made from its shape.

mod disjoint_sets;
mod fan;
mod packed;
mod weighted;

use hither_stage::geometry::glam::Vec3;
use hither_stage::geometry::{Instance, Mesh, Scene};
use rayon::prelude::*;

pub(crate) use self::packed::PackedNormal;

/// The normals that were found for the meshes of the latest scene.
#[derive(Clone, Debug, Default)]
pub(crate) struct SceneNormals {
    revision: Option<u64>,
    /// By mesh id; `None` for a mesh that is placed nowhere.
    meshes: Vec<Option<MeshNormals>>,
}

#[derive(Clone, Debug)]
struct MeshNormals {
    /// Keeps the mesh alive, so that its address identifies it in the next revision.
    instance: Instance,
    /// Three for each triangle, on its front.
    corners: Vec<PackedNormal>,
}

impl SceneNormals {
    pub(crate) fn are_for(&self, scene: &Scene) -> bool {
        self.revision == Some(scene.revision())
    }

    /// Makes normals for the meshes that are new. Moving an instance makes none.
    pub(crate) fn update(&mut self, scene: &Scene) {
        let mut placed = vec![None; scene.meshes().len()];
        for instance in scene.instances() {
            placed[instance.mesh_id().index()] = Some(instance);
        }
        self.meshes.resize(placed.len(), None);
        self.meshes.par_iter_mut().zip(placed).for_each(|(normals, instance)| {
            let kept = normals.take().filter(|old| instance.is_some_and(|it| old.fit(it.mesh())));
            *normals = kept.or_else(|| instance.map(MeshNormals::new));
        });
        self.revision = Some(scene.revision());
    }

    /// The normals at the corners of an instance's triangles, in its mesh's coordinates.
    pub(crate) fn of(&self, instance: &Instance) -> &[[PackedNormal; 3]] {
        let normals = self.meshes.get(instance.mesh_id().index()).and_then(Option::as_ref);
        normals.map_or(&[], |it| it.corners.as_chunks().0)
    }
}

impl MeshNormals {
    fn new(instance: &Instance) -> Self {
        let mesh = instance.mesh();
        let has_all = mesh.triangles().all(|(index, _)| own_normals(mesh, index).is_some());
        let mut corners = if has_all {
            vec![PackedNormal(0); 3 * mesh.triangle_count()]
        } else {
            weighted::corner_normals(mesh)
        };
        if mesh.normals_of(0).is_some() {
            corners.as_chunks_mut().0.par_iter_mut().enumerate().for_each(|(index, packed)| {
                if let Some(own) = own_normals(mesh, index) {
                    *packed = on_front(mesh, index, own).map(PackedNormal::new);
                }
            });
        }
        Self { instance: instance.clone(), corners }
    }

    fn fit(&self, mesh: &Mesh) -> bool {
        std::ptr::eq(self.instance.mesh(), mesh)
    }
}

#[inline]
fn own_normals(mesh: &Mesh, triangle: usize) -> Option<[Vec3; 3]> {
    let is_usable = |normal: &Vec3| normal.length_squared().is_normal();
    mesh.normals_of(triangle).filter(|normals| normals.iter().all(is_usable))
}

/// Some files' normals contradict their winding. If a blend of the three might have no direction, the
/// triangle is flat.
fn on_front(mesh: &Mesh, triangle: usize, normals: [Vec3; 3]) -> [Vec3; 3] {
    let flat = mesh.triangle(triangle).and_then(|it| it.normal()).unwrap_or_default().as_vec3();
    let normals = normals.map(Vec3::normalize);
    let sum: Vec3 = normals.iter().sum();
    let sign = if sum.dot(flat) < 0.0 { -1.0 } else { 1.0 };
    if normals.iter().all(|it| it.dot(sum) > 0.0) { normals.map(|it| it * sign) } else { [flat; 3] }
}
