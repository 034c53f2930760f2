#![doc = include_str!("../README.md")]

mod maps;
mod memory;
mod polygon_tree;
mod prefetch;
mod vectors;
mod work;

pub use fearless_simd as simd;
pub use hither_base::{self as base, threads};
pub use hither_stage as stage;
pub use maps::{Band, Maps};
pub use memory::{fit_to_image, unshared};
pub use polygon_tree::{PolygonSearch, PolygonTree};
pub use prefetch::prefetch;
pub use vectors::vector_level;
pub use work::Work;
