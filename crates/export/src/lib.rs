#![doc = include_str!("../README.md")]

pub mod dxf;
mod error;
pub mod exr;
pub mod json;
mod layout;
mod notation;
pub mod npy;
mod page;
pub mod pdf;
pub mod ply;
pub mod png;
mod preview;
mod save;
mod scale;
mod sheet;
pub mod svg;
pub mod text;

pub use error::Error;
pub use page::Page;
pub use save::save;
pub use scale::Scale;
pub use sheet::Sheet;
