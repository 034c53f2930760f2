#![doc = include_str!("../README.md")]

mod aabb;
mod attribute;
mod camera;
pub mod cluster;
mod error;
mod instance;
mod material;
mod mesh;
mod plane;
pub mod polygon;
mod polygon_tree;
pub mod predicates;
mod scene;
mod shells;
mod sphere;
mod triangle;
mod weld;

pub use aabb::Aabb;
pub use attribute::Attribute;
pub use camera::{Camera, CameraError, Framing, Lens, Projection, View};
pub use error::Error;
pub use glam;
pub use instance::{Instance, Placement, SceneTriangle};
pub use material::{Material, Sides};
pub use mesh::Mesh;
pub use plane::Plane;
pub use polygon_tree::{PolygonTree, Search};
pub use scene::{MaterialId, MeshId, ObjectId, Scene, UpAxis};
pub use sphere::Sphere;
pub use triangle::Triangle;
