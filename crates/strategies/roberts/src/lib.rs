#![doc = include_str!("../README.md")]

mod face;
mod roberts;
mod volume;

pub use hither_lines as lines;
pub use hither_stage as stage;
pub use roberts::Roberts;
