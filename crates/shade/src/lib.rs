#![doc = include_str!("../README.md")]

mod bands;
mod blend;
mod canvas;
mod cropped;
mod fill;
mod lanes;
mod lighting;
mod multisample;
mod painter;
mod parts;
mod rig;
mod shade;
mod shadows;
mod smoothing;
mod spots;
mod surface;
mod view;

pub use fill::{Fill, FillStyle, Fillable};
pub use hither_raster as raster;
pub use hither_stage as stage;
pub use lighting::{Light, Lighting};
pub use multisample::{Multisample, Samples};
pub use shade::{Shade, Shading};
