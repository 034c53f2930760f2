#![doc = include_str!("../README.md")]

mod row;
mod segment;
mod spanning;
mod sweep;
mod tables;
mod zbuffer;

pub use spanning::Scanline;
pub use zbuffer::{Rows, ScanlineZBuffer};
