//! Chooses the edges to draw in one view.

use hither_stage::geometry::Plane;
use hither_stage::geometry::adjacency::HalfEdge;
use hither_stage::geometry::glam::DVec3;
use hither_stage::geometry::threads::prelude::*;
use hither_stage::{Line, LineKind};

use super::{Facing, View};
use crate::box_tree::PARALLEL_ITEMS;
use crate::model::{Bend, Intersection, Model, Seam, Wing, crossing};

/// A section is drawn this many tolerances inside its plane, lest rounding put it outside.
const INSET: f64 = 1e-3;

/// An edge in the surface's coordinates.
struct Chosen {
    ends: [DVec3; 2],
    kind: LineKind,
    /// One that shows its front, if it has any.
    face: usize,
}

/// The lines, and for each whether it is on a face that shows its front.
pub(super) fn worth_drawing(
    model: &Model,
    view: &View,
    facing: &[Facing],
) -> (Vec<Line>, Vec<bool>) {
    let surface = &model.surface;
    let cuts_surface = |plane: &Plane| plane.distances_of_box(&surface.bounds).contains(&0.0);
    let planes: Vec<_> = view.sections().filter(cuts_surface).collect();

    // Each batch is a stretch of the faces, and as much of the seams and of the intersections.
    let batches = facing.len().div_ceil(PARALLEL_ITEMS);
    let in_batch = |batch: usize| {
        let share = |count: usize| count * batch / batches..count * (batch + 1) / batches;
        let (mut lines, mut is_on_front) = (Vec::new(), Vec::new());
        let mut add = |chosen: Option<Chosen>| {
            let Chosen { ends, kind, face } = chosen?;
            lines.push(Line::new(kind, surface.faces[face].triangle, view.segment(ends)?));
            is_on_front.push(facing[face] == Facing::Front);
            Some(())
        };
        let remaining = share(facing.len()).filter(|&it| facing[it] != Facing::Culled);
        for face in remaining.clone().filter(|&it| !is_inland(model, facing, it)) {
            for_each_edge_of(model, facing, face, |edge| _ = add(edge));
        }
        for plane in &planes {
            remaining.clone().for_each(|face| _ = add(section(model, plane, face)));
        }
        for seam in share(model.bends.seams.len()) {
            let Seam { ends, bend, .. } = model.bends.seams[seam];
            add(edge(model, facing, ends, bend, model.bends.wings(seam)));
        }
        for index in share(model.intersections.len()) {
            add(intersection(facing, &model.intersections[index]));
        }
        (lines, is_on_front)
    };
    let batches: Vec<_> = (0..batches).into_par_iter().with_max_len(2).map(in_batch).collect();
    let (lines, is_on_front): (Vec<_>, Vec<_>) = batches.into_iter().unzip();
    (lines.concat(), is_on_front.concat())
}

/// Whether the surface goes on smoothly all round a face and shows the same side, as it does round most.
#[inline(always)]
fn is_inland(model: &Model, facing: &[Facing], face: usize) -> bool {
    let is_alike = |other: usize| facing[other] == facing[face];
    model.bends.of_faces[face] == [Bend::Smooth; 3]
        && model
            .twins
            .ordinary_neighbours(face)
            .is_some_and(|[a, b, c]| is_alike(a) & is_alike(b) & is_alike(c))
}

/// Of the two faces on an edge, the first that is not culled offers it.
#[inline]
fn for_each_edge_of(
    model: &Model,
    facing: &[Facing],
    face: usize,
    mut offer: impl FnMut(Option<Chosen>),
) {
    let sides = model.twins.of_face(face).into_iter().zip(model.bends.of_faces[face]);
    for (own, (twin, bend)) in HalfEdge::of_face(face).into_iter().zip(sides) {
        let Some(twin) = twin else { continue };
        let other = twin.face();
        let goes_on = (bend == Bend::Smooth) & twin.is_opposite() & (facing[other] == facing[face]);
        if !goes_on && bend != Bend::Loose && (face < other || facing[other] == Facing::Culled) {
            let [from, to, _] = model.surface.round(own);
            offer(edge(model, facing, [from, to], bend, &Wing::pair(face, twin)));
        }
    }
}

#[inline]
fn edge(
    model: &Model,
    facing: &[Facing],
    ends: [u32; 2],
    bend: Bend,
    wings: &[Wing],
) -> Option<Chosen> {
    // Winding does not matter, only on which sides of the edge the image has a face.
    let (mut has_left, mut has_right) = (false, false);
    for wing in wings {
        let shown = facing[wing.face()];
        let (is_front, is_back) = (shown == Facing::Front, shown == Facing::Back);
        has_left |= if wing.runs_forwards() { is_front } else { is_back };
        has_right |= if wing.runs_forwards() { is_back } else { is_front };
    }
    let kind = match bend {
        Bend::Drawn(kind) if kind == LineKind::Border || has_left == has_right => kind,
        _ => (has_left != has_right).then_some(LineKind::Silhouette)?,
    };
    let face = most_visible(facing, wings.iter().map(|it| it.face()))?;
    Some(Chosen { ends: ends.map(|it| model.surface.point(it)), kind, face })
}

fn intersection(facing: &[Facing], intersection: &Intersection) -> Option<Chosen> {
    let faces = intersection.faces.map(|it| it as usize);
    let has_both = faces.iter().all(|&it| facing[it] != Facing::Culled);
    let face = most_visible(facing, faces.into_iter()).filter(|_| has_both)?;
    Some(Chosen { ends: intersection.ends, kind: LineKind::Intersection, face })
}

fn section(model: &Model, plane: &Plane, face: usize) -> Option<Chosen> {
    let corners = model.surface.corners(face);
    let heights = corners.map(|it| plane.distance(it) - INSET * model.surface.tolerance);
    Some(Chosen { ends: crossing(corners, heights)?, kind: LineKind::Section, face })
}

fn most_visible(facing: &[Facing], faces: impl Iterator<Item = usize>) -> Option<usize> {
    let remaining = faces.filter(|&it| facing[it] != Facing::Culled);
    remaining.min_by_key(|&it| facing[it] != Facing::Front)
}
