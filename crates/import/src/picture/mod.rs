//! The pictures that textures are made of.
//!
//! A few kilobytes can unpack to gigabytes. So all of a model's pictures are first held against the limits
//! by their headers, and only then decoded.

#[cfg(feature = "textures")]
mod codec;

/// In place of the decoders.
#[cfg(not(feature = "textures"))]
mod codec {
    use crate::error::{Error, Result};

    pub(super) fn size(_: &[u8]) -> Result<(u32, u32)> {
        Err(Error::left_out("textures"))
    }

    pub(super) fn decode(bytes: &[u8], _: &mut [[u8; 4]]) -> Result<()> {
        size(bytes).map(drop)
    }
}

use std::path::Path;

use hither_geometry::Texture;

use crate::context::Context;
use crate::error::{Error, ErrorKind, Result};

/// Deflate packs at most 1,032 bytes into one, and each may hold eight texels. JPEG packs fewer.
const MOST_TEXELS_IN_A_BYTE: u64 = 1032 * 8;

/// A texel, and its share of the smaller copies.
const BYTES_PER_TEXEL: u64 = 6;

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

impl Encoded {
    pub(crate) fn read(path: &Path, context: &mut Context<'_>) -> Result<Self> {
        let read = |context: &mut Context<'_>| {
            context.will_unpack(path.metadata()?.len())?;
            Self::new(std::fs::read(path)?, context)
        };
        read(context).map_err(|error| error.in_file(path))
    }

    pub(crate) fn new(bytes: Vec<u8>, context: &mut Context<'_>) -> Result<Self> {
        let size = codec::size(&bytes)?;
        let (count, length) = (u64::from(size.0) * u64::from(size.1), bytes.len() as u64);
        context.limits.check_texels(count)?;
        if count > length * MOST_TEXELS_IN_A_BYTE {
            return Err(Error::truncated(format!("{count} texels are promised in {length} bytes")));
        }
        context.will_unpack(count * BYTES_PER_TEXEL)?;
        Ok(Self { bytes, size })
    }

    pub(crate) fn decode(&self) -> Result<Picture> {
        let count = self.size.0 as usize * self.size.1 as usize;
        // Where the system refuses, `vec!` would abort the process. The decoders take as much again.
        Vec::<[u8; 8]>::new().try_reserve_exact(count).map_err(|_| {
            let cause = format!("there is not enough memory for a texture of {count} texels");
            Error::new(ErrorKind::TooLarge, cause).with_remedy("make it smaller")
        })?;
        let mut texels = vec![[0; 4]; count];
        codec::decode(&self.bytes, &mut texels)?;
        Ok(Picture { size: self.size, texels })
    }
}

impl Picture {
    pub(crate) fn into_texture(self) -> Result<Texture> {
        Ok(Texture::new(self.size, self.texels)?)
    }
}
