//! The pictures that textures are made of.
//!
//! A few kilobytes can unpack to gigabytes. So all of a model's pictures are first held against the limits
//! by their headers, and only then decoded.

pub(crate) mod bake;
#[cfg(feature = "textures")]
mod codec;

/// In place of the decoders.
#[cfg(not(feature = "textures"))]
mod codec {
    use crate::error::{Error, Result};

    pub(super) fn size(_: &[u8]) -> Result<((u32, u32), u64)> {
        Err(Error::left_out("textures"))
    }

    pub(super) fn decode(bytes: &[u8], _: &mut [[u8; 4]]) -> Result<()> {
        size(bytes).map(drop)
    }
}

use std::collections::HashMap;
use std::hash::Hash;
use std::path::Path;

use hither_base::threads;
use hither_geometry::Texture;
use hither_geometry::glam::Vec2;

use crate::context::Context;
use crate::error::{Error, ErrorKind, Result};
use crate::order::sorted_by;

/// A texel, and its share of the smaller copies.
const BYTES_PER_TEXEL: u64 = 6;

/// What is left out where a material has a texture, and a face does not say how to lay it on.
pub(crate) const UNMAPPED: &str = "textures on faces without texture coordinates";

/// A file that keeps to the limits.
pub(crate) struct Encoded {
    bytes: Vec<u8>,
    size: (u32, u32),
}

pub(crate) struct Picture {
    size: (u32, u32),
    /// Red, green and blue in sRGB, and alpha.
    pub(crate) texels: Vec<[u8; 4]>,
}

/// The width and height that the start of a picture's file gives.
pub(crate) fn size(header: &[u8]) -> Result<(u32, u32)> {
    Ok(codec::size(header)?.0)
}

impl Encoded {
    pub(crate) fn read(path: &Path, context: &mut Context<'_>) -> Result<Self> {
        let read = |context: &mut Context<'_>| {
            context.will_unpack(path.metadata()?.len())?;
            Self::new(std::fs::read(path)?, context)
        };
        read(context).map_err(|error| error.in_file(path))
    }

    /// The copy counts towards the limits, since a model can have many made of the same bytes.
    pub(crate) fn copy_of(bytes: &[u8], context: &mut Context<'_>) -> Result<Self> {
        context.will_unpack(bytes.len() as u64)?;
        Self::new(bytes.to_vec(), context)
    }

    pub(crate) fn new(bytes: Vec<u8>, context: &mut Context<'_>) -> Result<Self> {
        let (size, capacity) = codec::size(&bytes)?;
        let count = texel_count(size);
        context.limits.check_texels(count)?;
        if count > capacity {
            let length = bytes.len();
            return Err(Error::truncated(format!("{count} texels are promised in {length} bytes")));
        }
        context.will_unpack(bake::bytes_of(size))?;
        Ok(Self { bytes, size })
    }

    pub(crate) fn decode(&self) -> Result<Picture> {
        let mut picture = Picture::blank(self.size)?;
        codec::decode(&self.bytes, &mut picture.texels)?;
        Ok(picture)
    }
}

impl Picture {
    fn blank(size: (u32, u32)) -> Result<Self> {
        let count = usize::try_from(texel_count(size)).unwrap_or(usize::MAX);
        // Where the system refuses, `vec!` would abort the process. The decoders take as much again.
        Vec::<[u8; 8]>::new().try_reserve_exact(count).map_err(|_| {
            let cause = format!("there is not enough memory for a texture of {count} texels");
            Error::new(ErrorKind::TooLarge, cause).with_remedy("make it smaller")
        })?;
        Ok(Self { size, texels: vec![[0; 4]; count] })
    }

    pub(crate) fn into_texture(self) -> Result<Texture> {
        Ok(Texture::new(self.size, self.texels)?)
    }
}

/// The textures of those keys for which `fetch` finds a sound picture; the others give warnings. They are
/// decoded on all threads. `locate` says where a key's picture lies, in an error.
pub(crate) fn load_all<K: Clone + Ord + Hash>(
    keys: &[K],
    mut fetch: impl FnMut(&K, &mut Context<'_>) -> Result<Encoded>,
    locate: impl Fn(&K, Error) -> Error,
    context: &mut Context<'_>,
) -> Result<HashMap<K, Texture>> {
    let mut keys = sorted_by(keys, K::cmp);
    keys.dedup();
    let mut files = Vec::new();
    for key in &keys {
        let file = fetch(key, context).map_err(|error| locate(key, error));
        files.push(context.unless_faulty(file)?);
    }
    let outcomes = threads::map(files, |file| file.map(|file| file.decode()?.into_texture()));
    let mut textures = HashMap::new();
    for (key, outcome) in keys.iter().zip(outcomes) {
        let outcome = outcome.transpose().map_err(|error| locate(key, error));
        if let Some(Some(texture)) = context.unless_faulty(outcome)? {
            textures.insert(key.clone(), texture);
        }
    }
    Ok(textures)
}

/// The texture coordinates of a point that a file counts from a picture's bottom, as all but glTF do.
#[inline]
pub(crate) fn from_bottom(across: f64, up: f64) -> Vec2 {
    Vec2::new(across as f32, (1.0 - up) as f32)
}

fn texel_count((width, height): (u32, u32)) -> u64 {
    u64::from(width) * u64::from(height)
}
