//! Textures: an image, a sampler, and how a material lays them on.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use hither_geometry as geometry;
use hither_geometry::glam::{Affine2, Vec2};
use hither_geometry::{Magnify, Wrap};
use serde::Deserialize;

use super::buffers::Buffers;
use super::document::Whole;
use super::uri;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::picture::Picture;

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct TextureUse {
    index: Whole,
    tex_coord: Whole,
    extensions: UseExtensions,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct UseExtensions {
    #[serde(rename = "KHR_texture_transform")]
    transform: Transform,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Transform {
    offset: [f32; 2],
    rotation: f32,
    scale: Option<[f32; 2]>,
    tex_coord: Option<Whole>,
}

#[derive(Deserialize)]
pub(super) struct Texture {
    source: Option<Whole>,
    sampler: Option<Whole>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Image {
    uri: Option<String>,
    buffer_view: Option<Whole>,
}

/// Its values are OpenGL's constants.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Sampler {
    mag_filter: Whole,
    wrap_s: Whole,
    wrap_t: Whole,
}

/// The images that have been decoded, or found faulty.
#[derive(Default)]
pub(super) struct Textures(HashMap<Whole, Option<geometry::Texture>>);

impl TextureUse {
    /// Which of a primitive's sets of texture coordinates it needs.
    pub(super) fn coordinate_set(&self) -> Whole {
        self.extensions.transform.tex_coord.unwrap_or(self.tex_coord)
    }

    fn parts(&self, buffers: &Buffers<'_>) -> Result<(Whole, Sampler)> {
        let texture = self.index.of(&buffers.document.textures, "texture")?;
        let sampler =
            texture.sampler.map(|it| it.of(&buffers.document.samplers, "sampler")).transpose()?;
        let image = texture.source.ok_or_else(|| {
            Error::unsupported("it has no image in PNG or JPEG")
                .with_remedy("export the model with those")
        });
        Ok((image.map_err(self.index.blame("texture"))?, sampler.copied().unwrap_or_default()))
    }
}

impl Textures {
    /// `None`, with a warning, if the image is missing or damaged.
    pub(super) fn get(
        &mut self,
        wanted: &TextureUse,
        buffers: &Buffers<'_>,
        context: &mut Context<'_>,
    ) -> Result<Option<geometry::Texture>> {
        let Some((image, sampler)) = context.unless_faulty(wanted.parts(buffers))? else {
            return Ok(None);
        };
        if let Entry::Vacant(entry) = self.0.entry(image) {
            let decoded = decode(image, buffers, context).map_err(image.blame("image"));
            entry.insert(context.unless_faulty(decoded)?);
        }
        let magnify =
            if sampler.mag_filter == Whole(9728) { Magnify::Nearest } else { Magnify::Smooth };
        Ok(self.0[&image].clone().map(|texture| {
            (texture.with_wrap(wrap(sampler.wrap_s), wrap(sampler.wrap_t)).with_magnify(magnify))
                .with_transform(wanted.extensions.transform.matrix())
        }))
    }
}

impl Transform {
    fn matrix(&self) -> Affine2 {
        let ((sin, cos), [across, down]) =
            (libm::sincosf(self.rotation), self.scale.unwrap_or([1.0; 2]));
        Affine2::from_cols(
            Vec2::new(cos, -sin) * across,
            Vec2::new(sin, cos) * down,
            self.offset.into(),
        )
    }
}

fn decode(
    index: Whole,
    buffers: &Buffers<'_>,
    context: &mut Context<'_>,
) -> Result<geometry::Texture> {
    let picture = match index.of(&buffers.document.images, "image")? {
        Image { buffer_view: Some(view), .. } => {
            Picture::decode(buffers.view(*view, context)?, context)
        }
        Image { uri: Some(uri), .. } => {
            Picture::decode(&uri::fetch(uri, u64::MAX, context)?, context)
        }
        _ => Err(Error::malformed("the image has no data")),
    };
    picture?.into_texture()
}

fn wrap(constant: Whole) -> Wrap {
    match constant.0 {
        33_071 => Wrap::Clamp,
        33_648 => Wrap::Mirror,
        _ => Wrap::Repeat,
    }
}
