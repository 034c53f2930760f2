//! Scenes: named objects made of instances of meshes.

mod arrangement;
mod changes;
mod revisions;

use std::sync::Arc;

use glam::{DAffine3, DVec3};
use hither_base::threads;

use self::revisions::{Aspect, Revisions};
use crate::cluster::Cluster;
use crate::{Aabb, Alpha, Error, Instance, Material, Mesh, Placement, SceneTriangle};

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// The place in the order of adding to the scene, from 0.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

id! {
    /// Names a mesh of one scene.
    MeshId
}
id! {
    /// Names a material of one scene.
    MaterialId
}
id! {
    /// Names an object of one scene.
    ObjectId
}

/// The axis that points up in a scene's coordinates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum UpAxis {
    /// As in glTF and most graphics; the front faces +z.
    #[default]
    Y,
    /// As in CAD and 3D printing; the front faces −y.
    Z,
}

impl UpAxis {
    /// The unit vector along the axis.
    pub fn vector(self) -> DVec3 {
        match self {
            Self::Y => DVec3::Y,
            Self::Z => DVec3::Z,
        }
    }
}

/// Everything that can be seen.
///
/// Triangles are numbered from 0, through the instances in the order of placing, and within an
/// instance in its mesh's order. Cloning a scene shares its meshes.
///
/// It may change between views. What was prepared for a mesh stays valid until that mesh is replaced.
#[derive(Clone, Debug, Default)]
pub struct Scene {
    meshes: Vec<Arc<Mesh>>,
    materials: Vec<Material>,
    object_names: Vec<String>,
    instances: Vec<Instance>,
    up: UpAxis,
    millimetres_per_unit: Option<f64>,
    revisions: Revisions,
}

impl Scene {
    /// The most triangles that a scene holds over all its instances, so that a number fits `i32`.
    pub const MAX_TRIANGLES: usize = i32::MAX as usize;

    /// An empty scene, with y up.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds an object that consists of one mesh, unmoved.
    ///
    /// # Errors
    ///
    /// As [`add_mesh`](Self::add_mesh) and [`place`](Self::place). The scene is then unchanged.
    pub fn add(&mut self, name: impl Into<String>, mesh: Mesh) -> Result<ObjectId, Error> {
        self.check_room_for(&mesh)?;
        let mesh = self.add_mesh(mesh)?;
        let object = self.add_object(name);
        self.place(Placement::new(object, mesh))?;
        Ok(object)
    }

    /// Adds a mesh, which appears only where it is [placed](Self::place).
    ///
    /// # Errors
    ///
    /// If the mesh uses a material that the scene does not have.
    pub fn add_mesh(&mut self, mesh: Mesh) -> Result<MeshId, Error> {
        self.check_materials_of(&mesh)?;
        self.revisions.revise(&[Aspect::Geometry]);
        Ok(MeshId(append(&mut self.meshes, Arc::new(mesh))))
    }

    /// Adds a material.
    pub fn add_material(&mut self, material: Material) -> MaterialId {
        self.revisions.revise(&[Aspect::Materials]);
        MaterialId(append(&mut self.materials, material))
    }

    /// Adds an object with no parts yet. Names need not be unique.
    pub fn add_object(&mut self, name: impl Into<String>) -> ObjectId {
        self.revisions.revise(&[]);
        ObjectId(append(&mut self.object_names, name.into()))
    }

    /// Adds an instance of a mesh, and returns its index in [`instances`](Self::instances).
    ///
    /// # Errors
    ///
    /// If an id is unknown, the transform is not finite, or the scene would have more than
    /// [`MAX_TRIANGLES`](Self::MAX_TRIANGLES).
    pub fn place(&mut self, placement: Placement) -> Result<usize, Error> {
        let mesh = self.mesh_for(&placement)?;
        self.check_room_for(&mesh)?;
        self.revisions.revise(Aspect::ALL);
        let index = self.instances.len();
        let mut instance = Instance::new(placement, mesh);
        instance.renumber(index, self.triangle_count() as u32);
        self.instances.push(instance);
        Ok(index)
    }

    /// Says which way is up, for framing.
    pub fn set_up(&mut self, up: UpAxis) {
        self.up = up;
        self.revisions.revise(&[]);
    }

    /// Says how long one unit of the coordinates is.
    ///
    /// # Errors
    ///
    /// If the length is not positive and finite.
    pub fn set_millimetres_per_unit(&mut self, millimetres: f64) -> Result<(), Error> {
        if !(millimetres > 0.0 && millimetres.is_finite()) {
            return Err(Error::ImpossibleUnit);
        }
        self.millimetres_per_unit = Some(millimetres);
        self.revisions.revise(&[]);
        Ok(())
    }

    /// Which way is up.
    pub fn up(&self) -> UpAxis {
        self.up
    }

    /// How long one unit of the coordinates is, if that is known.
    pub fn millimetres_per_unit(&self) -> Option<f64> {
        self.millimetres_per_unit
    }

    /// The meshes, in the order of their ids.
    pub fn meshes(&self) -> impl ExactSizeIterator<Item = &Mesh> {
        self.meshes.iter().map(Arc::as_ref)
    }

    /// The materials, in the order of their ids.
    pub fn materials(&self) -> &[Material] {
        &self.materials
    }

    /// The material with this id.
    #[inline]
    pub fn material(&self, id: MaterialId) -> Option<&Material> {
        self.materials.get(id.index())
    }

