#![doc = include_str!("../README.md")]

pub mod adjacency;
mod bits;
mod buckets;
mod disjoint_sets;
mod extremes;
mod stopwatch;
pub mod threads;

pub use bits::Bits;
pub use buckets::Buckets;
pub use disjoint_sets::DisjointSets;
pub use extremes::{greater, lesser};
pub use stopwatch::Stopwatch;
