//! Textures: an image, a sampler, and how a material lays them on.

use std::collections::{BTreeMap, BTreeSet};

use hither_geometry as geometry;
use hither_geometry::glam::{Affine2, Vec2};
use hither_geometry::threads::prelude::*;
use hither_geometry::{Magnify, Wrap};
use serde::Deserialize;

use super::buffers::Buffers;
use super::document::Whole;
use super::uri;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::picture::{Encoded, Picture};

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
    pub(super) uri: Option<String>,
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

/// The images that are in use and could be decoded, by their indices.
pub(super) struct Textures(BTreeMap<usize, geometry::Texture>);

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
    /// Decodes the images on all threads. One that is missing or damaged gives a warning.
    pub(super) fn load<'u>(
        uses: impl Iterator<Item = &'u TextureUse>,
        buffers: &Buffers<'_>,
        context: &mut Context<'_>,
    ) -> Result<Self> {
        let (mut images, mut files, mut textures) = (BTreeSet::new(), Vec::new(), BTreeMap::new());
        for wanted in uses {
            images.extend(context.unless_faulty(wanted.parts(buffers))?.map(|(image, _)| image.0));
        }
        for image in images.into_iter().map(Whole) {
            let file = fetch(image, buffers, context).map_err(image.blame("image"));
            files.extend(context.unless_faulty(file)?.map(|file| (image, file)));
        }
        let decode = |(image, file): (Whole, Encoded)| {
            let texture = file.decode().and_then(Picture::into_texture);
            texture.map(|it| (image.0, it)).map_err(image.blame("image"))
        };
        for decoded in files.into_par_iter().map(decode).collect::<Vec<_>>() {
            textures.extend(context.unless_faulty(decoded)?);
        }
        Ok(Self(textures))
    }

    pub(super) fn get(
        &self,
        wanted: &TextureUse,
        buffers: &Buffers<'_>,
    ) -> Option<geometry::Texture> {
        let (image, sampler) = wanted.parts(buffers).ok()?;
        let magnify =
            if sampler.mag_filter == Whole(9728) { Magnify::Nearest } else { Magnify::Smooth };
        let texture =
            self.0.get(&image.0)?.clone().with_wrap(wrap(sampler.wrap_s), wrap(sampler.wrap_t));
        Some(texture.with_magnify(magnify).with_transform(wanted.extensions.transform.matrix()))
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

fn fetch(index: Whole, buffers: &Buffers<'_>, context: &mut Context<'_>) -> Result<Encoded> {
    let bytes = match index.of(&buffers.document.images, "image")? {
        Image { buffer_view: Some(view), .. } => {
            // Many images can name one view.
            let bytes = buffers.view(*view, context)?;
            context.will_unpack(bytes.len() as u64)?;
            bytes.to_vec()
        }
        Image { uri: Some(uri), .. } => uri::fetch(uri, u64::MAX, context)?,
        _ => return Err(Error::malformed("the image has no data")),
    };
    Encoded::new(bytes, context)
}

fn wrap(constant: Whole) -> Wrap {
    match constant.0 {
        33_071 => Wrap::Clamp,
        33_648 => Wrap::Mirror,
        _ => Wrap::Repeat,
    }
}
