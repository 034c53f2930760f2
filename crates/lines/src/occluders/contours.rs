//! The outlines of the layers that the surface makes in the image.
//!
//! Every face counts as a layer, whichever side it shows. Where two faces lie on either side of an
//! edge, one layer goes on into the other. Every other edge of a face is a contour.

use std::ops::ControlFlow;

use hither_kit::base::adjacency::{HalfEdge, Twin};
use hither_kit::simd::Level;
use hither_kit::threads;
use hither_stage::geometry::glam::DVec3;
use hither_stage::geometry::predicates::{self, Winding};
use smallvec::SmallVec;

use super::{Occluders, corridor, gather, is_crowded, needs_clipping};
use crate::Remainder;
use crate::box_tree::{Bounds, BoxTree, PARALLEL_ITEMS};
use crate::find::Facing;
use crate::oriented::{Depths, HullTree};

/// Building hulls takes about as long as to visit so many boxes for each contour, and searching them as so
/// many for each edge.
const HULLS_IN_BOXES: (usize, usize) = (64, 128);

/// The contours of a view, with an index.
#[derive(Debug)]
pub struct Contours {
    all: Vec<Contour>,
    tree: BoxTree,
    /// Where the boxes overlap too much, a tree to search in their place.
    hulls: Option<HullTree>,
    level: Level,
}

/// An edge at which one or two layers end.
#[derive(Clone, Copy, Debug)]
pub struct Contour {
    ends: [DVec3; 2],
    layers: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shown {
    Nothing,
    Whole(Winding),
    Clipped,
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
        let count = occluders.facing.len();
        let shown = threads::tabulate(count, PARALLEL_ITEMS, |face| shown(occluders, face));
        let contours = threads::gather(count, PARALLEL_ITEMS, |face, contours| {
            let goes_on = |others: [usize; 3]| others.iter().all(|&it| shown[it] == shown[face]);
            let is_inland = shown[face] != Shown::Clipped
                && occluders.model.twins.ordinary_neighbours(face).is_some_and(goes_on);
            if !is_inland {
                contours.extend(of_face(occluders, &shown, face));
            }
        });
        let tree = BoxTree::new(contours.len(), |it| Bounds::round(&contours[it].ends));
        let edges = occluders.edges;
        let budget = HULLS_IN_BOXES.0 * contours.len() + HULLS_IN_BOXES.1 * edges.lines.len();
        let hulls = is_crowded(&tree, edges, budget).then(|| {
            let corners = |it: usize| [0, 1, 1].map(|end| contours[it].ends[end]);
            HullTree::new(contours.len(), corners, &edges.view.projection)
        });
        Self { all: contours, tree, hulls, level: occluders.level }
    }

    /// Visits the contours that may cross a segment in the image, in front of it.
    #[inline]
    pub fn search(&self, ends: [DVec3; 2], mut visit: impl FnMut(&Contour)) {
        if let Some(hulls) = &self.hulls {
            return hulls.search(ends, Depths::Nearer, &mut Remainder::whole(), |members, _| {
                for member in members {
                    visit(&self.all[member.item as usize]);
                }
            });
        }
        let corridor = corridor(ends, Depths::Nearer);
        self.tree.along(self.level, &corridor, &mut |found| {
            for &it in found {
                visit(&self.all[it as usize]);
            }
            ControlFlow::Continue(())
        });
    }
}

#[inline]
fn winding([a, b, c]: [&DVec3; 3]) -> Winding {
    predicates::winding(a.truncate(), b.truncate(), c.truncate())
}

fn shown(occluders: &Occluders, face: usize) -> Shown {
    match gather(&occluders.points, occluders.model.surface.faces[face].corners) {
        _ if occluders.facing[face] == Facing::Culled => Shown::Nothing,
        corners if needs_clipping(corners) => Shown::Clipped,
        corners => Shown::Whole(winding(corners)),
    }
}

fn of_face(occluders: &Occluders, shown: &[Shown], face: usize) -> SmallVec<[Contour; 3]> {
    if shown[face] == Shown::Clipped {
        // It has lost its neighbours. Where they go on, their contours cancel its own.
        let sides =
            occluders.fan(face).filter_map(|corners @ [&a, &b, &c]| match winding(corners) {
                Winding::Anticlockwise => Some([[a, b], [b, c], [c, a]]),
                Winding::Clockwise => Some([[a, c], [c, b], [b, a]]),
                Winding::Collinear => None,
            });
        return sides.flatten().map(|ends| Contour { ends, layers: 1 }).collect();
    }
    // Its points, in the order that has the face on the positive side.
    let directed = |half_edge: HalfEdge| {
        let [from, to, _] = occluders.model.surface.round(half_edge);
        match shown[half_edge.face()] {
            Shown::Whole(Winding::Anticlockwise) => Some([from, to]),
            Shown::Whole(Winding::Clockwise) => Some([to, from]),
            _ => None,
        }
    };
    let contour = |(own, twin): (HalfEdge, Option<Twin>)| {
        let ends = directed(own)?;
        let twin = twin.map(Twin::half_edge);
        let layers = match twin.and_then(directed) {
            None => 1,
            Some(other) if other == ends && Some(own) < twin => 2,
            Some(_) => return None,
        };
        Some(Contour { ends: ends.map(|it| occluders.points[it as usize]), layers })
    };
    let twins = occluders.model.twins.of_face(face);
    HalfEdge::of_face(face).into_iter().zip(twins).filter_map(contour).collect()
}
