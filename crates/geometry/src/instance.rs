//! Meshes placed in a scene, and the triangles that they contribute.

use std::ops::Range;
use std::sync::Arc;

use glam::DAffine3;

use crate::{Aabb, MaterialId, Mesh, MeshId, ObjectId, Triangle};

/// Where and as what a mesh is to appear: the argument of [`Scene::place`](crate::Scene::place).
#[derive(Clone, Copy, Debug)]
pub struct Placement {
    pub(crate) object: ObjectId,
    pub(crate) mesh: MeshId,
    pub(crate) transform: DAffine3,
    pub(crate) material: Option<MaterialId>,
}

impl Placement {
    /// The mesh, unmoved, as a part of the object.
    pub fn new(object: ObjectId, mesh: MeshId) -> Self {
        Self { object, mesh, transform: DAffine3::IDENTITY, material: None }
    }

    /// Sets the transform from the mesh's coordinates to the world's.
    #[must_use]
    pub fn with_transform(self, transform: DAffine3) -> Self {
        Self { transform, ..self }
    }

    /// Sets the material of the triangles that have none of their own.
    #[must_use]
    pub fn with_material(self, material: MaterialId) -> Self {
        Self { material: Some(material), ..self }
    }
}

/// One appearance of a mesh in a scene.
#[derive(Clone, Debug)]
pub struct Instance {
    placement: Placement,
    mesh: Arc<Mesh>,
    index: usize,
    first_triangle: u32,
    mirrored: bool,
    is_shown: bool,
}

impl Instance {
    /// One that is yet to be [numbered](Self::renumber).
    pub(crate) fn new(placement: Placement, mesh: Arc<Mesh>) -> Self {
        let mirrored = mirrors(&placement.transform);
        Self { placement, mesh, index: 0, first_triangle: 0, mirrored, is_shown: true }
    }

    pub(crate) fn renumber(&mut self, index: usize, first_triangle: u32) {
        self.index = index;
        self.first_triangle = first_triangle;
    }

    pub(crate) fn placement(&self) -> Placement {
        self.placement
    }

    pub(crate) fn set_transform(&mut self, transform: DAffine3) {
        self.mirrored = mirrors(&transform);
        self.placement.transform = transform;
    }

    pub(crate) fn set_shown(&mut self, is_shown: bool) {
        self.is_shown = is_shown;
    }

    pub(crate) fn set_mesh(&mut self, mesh: Arc<Mesh>) {
        self.mesh = mesh;
    }

    pub(crate) fn set_material(&mut self, material: MaterialId) {
        self.placement.material = Some(material);
    }

    /// Its place in the scene's [instances](crate::Scene::instances).
    #[inline]
    pub fn index(&self) -> usize {
        self.index
    }

    /// Whether it is not [hidden](crate::Scene::set_shown).
    #[inline]
    pub fn is_shown(&self) -> bool {
        self.is_shown
    }

    /// The object of which this is a part.
    #[inline]
    pub fn object(&self) -> ObjectId {
        self.placement.object
    }

    /// The mesh, in its own coordinates.
    #[inline]
    pub fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    /// The mesh's id, which is the same for all its instances.
    #[inline]
    pub fn mesh_id(&self) -> MeshId {
        self.placement.mesh
    }

    /// The transform from the mesh's coordinates to the world's.
    #[inline]
    pub fn transform(&self) -> &DAffine3 {
        &self.placement.transform
    }

    /// The material of the triangles that have none of their own.
    #[inline]
    pub fn material(&self) -> Option<MaterialId> {
        self.placement.material
    }

    /// Whether the transform is a reflection. The outside of a mirrored solid is still its front,
    /// so there the corners of a front face run clockwise.
    #[inline]
    pub fn is_mirrored(&self) -> bool {
        self.mirrored
    }

    /// The scene's numbers for the mesh's triangles.
    #[inline]
    pub fn triangle_numbers(&self) -> Range<u32> {
        self.first_triangle..self.first_triangle + self.mesh.triangle_count() as u32
    }

    /// A box round the instance in world space. It is not tight if the instance is turned.
    pub fn bounds(&self) -> Aabb {
        self.mesh.bounds().transformed(self.transform())
    }
}

fn mirrors(transform: &DAffine3) -> bool {
    transform.matrix3.determinant() < 0.0
}

/// One of a scene's numbered triangles, traced back to where it came from.
#[derive(Clone, Copy, Debug)]
pub struct SceneTriangle<'s> {
    pub(crate) instance: &'s Instance,
    pub(crate) index: usize,
}

impl<'s> SceneTriangle<'s> {
    /// The number in the scene.
    #[inline]
    pub fn number(&self) -> u32 {
        self.instance.first_triangle + self.index as u32
    }

    /// The instance that contributes it.
    #[inline]
    pub fn instance(&self) -> &'s Instance {
        self.instance
    }

    /// The index in that instance's mesh.
    #[inline]
    pub fn index(&self) -> usize {
        self.index
    }

    /// The object of which it is a part.
    #[inline]
    pub fn object(&self) -> ObjectId {
        self.instance.object()
    }

    /// The face of the source that it was cut from.
    pub fn source_face(&self) -> usize {
        self.instance.mesh.source_face_of(self.index)
    }

    /// Its own material, or else its instance's.
    #[inline]
    pub fn material(&self) -> Option<MaterialId> {
        self.instance.mesh.material_of(self.index).or(self.instance.material())
    }

    /// The corners in world space, in the mesh's order.
    #[inline]
    pub fn in_world(&self) -> Triangle {
        self.in_mesh().transformed(self.instance.transform())
    }

    /// The corners in the mesh's coordinates.
    #[inline]
    pub fn in_mesh(&self) -> Triangle {
        let mesh = self.instance.mesh();
        mesh.corners(mesh.indices()[self.index])
    }
}
