//! Decides which vertices are one point.
//!
//! No one distance serves a scene: what is noise on a runway is a whole feature of a screw that lies on
//! it. So each vertex has its own [`Accuracy`], which depends only on the surface that it belongs to and on
//! the numbers that describe that, and [`first_within_reach`] welds points that each have their own reach.

mod accuracy;
mod exact;
mod near;
mod number_format;

pub use self::accuracy::Accuracy;
pub(crate) use self::exact::first_at_each_place;
pub use self::near::first_within_reach;
