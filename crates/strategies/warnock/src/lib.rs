#![doc = include_str!("../README.md")]

mod area;
mod candidate;
mod stage;
mod subdivision;

pub use stage::Warnock;
