//! glTF 2.0: a JSON document of nodes and meshes, over binary buffers.
//!
//! The default scene is read, as it stands before any animation. Each node with a mesh becomes an
//! object, and each primitive a mesh that all its appearances share.
//!
//! The `gltf` crate (1.4) is not used. It refuses the Khronos and meshoptimizer samples that use
//! quantisation, Draco or meshopt, and it narrows transforms to `f32`, which at survey coordinates
//! moves a node by up to 12 cm.

mod accessor;
mod buffers;
mod camera;
mod container;
mod document;
#[cfg(feature = "draco")]
mod draco;
mod material;
#[cfg(feature = "meshopt")]
mod meshopt;
mod nodes;
mod primitive;
mod texture;
mod uri;

use std::collections::HashMap;

use hither_geometry::glam::DAffine3;
use hither_geometry::{MaterialId, MeshId, Placement, Scene};

use crate::context::Context;
use crate::error::{Error, Result};
use crate::hierarchy::object_name;
use crate::input::Input;
use buffers::Buffers;
use container::Container;
use document::{Document, Shape, Whole};
use primitive::{Mode, Outline};
use texture::{TextureUse, Textures};

const MILLIMETRES_PER_METRE: f64 = 1000.0;

pub(crate) fn read(input: Input<'_>, context: &mut Context<'_>) -> Result<Scene> {
    let bytes = input.into_bytes()?;
    let container = Container::open(&bytes)?;
    let document = Document::parse(container.json)?;
    let images = document.images.iter().map(|image| &image.uri);
    for uri in images.chain(document.buffers.iter().map(|buffer| &buffer.uri)).flatten() {
        uri::mention(uri, context);
    }
    let hierarchy = nodes::hierarchy(&document, context)?;

    let mut builder = Builder::new(Buffers::new(&document, container.binary), context)?;
    for appearance in hierarchy.appearances() {
        let index = Whole(appearance.node);
        builder.add_node(index, appearance.to_world, context).map_err(index.blame("node"))?;
    }
    warn_of_deformation(&document, context);
    match builder.left_out {
        Some(what) if builder.scene.triangle_count() == 0 => return Err(Error::only(what)),
        Some(_) => context.warnings.add("points and lines are left out"),
        None => {}
    }
    builder.scene.set_millimetres_per_unit(MILLIMETRES_PER_METRE)?;
    Ok(builder.scene)
}

struct Builder<'a> {
    buffers: Buffers<'a>,
    scene: Scene,
    materials: Vec<MaterialId>,
    default_material: Option<MaterialId>,
    /// The primitives of each of the document's meshes that has appeared so far.
    meshes: Vec<Option<Vec<(MeshId, MaterialId)>>>,
    /// glTF ties the material to the mesh, so files repeat a shape to give it another. The second key is
    /// the set of texture coordinates that the material uses.
    shapes: HashMap<(&'a Shape, Option<Whole>), Option<MeshId>>,
    /// What the scene has that is not triangles.
    left_out: Option<&'static str>,
}

impl<'a> Builder<'a> {
    fn new(buffers: Buffers<'a>, context: &mut Context<'_>) -> Result<Self> {
        let (document, mut scene) = (buffers.document, Scene::new());
        let uses = document.materials.iter().filter_map(material::Material::texture);
        let textures = Textures::load(uses, &buffers, context)?;
        let add = |material: &material::Material| {
            scene.add_material(
                material.converted(material.texture().and_then(|it| textures.get(it, &buffers))),
            )
        };
        let materials = document.materials.iter().map(add).collect();
        let meshes = vec![None; document.meshes.len()];
        Ok(Self {
            buffers,
            scene,
            materials,
            default_material: None,
            meshes,
            shapes: HashMap::new(),
            left_out: None,
        })
    }

    fn add_node(
        &mut self,
        index: Whole,
        to_world: DAffine3,
        context: &mut Context<'_>,
    ) -> Result<()> {
        let document = self.buffers.document;
        let node = &document.nodes[index.0];
        let camera = node.camera.and_then(|it| document.cameras.get(it.0));
        context
            .cameras
            .extend(camera.and_then(|it| it.placed((node.name.as_deref(), index.0), &to_world)));
        let Some(mesh_index) = node.mesh else { return Ok(()) };
        let mesh = &document.meshes[mesh_index.0];
        if self.meshes[mesh_index.0].is_none() {
            let primitives = self.add_mesh(mesh, context).map_err(mesh_index.blame("mesh"))?;
            self.meshes[mesh_index.0] = Some(primitives);
        }
        let Some(primitives @ [_, ..]) = self.meshes[mesh_index.0].as_deref() else {
            return Ok(());
        };

        let name = node.name.as_deref().or(mesh.name.as_deref());
        let object = self.scene.add_object(object_name(name, format_args!("node {}", index.0)));
        for copy in nodes::copies(node, &self.buffers, context)? {
            for &(mesh, material) in primitives {
                let placement = Placement::new(object, mesh).with_material(material);
                self.scene.place(placement.with_transform(to_world * copy))?;
            }
        }
        Ok(())
    }

    fn add_mesh(
        &mut self,
        mesh: &'a document::Mesh,
        context: &mut Context<'_>,
    ) -> Result<Vec<(MeshId, MaterialId)>> {
        let mut added = Vec::new();
        for primitive in &mesh.primitives {
            let material =
                primitive.material.and_then(|it| self.buffers.document.materials.get(it.0));
            let set =
                material.and_then(material::Material::texture).map(TextureUse::coordinate_set);
            if let Some(mesh) = self.add_shape(&primitive.shape, set, context)? {
                added.push((mesh, self.material(primitive.material)?));
            }
        }
        Ok(added)
    }

    fn add_shape(
        &mut self,
        shape: &'a Shape,
        set: Option<Whole>,
        context: &mut Context<'_>,
    ) -> Result<Option<MeshId>> {
        if let Some(&known) = self.shapes.get(&(shape, set)) {
            return Ok(known);
        }
        match Outline::of(shape, self.buffers.document)?.mode {
            Mode::Points => self.left_out = self.left_out.or(Some("points")),
            Mode::Lines => self.left_out = Some("lines"),
            Mode::List | Mode::Strip | Mode::Fan => {}
        }
        let mesh = primitive::read(shape, set, &self.buffers, context)?;
        let mesh = mesh.map(|mesh| self.scene.add_mesh(mesh)).transpose()?;
        self.shapes.insert((shape, set), mesh);
        Ok(mesh)
    }

    fn material(&mut self, index: Option<Whole>) -> Result<MaterialId> {
        let add_default = || self.scene.add_material(material::default());
        Ok(match index {
            Some(index) => *index.of(&self.materials, "material")?,
            None => *self.default_material.get_or_insert_with(add_default),
        })
    }
}

fn warn_of_deformation(document: &Document, context: &mut Context<'_>) {
    if document.nodes.iter().any(|node| node.skin.is_some()) {
        context.warnings.add("skins are not applied, so meshes keep the pose they were bound in");
    }
    let of_nodes = document.nodes.iter().flat_map(|node| &node.weights);
    let mut weights = of_nodes.chain(document.meshes.iter().flat_map(|mesh| &mesh.weights));
    if weights.any(|&weight| weight != 0.0) {
        context.warnings.add("morph targets are not applied, so meshes keep their base shape");
    }
}
