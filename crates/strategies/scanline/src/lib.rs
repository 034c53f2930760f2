#![doc = include_str!("../README.md")]

mod active;
mod crossings;
mod edge;
mod row;
mod segment;
mod spanning;
mod sweep;
mod tables;
mod zbuffer;

pub use hither_clip as clip;
pub use hither_raster as raster;
pub use hither_stage as stage;
pub use spanning::Scanline;
pub use zbuffer::{Rows, ScanlineZBuffer};
