#![doc = include_str!("../README.md")]
#![cfg_attr(not(feature = "png"), allow(dead_code, reason = "it is shared with the previews"))]

pub mod cameras;
pub mod dxf;
mod error;
pub mod exr;
mod file_map;
pub mod json;
mod layout;
mod notation;
pub mod npy;
mod page;
pub mod pdf;
pub mod ply;
#[cfg(feature = "png")]
pub mod png;
#[cfg(feature = "png")]
mod preview;
mod rows;
mod save;
mod scale;
#[cfg(feature = "png")]
mod sheet;
pub mod svg;
pub mod text;
mod unfinished;

pub use error::Error;
pub use file_map::FileMap;
pub use hither_stage as stage;
pub use page::Page;
pub use rows::{RowFile, RowFormat, RowWriter};
pub use save::save;
pub use scale::Scale;
#[cfg(feature = "png")]
pub use sheet::Sheet;
pub use unfinished::{Discarded, discard_unfinished};
