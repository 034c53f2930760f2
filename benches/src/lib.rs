#![doc = include_str!("../README.md")]

#[doc(hidden)]
pub mod clipping;
mod contender;
#[doc(hidden)]
pub mod drawing;
mod error;
#[doc(hidden)]
pub mod loading;
mod measurement;
mod memory;
#[doc(hidden)]
pub mod occlusion;
mod peers;
mod renderer;
#[doc(hidden)]
pub mod shading;

pub use error::Error;
pub use measurement::Measurement;
pub use peers::Peer;
pub use renderer::Renderer;

#[doc(hidden)]
pub use self::{contender::Contender, peers::FlatScene};
