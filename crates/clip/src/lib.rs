#![doc = include_str!("../README.md")]

mod assembly;
mod convex;
mod error;
pub mod line;
mod outcode;
mod point;
mod region;
mod rings;
mod shape;
mod snap_rounding;
mod stages;
pub mod sutherland_hodgman;
mod sweep;
mod vatti;
mod vertex;
mod view_clipper;
mod weiler_atherton;

mod sealed {
    /// Keeps a trait to this crate's types, so that it can grow.
    pub trait Sealed {}
}

pub use convex::{
    AxisAligned, Bounds, Convex, ConvexPolygon, ConvexPolyhedron, Cuboid, ViewVolume, Window,
};
pub use error::Error;
pub use hither_stage as stage;
pub use hither_stage::geometry::{self, glam};
pub use line::LineClipper;
pub use outcode::Outcode;
pub use point::Point;
pub use region::{Region, Run};
pub use rings::{AsRings, rings_of};
pub use shape::{FillRule, Operation, Shape};
pub use stages::{ClipAndProject, ClipToPlanes, ClipToWindow, Clippable};
pub use vatti::Vatti;
pub use vertex::{Interpolate, Vertex};
pub use view_clipper::{Outcodes, ScreenPolygon, ViewClipper};
pub use weiler_atherton::WeilerAtherton;
