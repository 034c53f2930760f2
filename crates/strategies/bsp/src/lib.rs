#![doc = include_str!("../README.md")]

mod build;
mod options;
mod pieces;
mod stage;
mod tree;

pub use options::{OverBudget, Partition, TreeOptions};
pub use stage::Bsp;
pub use tree::{Fragment, Tree};
