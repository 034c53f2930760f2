#![doc = include_str!("../README.md")]

mod budget;
mod case;
mod cover;
mod edges;
mod far_sides;
mod index;
mod outline;
mod pairwise;
mod relief;
mod round;
mod sheets;
mod trial;

pub use hither_clip as clip;
pub use hither_raster as raster;
pub use hither_stage as stage;
pub use pairwise::Pairwise;
