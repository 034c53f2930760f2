//! The parts of the JSON document that bear on what is seen, under the specification's names.

use super::attributes::Attributes;
use super::camera::Camera;
use super::material::Material;
use super::texture::{Image, Sampler, Texture};
use super::whole::Whole;
use crate::schema::{self, Ignored};

schema::objects! {
    pub(super) struct Document {
        pub(super) scene: Option<Whole> = "scene",
        pub(super) scenes: Vec<Scene> = "scenes",
        pub(super) nodes: Vec<Node> = "nodes",
        pub(super) cameras: Vec<Camera> = "cameras",
        pub(super) meshes: Vec<Mesh> = "meshes",
        pub(super) materials: Vec<Material> = "materials",
        pub(super) textures: Vec<Texture> = "textures",
        pub(super) images: Vec<Image> = "images",
        pub(super) samplers: Vec<Sampler> = "samplers",
        pub(super) accessors: Vec<Accessor> = "accessors",
        pub(super) buffer_views: Vec<BufferView> = "bufferViews",
        pub(super) buffers: Vec<Buffer> = "buffers",
        pub(super) skins: Vec<Skin> = "skins",
        pub(super) animations: Vec<Ignored> = "animations",
        pub(super) extensions_used: Vec<String> = "extensionsUsed",
        pub(super) extensions_required: Vec<String> = "extensionsRequired",
    }

    pub(super) struct Scene {
        pub(super) nodes: Vec<Whole> = "nodes",
    }

    pub(super) struct Node {
        pub(super) name: Option<String> = "name",
        pub(super) children: Vec<Whole> = "children",
        pub(super) mesh: Option<Whole> = "mesh",
        pub(super) camera: Option<Whole> = "camera",
        pub(super) skin: Option<Whole> = "skin",
        pub(super) weights: Vec<f64> = "weights",
        pub(super) matrix: Option<[f64; 16]> = "matrix",
        pub(super) translation: Option<[f64; 3]> = "translation",
        pub(super) rotation: Option<[f64; 4]> = "rotation",
        pub(super) scale: Option<[f64; 3]> = "scale",
        pub(super) extensions: NodeExtensions = "extensions",
    }

    pub(super) struct Skin {
        pub(super) joints: Vec<Whole> = "joints",
        pub(super) inverse_bind_matrices: Option<Whole> = "inverseBindMatrices",
    }

    pub(super) struct NodeExtensions {
        pub(super) instancing: Option<Instancing> = "EXT_mesh_gpu_instancing",
        pub(super) visibility: Option<Visibility> = "KHR_node_visibility",
    }

    pub(super) struct Instancing {
        pub(super) attributes: InstanceAttributes = "attributes" required,
    }

    pub(super) struct InstanceAttributes {
        pub(super) translation: Option<Whole> = "TRANSLATION",
        pub(super) rotation: Option<Whole> = "ROTATION",
        pub(super) scale: Option<Whole> = "SCALE",
    }

    pub(super) struct Visibility {
        pub(super) visible: Option<bool> = "visible",
    }

    pub(super) struct Mesh {
        pub(super) name: Option<String> = "name",
        pub(super) primitives: Vec<Primitive> = "primitives",
        pub(super) weights: Vec<f64> = "weights",
    }
}

#[derive(Default)]
pub(super) struct Primitive {
    pub(super) shape: Shape,
    pub(super) material: Option<Whole>,
}

schema::keys!(Primitive {
    shape.attributes = "attributes",
    shape.indices = "indices",
    shape.mode = "mode",
    shape.targets = "targets",
    shape.extensions = "extensions",
    material = "material",
});

/// All of a primitive but its material.
#[derive(Default, PartialEq, Eq, Hash)]
pub(super) struct Shape {
    pub(super) attributes: Attributes,
    pub(super) indices: Option<Whole>,
    pub(super) mode: Option<Whole>,
    /// Morph targets: differences from the attributes.
    pub(super) targets: Vec<Attributes>,
    pub(super) extensions: PrimitiveExtensions,
}

schema::objects! {
    #[derive(PartialEq, Eq, Hash)]
    pub(super) struct PrimitiveExtensions {
        pub(super) draco: Option<Draco> = "KHR_draco_mesh_compression",
    }

    #[derive(PartialEq, Eq, Hash)]
    pub(super) struct Draco {
        pub(super) buffer_view: Whole = "bufferView" required,
        /// Ids within the compressed data, not accessors.
        pub(super) attributes: Attributes = "attributes" required,
    }

    pub(super) struct Accessor {
        pub(super) buffer_view: Option<Whole> = "bufferView",
        pub(super) byte_offset: Whole = "byteOffset",
        pub(super) component_type: Whole = "componentType" required,
        pub(super) normalized: bool = "normalized",
        pub(super) count: Whole = "count" required,
        pub(super) shape: String = "type" required,
        pub(super) sparse: Option<Sparse> = "sparse",
    }
}

impl Accessor {
    /// Whether it is more than a description of compressed data, or zeros.
    pub(super) fn has_data(&self) -> bool {
        self.buffer_view.is_some() || self.sparse.is_some()
    }
}

schema::objects! {
    pub(super) struct Sparse {
        pub(super) count: Whole = "count" required,
        pub(super) indices: SparseArray = "indices" required,
        pub(super) values: SparseArray = "values" required,
    }

    pub(super) struct SparseArray {
        pub(super) buffer_view: Whole = "bufferView",
        pub(super) byte_offset: Whole = "byteOffset",
        /// Given only for the indices.
        pub(super) component_type: Whole = "componentType",
    }
}

#[derive(Default)]
pub(super) struct BufferRange {
    pub(super) buffer: Whole,
    pub(super) byte_offset: Whole,
    pub(super) byte_length: Whole,
}

#[derive(Default)]
pub(super) struct BufferView {
    pub(super) range: BufferRange,
    pub(super) byte_stride: Option<Whole>,
    pub(super) extensions: ViewExtensions,
}

schema::keys!(BufferView {
    range.buffer = "buffer" required,
    range.byte_offset = "byteOffset",
    range.byte_length = "byteLength" required,
    byte_stride = "byteStride",
    extensions = "extensions",
});

schema::objects! {
    pub(super) struct ViewExtensions {
        first_meshopt: Option<Meshopt> = "EXT_meshopt_compression",
        meshopt: Option<Meshopt> = "KHR_meshopt_compression",
    }
}

impl ViewExtensions {
    pub(super) fn meshopt(&self) -> Option<&Meshopt> {
        self.meshopt.as_ref().or(self.first_meshopt.as_ref())
    }
}

#[derive(Default)]
pub(super) struct Meshopt {
    pub(super) range: BufferRange,
    pub(super) byte_stride: Whole,
    pub(super) count: Whole,
    pub(super) mode: String,
    pub(super) filter: Option<String>,
}

schema::keys!(Meshopt {
    byte_stride = "byteStride" required,
    count = "count" required,
    mode = "mode" required,
    filter = "filter",
    range.buffer = "buffer" required,
    range.byte_offset = "byteOffset",
    range.byte_length = "byteLength" required,
});

schema::objects! {
    pub(super) struct Buffer {
        pub(super) uri: Option<String> = "uri",
        pub(super) byte_length: Whole = "byteLength" required,
    }
}
