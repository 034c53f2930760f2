#![doc = include_str!("../README.md")]

mod carry;
mod changes;
mod seed;
mod stage;

pub use stage::Appel;
