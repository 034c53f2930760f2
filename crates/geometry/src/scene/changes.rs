//! Changes to what a scene has already. One that fails leaves the scene as it was.

use std::sync::Arc;

use glam::DAffine3;

use super::{Aspect, MaterialId, MeshId, ObjectId, Scene, check_count, check_finite, known};
use crate::{Error, Instance, Material, Mesh, Placement};

impl Scene {
    /// Moves an instance. What was prepared for its mesh stays valid.
    ///
    /// # Errors
    ///
    /// If there is no such instance, or the transform is not finite.
    pub fn set_transform(&mut self, instance: usize, transform: DAffine3) -> Result<(), Error> {
        check_finite(&transform)?;
        self.instance_mut(instance)?.set_transform(transform);
        self.revisions.revise(&[Aspect::Poses]);
        Ok(())
    }

    /// Hides an instance, or shows it again. While hidden it is not seen, hides nothing, casts no shadow, stops
    /// no ray and counts towards no bounds. It keeps its index, and all triangles keep their numbers.
    ///
    /// # Errors
    ///
    /// If there is no such instance.
    pub fn set_shown(&mut self, instance: usize, is_shown: bool) -> Result<(), Error> {
        self.instance_mut(instance)?.set_shown(is_shown);
        self.revisions.revise(&[Aspect::Poses]);
        Ok(())
    }

    /// [Hides or shows](Self::set_shown) all the instances that a mesh has now.
    ///
    /// # Errors
    ///
    /// If there is no such mesh.
    pub fn set_mesh_shown(&mut self, mesh: MeshId, is_shown: bool) -> Result<(), Error> {
        known("mesh", &self.meshes, mesh.index())?;
        self.set_shown_where(|instance| instance.mesh_id() == mesh, is_shown);
        Ok(())
    }

    /// [Hides or shows](Self::set_shown) all the instances that an object has now.
    ///
    /// # Errors
    ///
    /// If there is no such object.
    pub fn set_object_shown(&mut self, object: ObjectId, is_shown: bool) -> Result<(), Error> {
        known("object", &self.object_names, object.index())?;
        self.set_shown_where(|instance| instance.object() == object, is_shown);
        Ok(())
    }

    /// Sets the material of an instance's triangles that have none of their own.
    ///
    /// # Errors
    ///
    /// If there is no such instance or material.
    pub fn set_material(&mut self, instance: usize, material: MaterialId) -> Result<(), Error> {
        known("material", &self.materials, material.index())?;
        self.instance_mut(instance)?.set_material(material);
        self.revisions.revise(&[Aspect::Materials]);
        Ok(())
    }

    /// Puts another material under an id.
    ///
    /// # Errors
    ///
    /// If there is no such material.
    pub fn replace_material(&mut self, id: MaterialId, material: Material) -> Result<(), Error> {
        known("material", &self.materials, id.index())?;
        self.materials[id.index()] = material;
        self.revisions.revise(&[Aspect::Materials]);
        Ok(())
    }

    /// Replaces each material with what `change` makes of it. What was prepared for the meshes
    /// stays valid.
    pub fn change_materials(&mut self, change: impl FnMut(Material) -> Material) {
        self.materials = std::mem::take(&mut self.materials).into_iter().map(change).collect();
        self.revisions.revise(&[Aspect::Materials]);
    }

    /// Puts another instance, which is shown, at an index. If it has more or fewer triangles, those of later
    /// instances get other numbers.
    ///
    /// # Errors
    ///
    /// As [`place`](Self::place), or if there is no such instance.
    pub fn replace_instance(&mut self, instance: usize, placement: Placement) -> Result<(), Error> {
        let mesh = self.mesh_for(&placement)?;
        let numbers = known("instance", &self.instances, instance)?.triangle_numbers();
        let is_resized = numbers.len() != mesh.triangle_count();
        check_count((self.triangle_count() - numbers.len()) as u64 + mesh.triangle_count() as u64)?;
        self.instances[instance] = Instance::new(placement, mesh);
        self.instances[instance].renumber(instance, numbers.start);
        if is_resized {
            self.renumber();
        }
        self.revisions.revise(Aspect::ALL);
        Ok(())
    }

    /// Puts another mesh under an id, and so in all its instances. If it has more or fewer triangles, those of
    /// later instances get other numbers.
    ///
    /// # Errors
    ///
    /// As [`add_mesh`](Self::add_mesh), or if there is no such mesh, or the scene would have more than
    /// [`MAX_TRIANGLES`](Self::MAX_TRIANGLES).
    pub fn replace_mesh(&mut self, id: MeshId, mesh: Mesh) -> Result<(), Error> {
        known("mesh", &self.meshes, id.index())?;
        self.check_materials_of(&mesh)?;
        let count_after = |instance: &Instance| {
            let own = if instance.mesh_id() == id { &mesh } else { instance.mesh() };
            own.triangle_count() as u64
        };
        check_count(self.instances.iter().map(count_after).sum())?;

        let mesh = Arc::new(mesh);
        for instance in self.instances.iter_mut().filter(|instance| instance.mesh_id() == id) {
            instance.set_mesh(Arc::clone(&mesh));
        }
        self.meshes[id.index()] = mesh;
        self.renumber();
        self.revisions.revise(&[Aspect::Geometry, Aspect::Materials]);
        Ok(())
    }

    /// Takes an instance out. As in a `Vec`, each later one moves down by an index, and its triangles get
    /// lower numbers; ids stay. To keep the indices, [hide](Self::set_shown) the instance and
    /// [replace](Self::replace_instance) it later.
    ///
    /// # Errors
    ///
    /// If there is no such instance.
    pub fn remove_instance(&mut self, instance: usize) -> Result<(), Error> {
        known("instance", &self.instances, instance)?;
        self.retain_instances(|other| other.index() != instance);
        Ok(())
    }

    /// [Removes](Self::remove_instance) the instances that `keep` does not want, in one pass.
    pub fn retain_instances(&mut self, keep: impl FnMut(&Instance) -> bool) {
        self.instances.retain(keep);
        self.renumber();
        self.revisions.revise(Aspect::ALL);
    }

    /// [Removes](Self::remove_instance) all the instances of a mesh, and frees it. Its id then names a mesh
    /// without triangles, so that the other ids stay.
    ///
    /// # Errors
    ///
    /// If there is no such mesh.
    pub fn remove_mesh(&mut self, id: MeshId) -> Result<(), Error> {
        self.replace_mesh(id, Mesh::new(Vec::new(), Vec::new())?)?;
        self.retain_instances(|instance| instance.mesh_id() != id);
        Ok(())
    }

    fn instance_mut(&mut self, index: usize) -> Result<&mut Instance, Error> {
        self.instances.get_mut(index).ok_or(Error::UnknownId { what: "instance", index })
    }

    fn set_shown_where(&mut self, is_chosen: impl Fn(&Instance) -> bool, is_shown: bool) {
        for instance in self.instances.iter_mut().filter(|instance| is_chosen(instance)) {
            instance.set_shown(is_shown);
        }
        self.revisions.revise(&[Aspect::Poses]);
    }

    fn renumber(&mut self) {
        let mut first_triangle = 0;
        for (index, instance) in self.instances.iter_mut().enumerate() {
            instance.renumber(index, first_triangle);
            first_triangle = instance.triangle_numbers().end;
        }
    }
}
