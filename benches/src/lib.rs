#![doc = include_str!("../README.md")]

pub mod clipping;
mod contender;
pub mod drawing;
mod error;
pub mod loading;
mod measurement;
mod memory;
pub mod occlusion;
mod peers;
mod renderer;
pub mod shading;

pub use contender::Contender;
pub use error::Error;
pub use measurement::Measurement;
pub use peers::{FlatScene, Peer};
pub use renderer::Renderer;
