#![doc = include_str!("../README.md")]

mod face;
mod stage;
mod volume;

pub use stage::Roberts;
