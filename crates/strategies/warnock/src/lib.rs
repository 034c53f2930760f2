#![doc = include_str!("../README.md")]

mod area;
mod candidate;
mod subdivision;
mod warnock;

pub use hither_clip as clip;
pub use hither_raster as raster;
pub use hither_stage as stage;
pub use warnock::Warnock;
