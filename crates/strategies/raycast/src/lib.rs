#![doc = include_str!("../README.md")]

mod allowance;
mod batch;
mod bvh;
mod instances;
mod lens;
mod owners;
mod packet;
mod ray;
mod ray_cast;
mod remaining;
mod stream;
mod tree;
mod triangles;
mod watertight;

pub use bvh::Bvh;
pub use hither_stage as stage;
pub use ray::Ray;
pub use ray_cast::RayCast;
pub use stream::Hit;
