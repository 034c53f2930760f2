#![doc = include_str!("../README.md")]

mod cameras;
mod colour;
mod context;
mod detect;
mod error;
mod faces;
mod format;
mod gltf;
mod hierarchy;
mod importer;
mod input;
mod limits;
mod model;
mod obj;
mod off;
mod picture;
mod ply;
mod references;
mod stl;
mod subset;
mod text;
mod three_mf;
mod warning;

pub use cameras::load_cameras;
pub use error::{Error, ErrorKind, Location};
pub use format::Format;
pub use importer::{Importer, load};
pub use limits::Limits;
pub use model::Model;
pub use warning::Warning;
