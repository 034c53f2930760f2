#![doc = include_str!("../README.md")]

mod beam;
mod bvh;
mod packet;
mod ray;
mod ray_cast;
mod single;
mod tree;
mod view;
mod walk;
mod watertight;

pub use bvh::Bvh;
pub use hither_stage as stage;
pub use ray::Ray;
pub use ray_cast::RayCast;
pub use single::Hit;
