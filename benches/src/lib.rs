#![doc = include_str!("../README.md")]

#[cfg(feature = "peers")]
mod clipping;
mod command;
mod contender;
mod drawing;
mod error;
#[cfg(feature = "peers")]
mod flat_scene;
#[cfg(feature = "peers")]
mod loading;
mod measurement;
mod memory;
mod moving;
mod occlusion;
#[cfg(feature = "peers")]
mod peers;
mod rays;
mod renderer;
mod shading;
mod timing;

pub use command::{main, run};
pub use error::Error;
pub use measurement::Measurement;
#[cfg(feature = "peers")]
pub use peers::Peer;
pub use renderer::Renderer;
