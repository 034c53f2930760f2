#![doc = include_str!("../README.md")]

mod depth_sort;
mod height_field;
mod plain;

pub use depth_sort::DepthSort;
pub use height_field::HeightField;
pub use hither_clip as clip;
pub use hither_raster as raster;
pub use hither_stage as stage;
pub use plain::{DepthKey, Painter};
