//! Decides which vertices are one point.
//!
//! [`exactly`] welds equal positions. For those that are only close, no one distance serves a scene: what is noise on a runway is a whole feature of a screw that lies on
//! it. So each vertex has its own [`Accuracy`], which depends only on the surface that it belongs to and on
//! the numbers that describe that, and [`first_within_reach`] welds points that each have their own reach.

mod accuracy;
mod exact;
mod near;
mod number_format;

pub use self::accuracy::Accuracy;
pub use self::exact::{Welder, exactly};
pub use self::near::first_within_reach;
use crate::Mesh;

/// For each of a mesh's vertices, the one that stands for all that are the same within their [`Accuracy`]. CAD
/// programs often write one point with different rounding errors, such as 0 and 10⁻¹⁷.
pub fn within_accuracy(mesh: &Mesh) -> Vec<u32> {
    let reaches: Vec<_> = Accuracy::of_vertices(mesh).iter().map(Accuracy::reach).collect();
    first_within_reach(mesh.positions(), &reaches)
}
