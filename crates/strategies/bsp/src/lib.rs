#![doc = include_str!("../README.md")]

mod bsp;
mod build;
mod options;
mod pieces;
mod tree;

pub use bsp::Bsp;
pub use hither_raster as raster;
pub use hither_stage as stage;
pub use options::{OverBudget, Partition, TreeOptions};
pub use tree::{Fragment, Tree};
