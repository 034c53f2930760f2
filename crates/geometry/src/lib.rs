#![doc = include_str!("../README.md")]

mod aabb;
// Public only for Hither's own crates, and outside the stable API.
#[doc(hidden)]
pub mod adjacency;
mod attribute;
mod barycentrics;
mod buckets;
mod camera;
pub mod cluster;
mod coincidence;
mod disjoint_sets;
mod error;
mod finish;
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
pub mod srgb;
mod texture;
// Public only for Hither's own crates, and outside the stable API.
#[doc(hidden)]
pub mod threads;
mod triangle;
pub mod weld;

pub use aabb::Aabb;
pub use attribute::Attribute;
pub use barycentrics::Barycentrics;
pub use camera::{Camera, CameraError, Framing, Lens, Projection, View};
pub use coincidence::Flush;
pub use error::Error;
pub use glam;
pub use instance::{Instance, Placement, SceneTriangle};
pub use material::{Alpha, Gloss, Material, Sides};
pub use mesh::Mesh;
pub use plane::Plane;
pub use scene::{MaterialId, MeshId, ObjectId, Scene, UpAxis};
pub use sphere::Sphere;
pub use texture::{Magnify, Texture, Wrap};
pub use triangle::Triangle;

// Public only for Hither's own crates, and outside the stable API.
#[doc(hidden)]
pub use self::{
    buckets::Buckets,
    disjoint_sets::DisjointSets,
    finish::Finish,
    polygon_tree::{PolygonTree, Search},
};
