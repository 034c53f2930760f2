//! The outlines of the layers that the surface makes in the image.
//!
//! Every face counts as a layer, whichever side it shows. Where two faces lie on either side of an
//! edge, one layer goes on into the other. Every other edge of a face is a contour.

use std::ops::ControlFlow;

use hither_stage::geometry::glam::DVec3;
use hither_stage::geometry::predicates::Winding;
use hither_stage::geometry::threads::prelude::*;
use smallvec::SmallVec;

use super::{Occluders, Shown};
use crate::box_tree::{self, Bounds, BoxTree};
use crate::model::HalfEdge;

/// The contours of a view, with an index.
#[derive(Debug)]
pub struct Contours {
    contours: Vec<Contour>,
    tree: BoxTree,
}

/// An edge at which one or two layers end.
#[derive(Clone, Copy, Debug)]
pub struct Contour {
    ends: [DVec3; 2],
    layers: u32,
}

impl Contour {
    /// Its ends in screen space. With a point on its faces' side, they enclose a positive area.
    #[inline]
    pub fn ends(&self) -> [DVec3; 2] {
        self.ends
    }

    /// Two where the surface folds back, and otherwise one.
    #[inline]
    pub fn layers(&self) -> u32 {
        self.layers
    }
}

impl Contours {
    pub(super) fn of(occluders: &Occluders) -> Self {
        let faces = (0..occluders.faces.len()).into_par_iter().with_min_len(4096);
        let contours: Vec<_> = faces.flat_map_iter(|face| of_face(occluders, face)).collect();
        Self { tree: BoxTree::new(contours.len(), |it| Bounds::round(contours[it].ends)), contours }
    }

    /// Visits the contours that may cross a segment in the image, in front of it.
    #[inline]
    pub fn search(&self, [from, to]: [DVec3; 2], mut visit: impl FnMut(&Contour)) {
        let nearer = f64::MIN..=from.z.max(to.z);
        self.tree.search(box_tree::along([from.truncate(), to.truncate()], 0.0, nearer), |found| {
            visit(&self.contours[found]);
            ControlFlow::Continue(())
        });
    }
}

fn of_face(occluders: &Occluders, face: usize) -> SmallVec<[Contour; 3]> {
    if let Shown::Clipped(polygon) = occluders.faces[face] {
        // It has lost its neighbours. Where they go on, their contours cancel its own.
        let sides = occluders.fan(polygon).flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]);
        return sides.map(|ends| Contour { ends, layers: 1 }).collect();
    }
    // Its points, in the order that has the face on the positive side.
    let directed = |half_edge: HalfEdge| {
        let [from, to, _] = half_edge.corners(&occluders.model.surface);
        match occluders.faces[half_edge.face()] {
            Shown::Whole(Winding::Anticlockwise) => Some([from, to]),
            Shown::Whole(Winding::Clockwise) => Some([to, from]),
            _ => None,
        }
    };
    let contour = |own: HalfEdge| {
        let ends = directed(own)?;
        let twin = occluders.model.twins.get(own);
        let layers = match twin.and_then(directed) {
            None => 1,
            Some(other) if other == ends && Some(own) < twin => 2,
            Some(_) => return None,
        };
        Some(Contour { ends: ends.map(|it| occluders.points[it as usize]), layers })
    };
    HalfEdge::of_face(face).into_iter().filter_map(contour).collect()
}
