#![doc = include_str!("../README.md")]

mod aabb;
mod attribute;
mod barycentrics;
mod box_tree;
mod camera;
pub mod cluster;
mod coincidence;
mod derived;
mod error;
mod finish;
mod instance;
mod material;
mod mesh;
mod plane;
pub mod polygon;
pub mod predicates;
mod scene;
mod shells;
mod sphere;
pub mod srgb;
mod texture;
mod triangle;
pub mod weld;

pub use aabb::Aabb;
pub use attribute::Attribute;
pub use barycentrics::Barycentrics;
pub use box_tree::BoxTree;
pub use camera::{
    Camera, CameraError, CameraForm, ClipSpace, CurvedLens, Framing, Lens, LensModel, NamedCamera,
    Projection, View,
};
pub use coincidence::Flush;
pub use error::Error;
pub use finish::Finish;
pub use glam;
pub use instance::{Instance, Placement, SceneTriangle};
pub use material::{Alpha, Gloss, Material, Sides};
pub use mesh::Mesh;
pub use plane::Plane;
pub use scene::{MaterialId, MeshId, ObjectId, Scene, UpAxis};
pub use sphere::Sphere;
pub use texture::{Magnify, Texture, Wrap};
pub use triangle::Triangle;
