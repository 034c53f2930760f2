//! Finds what lies in front of a piece, among many convex polygons or edges.
//!
//! Boxes are a poor index for what CAD programs export. Those of long, thin faces overlap where the
//! faces do not, those of a fan all hold its hub, and in a tilted stack every layer reaches the depths
//! of all the others. So this tree groups polygons by their direction as well as their place, and
//! bounds each group by a *prism*: a hexagon in the image, between two parallel planes that slope as
//! the group does. A search clips the piece to the hexagon, and compares depths only there.
//!
//! It enters first the group that promises to hide more. In a stack, that leads to the next layer,
//! which hides at once all that the others would shave off one by one.

mod build;
mod hull;
mod prism;
mod probe;
mod search;

use std::ops::Range;

use hither_stage::geometry::glam::DVec3;
use smallvec::SmallVec;

use self::prism::Prism;
pub(crate) use self::probe::{Buffers, Probe};
pub(crate) use self::search::{Scope, Wanted};
use crate::outline::Figure;

#[derive(Debug)]
pub(crate) struct Index {
    /// Those of a node follow each other.
    entries: Vec<Entry>,
    root: Node,
}

/// A convex polygon or an edge, in screen space.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    /// What a search gives for it.
    pub(crate) label: usize,
    pub(crate) vertices: SmallVec<[DVec3; 3]>,
    /// How far its depths may be from those of its vertices.
    pub(crate) blur: f64,
    /// The area that it can hide, with the help of its neighbours.
    pub(crate) weight: f64,
    /// Such entries are found last, when nothing else will do.
    pub(crate) is_far_side: bool,
}

impl Index {
    pub(crate) fn has_far_side(&self) -> bool {
        self.root.has_far_side
    }
}

impl Entry {
    pub(crate) fn of(label: usize, figure: &Figure) -> Self {
        let vertices = SmallVec::from_slice(figure.polygon.vertices());
        Self {
            label,
            vertices,
            blur: figure.blur,
            weight: figure.outline.area.abs(),
            is_far_side: figure.is_far_side,
        }
    }
}

#[derive(Debug)]
struct Node {
    prism: Prism,
    /// The greatest of its entries'.
    weight: f64,
    has_far_side: bool,
    content: Content,
}

#[derive(Debug)]
enum Content {
    Entries(Range<usize>),
    Halves(Box<[Node; 2]>),
}
