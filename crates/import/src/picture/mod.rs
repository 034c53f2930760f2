//! The pictures that textures are made of.

#[cfg(feature = "textures")]
mod decode;

use std::path::Path;

use hither_geometry::Texture;

use crate::context::Context;
use crate::error::Result;

pub(crate) struct Picture {
    size: (u32, u32),
    /// Red, green and blue in sRGB, and alpha.
    pub(crate) texels: Vec<[u8; 4]>,
}

impl Picture {
    pub(crate) fn read(path: &Path, context: &mut Context<'_>) -> Result<Self> {
        let read = |context: &mut Context<'_>| {
            context.will_unpack(path.metadata()?.len())?;
            Self::decode(&std::fs::read(path)?, context)
        };
        read(context).map_err(|error| error.in_file(path))
    }

    #[cfg(not(feature = "textures"))]
    pub(crate) fn decode(_: &[u8], _: &mut Context<'_>) -> Result<Self> {
        Err(crate::Error::left_out("textures"))
    }

    pub(crate) fn into_texture(self) -> Result<Texture> {
        Ok(Texture::new(self.size, self.texels)?)
    }
}
