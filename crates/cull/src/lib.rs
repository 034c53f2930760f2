#![doc = include_str!("../README.md")]

mod face;
mod frustum;
mod frustum_cull;
mod occlusion;

pub use face::{CullMode, FaceCull, FaceTest};
pub use frustum::{Containment, Frustum};
pub use frustum_cull::{BoundingVolume, FrustumCull};
pub use hither_stage as stage;
pub use occlusion::{OcclusionBuffer, OcclusionCull};
