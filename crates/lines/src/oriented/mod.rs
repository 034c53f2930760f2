//! Trees whose bounds turn and taper with what they hold.
//!
//! The long faces of a cone, a fan, a tilted cylinder or a stack of plates have boxes that all overlap, so
//! that a [tree of boxes](crate::box_tree) visits most of them in every search. These trees part such faces.
//! They take several times as long to build and to search, so they are used only where a
//! [sample](crate::sample::exceeds) of the searches shows that boxes fail.

mod hierarchy;
mod hull;
mod hull_tree;
mod spindle;

pub(crate) use self::hierarchy::{Hierarchy, Member, longest_side};
pub(crate) use self::hull_tree::{Depths, HullTree};
pub(crate) use self::spindle::Spindle;
