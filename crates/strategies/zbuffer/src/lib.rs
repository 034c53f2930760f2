#![doc = include_str!("../README.md")]

mod canvas;
mod draw_order;
mod format;
mod in_order;
mod pieces;
mod state;
mod tile;
mod tiled;
mod tiling;

pub use draw_order::DrawOrder;
pub use format::DepthFormat;
pub use hither_clip as clip;
pub use hither_raster as raster;
pub use hither_stage as stage;
pub use in_order::InOrderZBuffer;
pub use state::{DepthState, DepthTest};
pub use tiled::ZBuffer;
