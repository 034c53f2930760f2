//! Textures as the document has them: an image, a sampler, and how a material lays them on.

use super::whole::Whole;
use crate::schema;

schema::objects! {
    pub(super) struct TextureUse {
        pub(super) index: Whole = "index",
        pub(super) tex_coord: Whole = "texCoord",
        pub(super) extensions: UseExtensions = "extensions",
    }

    pub(super) struct UseExtensions {
        pub(super) transform: Transform = "KHR_texture_transform",
    }

    pub(super) struct Transform {
        pub(super) offset: [f32; 2] = "offset",
        pub(super) rotation: f32 = "rotation",
        pub(super) scale: Option<[f32; 2]> = "scale",
        pub(super) tex_coord: Option<Whole> = "texCoord",
    }

    pub(super) struct Texture {
        pub(super) source: Option<Whole> = "source",
        pub(super) sampler: Option<Whole> = "sampler",
        pub(super) extensions: TextureExtensions = "extensions",
    }

    pub(super) struct TextureExtensions {
        pub(super) webp: Alternative = "EXT_texture_webp",
    }

    pub(super) struct Alternative {
        pub(super) source: Option<Whole> = "source",
    }

    pub(super) struct Image {
        pub(super) uri: Option<String> = "uri",
        pub(super) buffer_view: Option<Whole> = "bufferView",
    }

    /// Its values are OpenGL's constants.
    #[derive(Clone, Copy, PartialEq)]
    pub(super) struct Sampler {
        pub(super) mag_filter: Whole = "magFilter",
        pub(super) wrap_s: Whole = "wrapS",
        pub(super) wrap_t: Whole = "wrapT",
    }
}
