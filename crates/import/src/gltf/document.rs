//! The parts of the JSON document that bear on what is seen, under the specification's names.

use std::borrow::Cow;

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::attributes::Attributes;
use super::camera::Camera;
use super::extensions;
use super::material::Material;
use super::texture::{Image, Sampler, Texture};
use crate::error::{Error, Location, Result};
use crate::text::{BYTE_ORDER_MARK, decode, quoted};

/// An index, count or size. The specification lets it be written as `3.0`.
#[derive(Clone, Copy, Default, Deserialize, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[serde(try_from = "f64")]
pub(super) struct Whole(pub(super) usize);

impl TryFrom<f64> for Whole {
    type Error = String;

    fn try_from(value: f64) -> std::result::Result<Self, String> {
        let is_whole = f64::from(value as u32) == value;
        is_whole.then_some(Self(value as usize)).ok_or(format!("{value:?} is not an index or size"))
    }
}

impl Whole {
    /// The entry that this index names, in a list of `what`.
    pub(super) fn of<'l, T>(self, list: &'l [T], what: &str) -> Result<&'l T> {
        list.get(self.0).ok_or_else(|| {
            Error::malformed(format!("{what} {} is used, but there are {}", self.0, list.len()))
        })
    }

    /// Marks an error as lying in the entry that this index names.
    pub(super) fn blame(self, what: &str) -> impl Fn(Error) -> Error {
        move |error| error.at(Location::Part(format!("{what} {}", self.0)))
    }
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Document {
    pub(super) scene: Option<Whole>,
    pub(super) scenes: Vec<Scene>,
    pub(super) nodes: Vec<Node>,
    pub(super) cameras: Vec<Camera>,
    pub(super) meshes: Vec<Mesh>,
    pub(super) materials: Vec<Material>,
    pub(super) textures: Vec<Texture>,
    pub(super) images: Vec<Image>,
    pub(super) samplers: Vec<Sampler>,
    pub(super) accessors: Vec<Accessor>,
    pub(super) buffer_views: Vec<BufferView>,
    pub(super) buffers: Vec<Buffer>,
    pub(super) skins: Vec<Skin>,
    pub(super) animations: Vec<IgnoredAny>,
    pub(super) extensions_used: Vec<String>,
    pub(super) extensions_required: Vec<String>,
}

