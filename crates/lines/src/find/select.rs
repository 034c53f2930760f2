//! Chooses the edges to draw in one view.

use hither_stage::geometry::Plane;
use hither_stage::geometry::glam::DVec3;
use hither_stage::geometry::threads::prelude::*;
use hither_stage::{Line, LineKind};

use super::{Facing, View};
use crate::model::{Intersection, Model, crossing};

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

    let bends = (0..model.bends.edges.len()).into_par_iter();
    let sections = planes.par_iter().flat_map(|plane| {
        let faces = (0..facing.len()).into_par_iter().filter(|&it| facing[it] != Facing::Culled);
        faces.filter_map(move |face| section(model, plane, face))
    });
    let chosen = (bends.filter_map(|edge| bend(model, facing, edge)))
        .chain(model.intersections.par_iter().filter_map(|it| intersection(facing, it)))
        .chain(sections);
    let lines = chosen.filter_map(|Chosen { ends, kind, face }| {
        let line = Line::new(kind, surface.faces[face].triangle, view.segment(ends)?);
        Some((line, facing[face] == Facing::Front))
    });
    lines.unzip()
}

#[inline]
fn bend(model: &Model, facing: &[Facing], edge: usize) -> Option<Chosen> {
    let (bend, wings) = (&model.bends.edges[edge], model.bends.wings(edge));
    // Winding does not matter, only on which sides of the edge the image has a face.
    let (mut has_left, mut has_right) = (false, false);
    for wing in wings {
        let shown = facing[wing.face()];
        let (is_front, is_back) = (shown == Facing::Front, shown == Facing::Back);
        has_left |= if wing.runs_forwards() { is_front } else { is_back };
        has_right |= if wing.runs_forwards() { is_back } else { is_front };
    }
    let is_silhouette = has_left != has_right && bend.kind != Some(LineKind::Border);
    let kind = if is_silhouette { LineKind::Silhouette } else { bend.kind? };
    let face = most_visible(facing, wings.iter().map(|it| it.face()))?;
    Some(Chosen { ends: bend.ends.map(|it| model.surface.point(it)), kind, face })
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
