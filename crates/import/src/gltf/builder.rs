//! Adds the nodes' meshes to a scene, each no more often than it differs.

use std::collections::{HashMap, HashSet};

use hither_geometry::glam::DAffine3;
use hither_geometry::{MaterialId, MeshId, Placement, Scene};

use super::buffers::Buffers;
use super::converter::Converter;
use super::document::Shape;
use super::outline::{Mode, Outline};
use super::pose::{Pose, Poses};
use super::primitive::{self, Layout};
use super::skin::Skeletons;
use super::whole::Whole;
use super::{material, nodes};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::hierarchy::object_name;

pub(super) struct Builder<'a> {
    buffers: Buffers<'a>,
    poses: Poses,
    skeletons: Skeletons,
    scene: Scene,
    materials: Vec<(MaterialId, Layout)>,
    default_material: Option<MaterialId>,
    /// The primitives of each pose that has appeared so far.
    meshes: HashMap<Pose, Vec<Added>>,
    /// glTF ties the material to the mesh, so files repeat a shape to give it another.
    variants: HashMap<Variant<'a>, Option<MeshId>>,
    read_shapes: HashSet<&'a Shape>,
    /// What the scene has that is not triangles.
    left_out: Option<&'static str>,
}

/// All that decides what mesh a primitive gives.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Variant<'a> {
    shape: &'a Shape,
    layout: Layout,
    morph: usize,
    skin: Option<Whole>,
}

#[derive(Clone, Copy)]
struct Added {
    mesh: MeshId,
    material: MaterialId,
    is_skinned: bool,
}

impl<'a> Builder<'a> {
    pub(super) fn new(buffers: Buffers<'a>, context: &mut Context<'_>) -> Result<Self> {
        let poses = Poses::of(buffers.document, context)?;
        let mut converter = Converter::new(&buffers, context)?;
        let (mut scene, mut materials) = (Scene::new(), Vec::new());
        for source in &buffers.document.materials {
            let (material, layout) = converter.convert(source, context)?;
            materials.push((scene.add_material(material), layout));
        }
        Ok(Self {
            buffers,
            poses,
            skeletons: Skeletons::default(),
            scene,
            materials,
            default_material: None,
            meshes: HashMap::new(),
            variants: HashMap::new(),
            read_shapes: HashSet::new(),
            left_out: None,
        })
    }

    pub(super) fn add_node(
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
        let Some(pose) = self.poses.of_node(index) else { return Ok(()) };
        if !self.meshes.contains_key(&pose) {
            let primitives = self.add_mesh(pose, context).map_err(pose.mesh.blame("mesh"))?;
            self.meshes.insert(pose, primitives);
        }
        let primitives = &self.meshes[&pose];
        if primitives.is_empty() {
            return Ok(());
        }

        let name = node.name.as_deref().or(document.meshes[pose.mesh.0].name.as_deref());
        let object = self.scene.add_object(object_name(name, format_args!("node {}", index.0)));
        for copy in nodes::copies(node, &self.buffers, context)? {
            for added in primitives {
                let transform = if added.is_skinned { copy } else { to_world * copy };
                let placement = Placement::new(object, added.mesh).with_material(added.material);
                self.scene.place(placement.with_transform(transform))?;
            }
        }
        Ok(())
    }

    pub(super) fn finish(self, context: &mut Context<'_>) -> Result<Scene> {
        match self.left_out {
            Some(what) if self.scene.triangle_count() == 0 => return Err(Error::only(what)),
            Some(_) => context.warnings.add("points and lines are left out"),
            None => {}
        }
        Ok(self.scene)
    }

    fn add_mesh(&mut self, pose: Pose, context: &mut Context<'_>) -> Result<Vec<Added>> {
        let mut added = Vec::new();
        for primitive in &self.buffers.document.meshes[pose.mesh.0].primitives {
            let shape = &primitive.shape;
            let material = primitive.material.and_then(|it| self.materials.get(it.0));
            let variant = Variant {
                shape,
                layout: material.map(|&(_, layout)| layout).unwrap_or_default(),
                morph: if shape.targets.is_empty() { 0 } else { pose.morph },
                skin: pose.skin.filter(|_| shape.attributes.joint_sets().next().is_some()),
            };
            if let Some(mesh) = self.add_variant(variant, pose, context)? {
                if variant.skin != pose.skin {
                    context.warnings.leave_out("skins of meshes without joints");
                }
                let material = self.material(primitive.material)?;
                added.push(Added { mesh, material, is_skinned: variant.skin.is_some() });
            }
        }
        Ok(added)
    }

    fn add_variant(
        &mut self,
        variant: Variant<'a>,
        pose: Pose,
        context: &mut Context<'_>,
    ) -> Result<Option<MeshId>> {
        if let Some(&known) = self.variants.get(&variant) {
            return Ok(known);
        }
        let Variant { shape, layout, skin, .. } = variant;
        let outline = Outline::of(shape, self.buffers.document)?;
        match outline.mode {
            Mode::Points => self.left_out = self.left_out.or(Some("points")),
            Mode::Lines => self.left_out = Some("lines"),
            Mode::List | Mode::Strip | Mode::Fan => {}
        }
        // One copy of each shape has been counted already, and so has each pose.
        if !pose.is_deformed() && !self.read_shapes.insert(shape) {
            context.will_unpack(outline.bytes)?;
        }
        let skeleton = skin.map(|it| self.skeletons.get(it, &self.buffers, context)).transpose()?;
        let morph = self.poses.morph(pose);
        let mesh = primitive::read(shape, layout, morph, skeleton, &self.buffers, context)?;
        let mesh = mesh.map(|mesh| self.scene.add_mesh(mesh)).transpose()?;
        self.variants.insert(variant, mesh);
        Ok(mesh)
    }

    fn material(&mut self, index: Option<Whole>) -> Result<MaterialId> {
        let add_default = || self.scene.add_material(material::default());
        Ok(match index {
            Some(index) => index.of(&self.materials, "material")?.0,
            None => *self.default_material.get_or_insert_with(add_default),
        })
    }
}