/// What says whether the rest can be understood.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Preamble {
    asset: Asset,
    #[serde(default)]
    extensions_required: Vec<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Asset {
    version: String,
    min_version: Option<String>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Scene {
    pub(super) nodes: Vec<Whole>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Node {
    pub(super) name: Option<String>,
    pub(super) children: Vec<Whole>,
    pub(super) mesh: Option<Whole>,
    pub(super) camera: Option<Whole>,
    pub(super) skin: Option<Whole>,
    pub(super) weights: Vec<f64>,
    pub(super) matrix: Option<[f64; 16]>,
    pub(super) translation: Option<[f64; 3]>,
    pub(super) rotation: Option<[f64; 4]>,
    pub(super) scale: Option<[f64; 3]>,
    pub(super) extensions: NodeExtensions,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Skin {
    pub(super) joints: Vec<Whole>,
    pub(super) inverse_bind_matrices: Option<Whole>,
}

#[derive(Default, Deserialize)]
pub(super) struct NodeExtensions {
    #[serde(rename = "EXT_mesh_gpu_instancing")]
    pub(super) instancing: Option<Instancing>,
    #[serde(rename = "KHR_node_visibility")]
    pub(super) visibility: Option<Visibility>,
}

#[derive(Deserialize)]
pub(super) struct Instancing {
    pub(super) attributes: InstanceAttributes,
}

#[derive(Deserialize)]
#[serde(rename_all = "UPPERCASE")]
pub(super) struct InstanceAttributes {
    pub(super) translation: Option<Whole>,
    pub(super) rotation: Option<Whole>,
    pub(super) scale: Option<Whole>,
}

#[derive(Deserialize)]
pub(super) struct Visibility {
    pub(super) visible: Option<bool>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Mesh {
    pub(super) name: Option<String>,
    pub(super) primitives: Vec<Primitive>,
    pub(super) weights: Vec<f64>,
}

#[derive(Deserialize)]
pub(super) struct Primitive {
    #[serde(flatten)]
    pub(super) shape: Shape,
    pub(super) material: Option<Whole>,
}

/// All of a primitive but its material.
#[derive(Default, Deserialize, PartialEq, Eq, Hash)]
#[serde(default)]
pub(super) struct Shape {
    pub(super) attributes: Attributes,
    pub(super) indices: Option<Whole>,
    pub(super) mode: Option<Whole>,
    /// Morph targets: differences from the attributes.
    pub(super) targets: Vec<Attributes>,
    pub(super) extensions: PrimitiveExtensions,
}

#[derive(Default, Deserialize, PartialEq, Eq, Hash)]
pub(super) struct PrimitiveExtensions {
    #[serde(rename = "KHR_draco_mesh_compression")]
    pub(super) draco: Option<Draco>,
}

#[derive(Deserialize, PartialEq, Eq, Hash)]
#[serde(rename_all = "camelCase")]
pub(super) struct Draco {
    pub(super) buffer_view: Whole,
    /// Ids within the compressed data, not accessors.
    pub(super) attributes: Attributes,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Accessor {
    pub(super) buffer_view: Option<Whole>,
    #[serde(default)]
    pub(super) byte_offset: Whole,
    pub(super) component_type: Whole,
    #[serde(default)]
    pub(super) normalized: bool,
    pub(super) count: Whole,
    #[serde(rename = "type")]
    pub(super) shape: String,
    pub(super) sparse: Option<Sparse>,
}

impl Accessor {
    /// Whether it is more than a description of compressed data, or zeros.
    pub(super) fn has_data(&self) -> bool {
        self.buffer_view.is_some() || self.sparse.is_some()
    }
}

#[derive(Deserialize)]
pub(super) struct Sparse {
    pub(super) count: Whole,
    pub(super) indices: SparseArray,
    pub(super) values: SparseArray,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct SparseArray {
    pub(super) buffer_view: Whole,
    pub(super) byte_offset: Whole,
    /// Given only for the indices.
    pub(super) component_type: Whole,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct BufferView {
    #[serde(flatten)]
    pub(super) range: BufferRange,
    pub(super) byte_stride: Option<Whole>,
    #[serde(default)]
    pub(super) extensions: ViewExtensions,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct BufferRange {
    pub(super) buffer: Whole,
    #[serde(default)]
    pub(super) byte_offset: Whole,
    pub(super) byte_length: Whole,
}

#[derive(Default, Deserialize)]
pub(super) struct ViewExtensions {
    #[serde(rename = "EXT_meshopt_compression")]
    first_meshopt: Option<Meshopt>,
    #[serde(rename = "KHR_meshopt_compression")]
    meshopt: Option<Meshopt>,
}

impl ViewExtensions {
    pub(super) fn meshopt(&self) -> Option<&Meshopt> {
        self.meshopt.as_ref().or(self.first_meshopt.as_ref())
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Meshopt {
    #[serde(flatten)]
    pub(super) range: BufferRange,
    pub(super) byte_stride: Whole,
    pub(super) count: Whole,
    pub(super) mode: String,
    pub(super) filter: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Buffer {
    pub(super) uri: Option<String>,
    pub(super) byte_length: Whole,
}

impl Document {
    pub(super) fn parse(json: &[u8]) -> Result<Self> {
        // Some programs write names in a legacy code page, or pad the chunk with NUL.
        let json = json.strip_prefix(BYTE_ORDER_MARK).unwrap_or(json);
        let json = str::from_utf8(json).map_or_else(|_| Cow::Owned(decode(json)), Cow::Borrowed);
        let json = json.trim_end_matches(|character| character <= ' ');

        let preamble: Preamble = from_json(json)?;
        if !preamble.asset.version.starts_with('2') {
            return Err(wrong_version(&preamble.asset.version));
        }
        if let Some(version) = preamble.asset.min_version.filter(|it| it != "2.0" && it != "2") {
            return Err(wrong_version(&version));
        }
        extensions::check_required(&preamble.extensions_required)?;
        from_json(json)
    }
}

pub(super) fn wrong_version(version: &str) -> Error {
    Error::unsupported(format!("version {} of glTF is not read", quoted(version)))
        .with_remedy("convert the model to glTF 2.0")
}

fn from_json<'de, T: Deserialize<'de>>(json: &'de str) -> Result<T> {
    serde_json::from_str(json).map_err(|error| {
        let message = error.to_string();
        let fault = message.rsplit_once(" at line ").map_or(&*message, |(fault, _)| fault);
        let cause = format!("the JSON is not glTF at column {}: {fault}", error.column());
        let located =
            if error.is_eof() { Error::truncated(cause) } else { Error::malformed(cause) };
        located.at(Location::Line(error.line() as u64))
    })
}
