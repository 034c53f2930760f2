#![doc = include_str!("../README.md")]
#![cfg_attr(
    not(all(
        feature = "3mf",
        feature = "cameras",
        feature = "draco",
        feature = "meshopt",
        feature = "obj",
        feature = "off",
        feature = "ply",
        feature = "stl",
        feature = "textures"
    )),
    allow(unused, reason = "the readers share much, and some are left out")
)]

#[cfg(feature = "cameras")]
mod cameras;
mod colour;
mod context;
mod detect;
mod error;
mod faces;
mod format;
#[cfg(feature = "gltf")]
mod gltf;
mod hierarchy;
mod importer;
mod input;
mod limits;
#[cfg(feature = "meshopt")]
mod meshopt;
mod model;
#[cfg(feature = "obj")]
mod obj;
mod off;
mod order;
mod picture;
#[cfg(feature = "ply")]
mod ply;
mod references;
#[cfg(any(feature = "cameras", feature = "gltf"))]
mod schema;
mod stl;
mod subset;
mod text;
#[cfg(feature = "3mf")]
mod three_mf;
mod warning;

#[cfg(feature = "cameras")]
pub use cameras::{CameraSet, load_cameras, load_cameras_bytes};
pub use error::{Error, ErrorKind, Location};
pub use format::Format;
pub use hither_geometry as geometry;
pub use importer::{Importer, load};
pub use limits::{Limit, Limits};
pub use model::{Model, StoredCamera};
pub use warning::Warning;
