//! Loads the images that materials use, and lays them on.

use std::collections::HashMap;

use hither_geometry as geometry;
use hither_geometry::glam::{Affine2, Vec2};
use hither_geometry::{Magnify, Wrap};

use super::buffers::Buffers;
use super::document::Document;
use super::texture::{Image, Sampler, TextureUse, Transform};
use super::uri;
use super::whole::Whole;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::picture::{self, Encoded};

/// All that a use of a texture says: which image, and how it is laid on.
#[derive(Clone, Copy)]
pub(super) struct Layer {
    pub(super) image: Whole,
    /// Which of a primitive's sets of texture coordinates it needs.
    pub(super) set: Whole,
    sampler: Sampler,
    transform: Affine2,
}

/// The images that are in use and could be decoded, by their indices.
pub(super) type Images = HashMap<Whole, geometry::Texture>;

impl TextureUse {
    pub(super) fn layer(&self, document: &Document) -> Result<Layer> {
        let texture = self.index.of(&document.textures, "texture")?;
        let sampler = texture.sampler.map(|it| it.of(&document.samplers, "sampler")).transpose()?;
        let image = texture.extensions.webp.source.or(texture.source).ok_or_else(|| {
            Error::unsupported("it has no image in PNG, JPEG or WebP")
                .with_remedy("export the model with one of those")
        });
        Ok(Layer {
            image: image.map_err(self.index.blame("texture"))?,
            set: self.extensions.transform.tex_coord.unwrap_or(self.tex_coord),
            sampler: sampler.copied().unwrap_or_default(),
            transform: self.extensions.transform.matrix(),
        })
    }
}

impl Layer {
    /// Whether the two images lie on each other everywhere.
    pub(super) fn is_aligned_with(&self, other: &Self) -> bool {
        (self.set, self.transform, self.wraps()) == (other.set, other.transform, other.wraps())
    }

    /// Lays on the image, or one that was made of it.
    pub(super) fn lay(&self, image: geometry::Texture) -> geometry::Texture {
        const NEAREST: Whole = Whole(9728);
        let magnify =
            if self.sampler.mag_filter == NEAREST { Magnify::Nearest } else { Magnify::Smooth };
        let [across, down] = self.wraps();
        image.with_wrap(across, down).with_magnify(magnify).with_transform(self.transform)
    }

    fn wraps(&self) -> [Wrap; 2] {
        [self.sampler.wrap_s, self.sampler.wrap_t].map(wrap)
    }
}

/// An image that is missing or damaged gives a warning.
pub(super) fn load_images<'u>(
    uses: impl Iterator<Item = &'u TextureUse>,
    buffers: &Buffers<'_>,
    context: &mut Context<'_>,
) -> Result<Images> {
    let mut images = Vec::new();
    for wanted in uses {
        images.extend(context.unless_faulty(wanted.layer(buffers.document))?.map(|it| it.image));
    }
    picture::load_all(
        &images,
        |&image, context| fetch(image, buffers, context),
        |image, error| image.blame("image")(error),
        context,
    )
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
    match index.of(&buffers.document.images, "image")? {
        Image { buffer_view: Some(view), .. } => {
            Encoded::copy_of(buffers.view(*view, context)?, context)
        }
        Image { uri: Some(uri), .. } => Encoded::new(uri::fetch(uri, u64::MAX, context)?, context),
        _ => Err(Error::malformed("the image has no data")),
    }
}

fn wrap(constant: Whole) -> Wrap {
    match constant.0 {
        33_071 => Wrap::Clamp,
        33_648 => Wrap::Mirror,
        _ => Wrap::Repeat,
    }
}
