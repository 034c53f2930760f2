//! A scene in the form that suits the peers best.

use std::ops::Range;

use hither::geometry::{Aabb, Instance, Scene};
use hither::glam::DVec3;

/// A scene as one welded `f32` mesh round the origin. Making it is not charged to a peer, whose
/// users would have their models in this form already.
#[derive(Clone, Debug)]
pub(crate) struct FlatScene {
    /// For fitting a camera's near and far planes.
    pub(super) source: Scene,
    /// The world point from which the positions are measured.
    pub(super) origin: DVec3,
    pub(super) positions: Vec<[f32; 3]>,
    /// In the order of the scene's numbers. Fronts run anticlockwise, in mirrored instances too.
    pub(super) triangles: Vec<[u32; 3]>,
    pub(super) parts: Vec<Part>,
}

/// What is left of an instance.
#[derive(Clone, Debug)]
pub(super) struct Part {
    pub(super) triangles: Range<u32>,
    /// In world space.
    pub(super) bounds: Aabb,
    /// Whether only front faces can be seen from outside.
    pub(super) is_solid: bool,
}

impl FlatScene {
    /// Flattens a scene.
    pub(crate) fn of(scene: &Scene) -> Self {
        let mut flat = Self {
            source: scene.clone(),
            origin: scene.bounds().centre(),
            positions: Vec::new(),
            triangles: Vec::with_capacity(scene.triangle_count()),
            parts: Vec::new(),
        };
        // A mesh keeps its analysis. Asking a copy keeps that out of the peer's memory.
        let solid: Vec<_> = scene.meshes().map(|mesh| mesh.clone().is_outward_wound()).collect();
        for instance in scene.shown_instances() {
            flat.append(instance, solid[instance.mesh_id().index()]);
        }
        flat
    }

    pub(crate) fn positions_in_world(&self) -> impl Iterator<Item = DVec3> {
        self.positions.iter().map(|it| self.origin + DVec3::from(it.map(f64::from)))
    }

    pub(crate) fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    fn append(&mut self, instance: &Instance, is_solid: bool) {
        let mesh = instance.mesh();
        let mut flat_vertices = Vec::with_capacity(mesh.positions().len());
        for (&position, first_there) in
            mesh.positions().iter().zip(hither::geometry::weld::exactly(mesh.positions()))
        {
            let shared = flat_vertices.get(first_there as usize).copied();
            flat_vertices.push(shared.unwrap_or_else(|| {
                let in_world = instance.transform().transform_point3(position);
                self.positions.push((in_world - self.origin).as_vec3().to_array());
                self.positions.len() as u32 - 1
            }));
        }
        self.triangles.extend(mesh.indices().iter().map(|vertices| {
            let [a, b, c] = vertices.map(|vertex| flat_vertices[vertex as usize]);
            if instance.is_mirrored() { [a, c, b] } else { [a, b, c] }
        }));
        let (triangles, bounds) = (instance.triangle_numbers(), instance.bounds());
        self.parts.push(Part { triangles, bounds, is_solid });
    }
}
