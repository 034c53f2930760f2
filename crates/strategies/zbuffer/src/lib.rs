#![doc = include_str!("../README.md")]

mod draw_order;
mod format;
mod in_order;
mod pieces;
mod state;
mod tiled;
mod tiling;

pub use draw_order::DrawOrder;
pub use format::DepthFormat;
pub use in_order::InOrderZBuffer;
pub use state::{DepthState, DepthTest};
pub use tiled::ZBuffer;
