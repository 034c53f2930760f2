#![doc = include_str!("../README.md")]

mod appel;
mod carry;
mod changes;
mod seed;

pub use appel::Appel;
pub use hither_lines as lines;
pub use hither_stage as stage;
