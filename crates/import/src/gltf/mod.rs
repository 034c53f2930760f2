//! glTF 2.0: a JSON document of nodes and meshes, over binary buffers.
//!
//! The default scene is read, as it stands before any animation. Each node with a mesh becomes an
//! object, and each primitive a mesh that its appearances share, unless skins or morph
//! weights make them differ.
//!
//! The `gltf` crate (1.4) is not used. It refuses the Khronos and meshoptimizer samples that use
//! quantisation, Draco or meshopt, and it narrows transforms to `f32`, which at survey coordinates
//! moves a node by up to 12 cm.

mod accessor;
mod attributes;
mod buffers;
mod builder;
mod camera;
mod container;
mod converter;
mod document;
#[cfg(feature = "draco")]
mod draco;
mod extensions;
mod layer;
mod material;
#[cfg(feature = "meshopt")]
mod meshopt;
mod nodes;
mod outline;
mod parse;
mod pose;
mod primitive;
mod skin;
mod texture;
mod uri;
mod vertices;
mod whole;

use buffers::Buffers;
use builder::Builder;
use container::Container;
use hither_geometry::Scene;
use whole::Whole;

use crate::context::Context;
use crate::error::Result;
use crate::input::Input;

const MILLIMETRES_PER_METRE: f64 = 1000.0;

pub(crate) fn read(input: Input<'_>, context: &mut Context<'_>) -> Result<Scene> {
    let bytes = input.into_bytes()?;
    let container = Container::open(&bytes)?;
    let document = parse::document(container.json)?;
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
    extensions::name_left_out(&document, &mut context.warnings);
    let mut scene = builder.finish(context)?;
    scene.set_millimetres_per_unit(MILLIMETRES_PER_METRE)?;
    Ok(scene)
}
