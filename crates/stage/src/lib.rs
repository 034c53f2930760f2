#![doc = include_str!("../README.md")]

mod clusters;
mod drawing;
mod error;
mod fragment;
mod frame;
mod image;
pub mod kind;
mod lines;
mod ordered;
mod pixel_buffer;
mod pixels;
mod polygons;
mod regions;
mod scan;
mod stage;
mod stats;
mod ties;

pub use bumpalo;
pub use clusters::{Candidate, Clusters};
pub use drawing::{Drawing, Face, Stroke};
pub use error::Error;
pub use fragment::Fragment;
pub use frame::{Frame, VectorWidth};
pub use hither_geometry as geometry;
pub use image::Image;
pub use kind::{Data, Kind};
pub use lines::{Cover, Line, LineKind, Lines};
pub use ordered::{HalfPlane, Ordered, Piece};
pub use pixel_buffer::PixelBuffer;
pub use pixels::Pixels;
pub use polygons::{DepthPlane, Polygon, Polygons};
pub use regions::{Patch, Regions};
pub use scan::{DepthMap, DepthMeasure, NormalSpace, Scan, ScanPoint, ScanRows, Visible};
pub use stage::{BoxedStage, Then, VisibilityStage};
pub use stats::Stats;
pub use ties::Ties;
