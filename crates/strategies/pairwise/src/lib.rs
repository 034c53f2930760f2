#![doc = include_str!("../README.md")]

mod budget;
mod case;
mod cover;
mod edges;
mod far_sides;
mod index;
mod outline;
mod relief;
mod round;
mod sheets;
mod stage;
mod trial;

pub use stage::Pairwise;
