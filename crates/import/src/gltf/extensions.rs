//! Which extensions are read, which cannot change a still picture, and what else a model has that is not.

use super::document::Document;
use crate::error::{Error, Result};
use crate::text::quoted;
use crate::warning::Warnings;

const READ: [&str; 12] = [
    "EXT_mesh_gpu_instancing",
    "EXT_meshopt_compression",
    "EXT_texture_webp",
    "KHR_draco_mesh_compression",
    "KHR_materials_emissive_strength",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_transmission",
    "KHR_materials_unlit",
    "KHR_mesh_quantization",
    "KHR_meshopt_compression",
    "KHR_node_visibility",
    "KHR_texture_transform",
];

/// How the names go on after the vendor's prefix, for those that concern only time, sound, input, physics
/// or facts about the model.
const WITHOUT_EFFECT: [&str; 27] = [
    "animation",
    "articulations",
    "audio",
    "behavior",
    "bim_data",
    "collider",
    "collision",
    "feature_metadata",
    "geometry_metadata",
    "haptic",
    "implicit_shapes",
    "instance_features",
    "interactivity",
    "mesh_features",
    "mesh_manifold",
    "node_hoverability",
    "node_selectability",
    "physics",
    "property_animation",
    "rigid_bodies",
    "seat",
    "single_root",
    "spawn_point",
    "springBone",
    "stk_metadata",
    "structural_metadata",
    "xmp",
];

/// The same for those that change how the model looks, but leave its shape as it is read.
const OF_APPEARANCE: [&str; 9] = [
    "environment",
    "lightmap",
    "lights",
    "lod",
    "materials",
    "packing",
    "primitive_outline",
    "technique",
    "texture",
];

#[derive(PartialEq)]
enum Bearing {
    None,
    OnAppearance,
    Unknown,
}

/// What it means for the picture that the model uses this extension.
fn bearing(extension: &str) -> Bearing {
    let subject = extension.split_once('_').map_or("", |(_, subject)| subject);
    let is_among = |starts: &[&str]| starts.iter().any(|start| subject.starts_with(start));
    let names_appearance =
        ["_materials_", "_texture_", "_lights_"].iter().any(|it| extension.contains(it));
    if READ.contains(&extension) || is_among(&WITHOUT_EFFECT) {
        Bearing::None
    } else if is_among(&OF_APPEARANCE) || names_appearance {
        Bearing::OnAppearance
    } else {
        Bearing::Unknown
    }
}

/// Refuses a model whose shape may depend on an extension that is not read.
pub(super) fn check_required(extensions: &[String]) -> Result<()> {
    let Some(name) = extensions.iter().find(|name| bearing(name) == Bearing::Unknown) else {
        return Ok(());
    };
    let name = quoted(name);
    Err(Error::unsupported(format!("the model needs the extension {name}, which is not read")))
}

/// Names what the document has that could change the picture, and is not read.
pub(super) fn name_left_out(document: &Document, warnings: &mut Warnings) {
    if !document.animations.is_empty() {
        warnings.leave_out("animations");
    }
    if document.scenes.len() > 1 {
        warnings.leave_out("all scenes but the default one");
    }
    for material in &document.materials {
        material.name_left_out(warnings);
    }
    for name in document.extensions_used.iter().chain(&document.extensions_required) {
        if bearing(name) != Bearing::None {
            warnings.leave_out(&quoted(name));
        }
    }
}
