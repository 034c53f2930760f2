//! Works several textures and factors into one, where a format has more layers than a material.

use hither_base::threads;
use hither_geometry::glam::{Vec2, Vec4};
use hither_geometry::{Magnify, Texture, srgb};

use super::{BYTES_PER_TEXEL, Picture, texel_count};
use crate::error::Result;

/// The size that keeps the detail of the largest of these textures.
pub(crate) fn finest_size<'t>(textures: impl IntoIterator<Item = &'t Texture>) -> (u32, u32) {
    let mut finest = (1, 1);
    for texture in textures {
        if texel_count(texture.size()) >= texel_count(finest) {
            finest = texture.size();
        }
    }
    finest
}

/// What a texture of this size counts towards the limit on unpacked bytes.
pub(crate) fn bytes_of(size: (u32, u32)) -> u64 {
    texel_count(size).saturating_mul(BYTES_PER_TEXEL)
}

/// The texture as it is best looked up for one of this size: texel for texel, if it has as many.
pub(crate) fn source(texture: &Texture, size: (u32, u32)) -> Texture {
    if texture.size() == size {
        texture.clone().with_magnify(Magnify::Nearest)
    } else {
        texture.clone()
    }
}

/// The texture that has this linear colour and alpha at the middle of each texel.
pub(crate) fn texture(
    size: (u32, u32),
    colour_at: impl Fn(Vec2) -> Vec4 + Sync,
) -> Result<Texture> {
    let mut picture = Picture::blank(size)?;
    let extent = Vec2::new(size.0 as f32, size.1 as f32);
    threads::for_each(picture.texels.chunks_mut(size.0 as usize).enumerate(), |(y, row)| {
        for (x, texel) in row.iter_mut().enumerate() {
            let colour = colour_at((Vec2::new(x as f32, y as f32) + 0.5) / extent);
            let [red, green, blue] = colour.truncate().to_array().map(srgb::to_byte);
            *texel = [red, green, blue, (colour.w * 255.0 + 0.5) as u8];
        }
    });
    picture.into_texture()
}
