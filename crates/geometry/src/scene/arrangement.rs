//! Scenes made of others, and changes to a scene as a whole. One that fails leaves the scene as it was.

use std::sync::Arc;

use glam::{DAffine3, DVec3};

use super::{Aspect, MaterialId, MeshId, ObjectId, Scene, check_count, check_finite};
use crate::{Error, Instance, Placement};

impl Scene {
    /// Adds all of another scene, with its coordinates as they are. Its objects and triangles are numbered after
    /// those that are here.
    ///
    /// # Errors
    ///
    /// If the scene would have more than [`MAX_TRIANGLES`](Self::MAX_TRIANGLES).
    pub fn append(&mut self, other: Self) -> Result<(), Error> {
        check_count(self.triangle_count() as u64 + other.triangle_count() as u64)?;
        let first_mesh = self.meshes.len() as u32;
        let first_object = self.object_names.len() as u32;
        let first_material = self.materials.len() as u32;
        let material_here = |id: MaterialId| MaterialId(first_material + id.0);

        // The instances let go of the meshes first, so that those need not be copied.
        let placements: Vec<(Placement, bool)> =
            other.instances.into_iter().map(|it| (it.placement(), it.is_shown())).collect();
        for mut mesh in other.meshes {
            if first_material > 0 && mesh.materials().next().is_some() {
                mesh = Arc::new(Arc::unwrap_or_clone(mesh).with_each_material(material_here));
            }
            self.meshes.push(mesh);
        }
        for (mut placement, is_shown) in placements {
            placement.mesh = MeshId(first_mesh + placement.mesh.0);
            placement.object = ObjectId(first_object + placement.object.0);
            placement.material = placement.material.map(material_here);
            let mesh = Arc::clone(&self.meshes[placement.mesh.index()]);
            let mut instance = Instance::new(placement, mesh);
            instance.set_shown(is_shown);
            instance.renumber(self.instances.len(), self.triangle_count() as u32);
            self.instances.push(instance);
        }
        self.materials.extend(other.materials);
        self.object_names.extend(other.object_names);
        self.revisions.revise(Aspect::ALL);
        Ok(())
    }

    /// Moves everything. What was prepared for the meshes stays valid.
    ///
    /// # Errors
    ///
    /// If a transform would not be finite.
    pub fn transform(&mut self, motion: DAffine3) -> Result<(), Error> {
        self.move_each(|_| motion)
    }

    /// A copy in which each object has been moved by its pose, in the order of their ids. It shares all that was
    /// prepared, so a pipeline goes from one to the next at no cost.
    ///
    /// # Errors
    ///
    /// If there is not one pose for each object, or a transform would not be finite.
    pub fn posed(&self, poses: &[DAffine3]) -> Result<Self, Error> {
        Error::check_length("poses", self.object_names.len(), poses.len())?;
        let mut copy = self.clone();
        copy.move_each(|instance| poses[instance.object().index()])?;
        Ok(copy)
    }

    /// Centres the box round what is shown on the origin, and scales its longest side to 1. A known unit grows to
    /// match. Returns the transform that it applied, which is none for an empty scene, and for a point no scaling.
    ///
    /// # Errors
    ///
    /// If the scene is too large or too small for that to be computed.
    #[doc(alias = "normalize")]
    pub fn normalise(&mut self) -> Result<DAffine3, Error> {
        let bounds = self.bounds();
        if bounds.is_empty() {
            return Ok(DAffine3::IDENTITY);
        }
        let longest = Some(bounds.size().max_element()).filter(|&it| it > 0.0).unwrap_or(1.0);
        let scaling = DAffine3::from_scale(DVec3::splat(longest.recip()));
        let motion = scaling * DAffine3::from_translation(-bounds.centre());
        self.transform(motion)?;
        let unit = self.millimetres_per_unit.map(|millimetres| millimetres * longest);
        self.millimetres_per_unit = unit.filter(|it| it.is_normal());
        Ok(motion)
    }

    /// Shows the objects for whose id and name `is_shown` says so, and [hides](Self::set_shown) the others.
    pub fn show_objects(&mut self, mut is_shown: impl FnMut(ObjectId, &str) -> bool) {
        let verdicts: Vec<bool> = self.objects().map(|(id, name)| is_shown(id, name)).collect();
        for instance in &mut self.instances {
            instance.set_shown(verdicts[instance.object().index()]);
        }
        self.revisions.revise(&[Aspect::Poses]);
    }

    fn move_each(&mut self, motion_of: impl Fn(&Instance) -> DAffine3) -> Result<(), Error> {
        let moved = |instance: &Instance| motion_of(instance) * *instance.transform();
        self.instances.iter().try_for_each(|instance| check_finite(&moved(instance)))?;
        for instance in &mut self.instances {
            instance.set_transform(moved(instance));
        }
        self.revisions.revise(&[Aspect::Poses]);
        Ok(())
    }
}
