#![doc = include_str!("../README.md")]

mod back_edges;
mod box_tree;
mod divide;
mod edges;
mod error;
mod find;
mod ink;
mod join;
mod keep;
mod model;
mod occluders;
mod oriented;
mod overlap;
mod remainder;
mod sample;
mod style;
mod tolerance;

pub use back_edges::HideBackEdges;
pub use divide::Covers;
pub use edges::{Edge, Edges, kind};
pub use error::Error;
pub use find::FindEdges;
pub use hither_stage as stage;
pub use ink::Ink;
pub use join::Join;
pub use occluders::{Contour, Contours, Occluder, Occluders};
pub use remainder::Remainder;
pub use style::{HiddenLines, LineStyle};
