//! Other people's renderers, loaded at run time so that building needs none of them.

#![expect(unsafe_code, reason = "the peers are C libraries")]

mod embree;
mod library;
mod llvmpipe;
#[cfg(test)]
mod tests;

use self::embree::Quality;
pub(crate) use self::embree::{Embree, EmbreeCaster};
use self::llvmpipe::Llvmpipe;
use crate::Error;
use crate::contender::Contender;
use crate::flat_scene::FlatScene;

/// A renderer to compare with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Peer {
    /// Mesa's rasterizer, through OSMesa.
    Llvmpipe,
    /// Intel's ray tracer, with its default tree.
    Embree,
    /// The same with its best tree, which takes longer to build.
    EmbreeHigh,
}

impl Peer {
    /// All the peers.
    pub const ALL: [Self; 3] = [Self::Llvmpipe, Self::Embree, Self::EmbreeHigh];

    /// The name in tables and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Llvmpipe => "llvmpipe",
            Self::Embree => "embree",
            Self::EmbreeHigh => "embree-high",
        }
    }

    /// The name and version that the installed library reports.
    ///
    /// # Errors
    ///
    /// If it is [not installed](Error::NotInstalled), or does not start.
    pub fn version(self) -> Result<String, Error> {
        match self {
            Self::Llvmpipe => llvmpipe::version(),
            Self::Embree | Self::EmbreeHigh => embree::version(),
        }
    }

    /// Hands the peer a scene.
    pub(crate) fn start(self, scene: FlatScene) -> Result<Box<dyn Contender>, Error> {
        Ok(match self {
            Self::Llvmpipe => Box::new(Llvmpipe::new(scene)?),
            Self::Embree => Box::new(Embree::new(scene, Quality::Medium)?),
            Self::EmbreeHigh => Box::new(Embree::new(scene, Quality::High)?),
        })
    }
}

/// Makes `buffer` hold one value for each pixel, or fails where `Vec::resize` would abort.
fn fit_to_image<T: Clone + Default>(buffer: &mut Vec<T>, size: (u32, u32)) -> Result<(), Error> {
    let length = (size.0 as usize).saturating_mul(size.1 as usize);
    buffer.try_reserve_exact(length.saturating_sub(buffer.len()))?;
    buffer.resize(length, T::default());
    Ok(())
}
