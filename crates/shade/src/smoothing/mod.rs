//! Normals for smooth shading: a mesh's own, or else ones made from its shape.

mod facet;
mod fan;
mod packed;
mod weighted;

use std::sync::Arc;

use hither_kit::threads;
use hither_stage::geometry::glam::Vec3;
use hither_stage::geometry::{Instance, Mesh, Scene, Triangle};

pub(crate) use self::facet::{Facet, Facets, MeshBox};
use self::packed::PackedNormal;

/// The normals of the meshes of the latest scene.
#[derive(Clone, Debug, Default)]
pub(crate) struct SceneNormals {
    geometry_revision: Option<u64>,
    /// By mesh id; `None` for a mesh that is placed nowhere.
    meshes: Vec<Option<Arc<MeshNormals>>>,
}

#[derive(Debug)]
struct MeshNormals {
    /// For each triangle, with normals on its front.
    facets: Vec<Facet>,
}

impl SceneNormals {
    pub(crate) fn are_for(&self, scene: &Scene) -> bool {
        self.geometry_revision == Some(scene.geometry_revision())
    }

    /// Makes normals for the meshes that have none yet.
    pub(crate) fn update(&mut self, scene: &Scene) {
        let mut placed = vec![None; scene.meshes().len()];
        for instance in scene.instances() {
            placed[instance.mesh_id().index()] = Some(instance.mesh());
        }
        let normals_of = |mesh: Option<&Mesh>| Some(mesh?.derived(MeshNormals::new));
        self.meshes = threads::map(placed, normals_of);
        self.geometry_revision = Some(scene.geometry_revision());
    }

    /// The triangles of an instance's mesh, with their normals.
    pub(crate) fn of(&self, instance: &Instance) -> &[Facet] {
        let normals = self.meshes.get(instance.mesh_id().index()).and_then(Option::as_ref);
        normals.map_or(&[], |it| &it.facets)
    }
}

impl MeshNormals {
    fn new(mesh: &Mesh) -> Self {
        let has_all = mesh.triangles().all(|(index, _)| own_normals(mesh, index).is_some());
        let made = if has_all { Vec::new() } else { weighted::corner_normals(mesh) };
        let mesh_box = MeshBox::of(mesh);
        let facet =
            |index: usize| {
                let triangle = mesh.triangle(index)?;
                let own = own_normals(mesh, index)
                    .map(|own| on_front(&triangle, own).map(PackedNormal::new));
                let normals = own.or_else(|| made.as_chunks().0.get(index).copied());
                Some(normals.map_or_else(
                    || mesh_box.flat_facet(triangle),
                    |it| mesh_box.facet(triangle, it),
                ))
            };
        Self {
            facets: threads::tabulate(mesh.triangle_count(), 1024, |it| {
                facet(it).unwrap_or_default()
            }),
        }
    }
}

#[inline]
fn own_normals(mesh: &Mesh, triangle: usize) -> Option<[Vec3; 3]> {
    let is_usable = |normal: &Vec3| normal.length_squared().is_normal();
    mesh.normals_of(triangle).filter(|normals| normals.iter().all(is_usable))
}

/// Some files' normals contradict their winding. If they contradict each other, the triangle is flat.
fn on_front(triangle: &Triangle, normals: [Vec3; 3]) -> [Vec3; 3] {
    /// The cosine of 154°.
    const OPPOSED: f32 = -0.9;
    let flat = triangle.normal().unwrap_or_default().as_vec3();
    let [a, b, c] = normals.map(Vec3::normalize);
    let sign = if (a + b + c).dot(flat) < 0.0 { -1.0 } else { 1.0 };
    if a.dot(b).min(b.dot(c)).min(c.dot(a)) > OPPOSED {
        [a * sign, b * sign, c * sign]
    } else {
        [flat; 3]
    }
}
