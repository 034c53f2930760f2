#![doc = include_str!("../README.md")]

mod area;
mod budget;
mod clipper;
mod depth;
mod rounding;
mod sorting;
mod weiler_atherton;
mod window;

pub use hither_clip as clip;
pub use hither_raster as raster;
pub use hither_stage as stage;
pub use weiler_atherton::WeilerAtherton;