    /// Whether it is certain that no material has holes or lets anything show through.
    pub fn is_opaque(&self) -> bool {
        let blending = || self.materials.iter().filter(|it| it.alpha() != Alpha::Ignore);
        blending().all(Material::is_opaque)
            && (blending().next().is_none() || !self.meshes().any(Mesh::has_opacities))
    }

    /// The objects' ids and names, in the order of their ids.
    pub fn objects(&self) -> impl ExactSizeIterator<Item = (ObjectId, &str)> {
        self.object_names.iter().enumerate().map(|(i, name)| (ObjectId(i as u32), name.as_str()))
    }

    /// The name of the object with this id.
    pub fn object_name(&self, id: ObjectId) -> Option<&str> {
        self.object_names.get(id.index()).map(String::as_str)
    }

    /// The instances, in the order of placing. Those that are hidden are among them.
    #[inline]
    pub fn instances(&self) -> &[Instance] {
        &self.instances
    }

    /// The instances that are not [hidden](Self::set_shown).
    pub fn shown_instances(&self) -> impl Iterator<Item = &Instance> + Clone {
        self.instances.iter().filter(|instance| instance.is_shown())
    }

    /// How many triangles there are over all instances, hidden or not.
    pub fn triangle_count(&self) -> usize {
        self.instances.last().map_or(0, |last| last.triangle_numbers().end as usize)
    }

    /// The triangle with this number, if there is one.
    #[inline]
    pub fn triangle(&self, number: u32) -> Option<SceneTriangle<'_>> {
        let before = self.instances.partition_point(|it| it.triangle_numbers().end <= number);
        let instance = self.instances.get(before)?;
        Some(SceneTriangle {
            instance,
            index: (number - instance.triangle_numbers().start) as usize,
        })
    }

    /// The finite triangles that are shown, in the order of their numbers.
    pub fn triangles(&self) -> impl Iterator<Item = SceneTriangle<'_>> + Clone {
        self.shown_instances().flat_map(|instance| {
            instance.mesh().triangles().map(move |(index, _)| SceneTriangle { instance, index })
        })
    }

    /// The smallest box round the shown triangles in world space. It visits every vertex.
    pub fn bounds(&self) -> Aabb {
        Aabb::from_points(self.corners())
    }

    /// A box round the [boxes](Instance::bounds) of the shown instances. It is quick to find, but not tight.
    pub fn rough_bounds(&self) -> Aabb {
        self.shown_instances().map(Instance::bounds).fold(Aabb::EMPTY, Aabb::union)
    }

    /// The area of the shown triangles in world space.
    pub fn area(&self) -> f64 {
        self.triangles().fold(0.0, |sum, triangle| sum + triangle.in_world().area())
    }

    /// Builds the [clusters](Mesh::clusters) of every mesh that lacks them, on all threads.
    /// Pipelines do this themselves; call it to keep the work out of the first view.
    pub fn prepare(&self) {
        self.prepare_each(Mesh::clusters);
    }

    /// As [`prepare`](Self::prepare), but without looking for [solids](Cluster::solid_bounds).
    /// Automatic culling then drops nothing of these meshes, in this scene or its clones.
    ///
    /// That saves from a third to three quarters of the preparation, and costs the z-buffer up to half as much
    /// again for each view. So it pays for a few views, and whenever culling is not automatic.
    pub fn prepare_without_solids(&self) {
        self.prepare_each(Mesh::clusters_without_solids);
    }

    fn prepare_each(&self, clusters: fn(&Mesh) -> &[Cluster]) {
        let lacking: Vec<&Mesh> = self.meshes().filter(|mesh| !mesh.has_clusters()).collect();
        threads::for_each(lacking, |mesh| _ = clusters(mesh));
    }

    /// The corners of the finite triangles, in world space.
    pub(crate) fn corners(&self) -> impl Iterator<Item = DVec3> + Clone {
        self.shown_instances().flat_map(|instance| {
            let used = instance.mesh().used_positions().flatten();
            used.map(|position| instance.transform().transform_point3(position))
        })
    }

    /// The mesh of a placement that suits this scene.
    fn mesh_for(&self, placement: &Placement) -> Result<Arc<Mesh>, Error> {
        let mesh = known("mesh", &self.meshes, placement.mesh.index())?;
        known("object", &self.object_names, placement.object.index())?;
        if let Some(material) = placement.material {
            known("material", &self.materials, material.index())?;
        }
        check_finite(&placement.transform)?;
        Ok(Arc::clone(mesh))
    }

    fn check_materials_of(&self, mesh: &Mesh) -> Result<(), Error> {
        mesh.materials().try_for_each(|id| known("material", &self.materials, id.index()).map(drop))
    }

    fn check_room_for(&self, mesh: &Mesh) -> Result<(), Error> {
        check_count(self.triangle_count() as u64 + mesh.triangle_count() as u64)
    }
}

fn append<T>(list: &mut Vec<T>, item: T) -> u32 {
    list.push(item);
    (list.len() - 1) as u32
}

fn known<'l, T>(what: &'static str, list: &'l [T], index: usize) -> Result<&'l T, Error> {
    list.get(index).ok_or(Error::UnknownId { what, index })
}

fn check_finite(transform: &DAffine3) -> Result<(), Error> {
    if transform.is_finite() { Ok(()) } else { Err(Error::NonFiniteTransform) }
}

fn check_count(triangles: u64) -> Result<(), Error> {
    if triangles <= Scene::MAX_TRIANGLES as u64 { Ok(()) } else { Err(Error::TooManyTriangles) }
}
