//! Chooses the plane that divides a cell.
//!
//! Fuchs, Abram and Grant (1983) try a few faces' planes and take the one that splits least. That
//! alone makes a list of a convex model, in quadratic time, since each face has all the others
//! behind it. So planes that hold no face compete too: those that stand upright on an edge, which
//! follow the mesh, and those across the axes, which halve it.

use hither_stage::geometry::Plane;
use hither_stage::geometry::glam::DVec3;

use super::{Contents, Divider, Face, span};

/// How many faces offer their planes.
const CANDIDATES: usize = 12;

/// How many faces each plane is tried on.
const WITNESSES: usize = 192;

/// Taking this many faces past a node is as bad as one split. So a plane that splits nothing but
/// sets only one face aside wins in a small cell, and loses in a large one.
const STEPS_PER_SPLIT: f64 = 128.0;

pub(super) fn choose(cell: Contents) -> Divider {
    let own_plane = |face: &Face| face.divider(face.plane);
    let first = own_plane(&cell.faces[0]);
    if cell.faces.len() == 1 {
        return first;
    }
    let witnesses: Vec<_> = cell.sample(WITNESSES).map(|it| (it, cell.outline(it))).collect();
    let candidates = cell.sample(CANDIDATES);
    let on_edges = candidates.clone().flat_map(|face| {
        planes_on_edges(cell.outline(face), face.plane.normal()).map(|plane| face.divider(plane))
    });
    let across_axes = DVec3::AXES.into_iter().filter_map(|axis| median_plane(&witnesses, axis));
    let mut best = (f64::INFINITY, first);
    for divider in candidates.map(own_plane).chain(on_edges).chain(across_axes) {
        if let Some(cost) = cost_below(best.0, &divider, &witnesses) {
            best = (cost, divider);
        }
    }
    best.1
}

fn planes_on_edges(outline: &[DVec3], normal: DVec3) -> impl Iterator<Item = Plane> {
    let edges = outline.iter().zip(outline.iter().cycle().skip(1));
    edges.filter_map(move |(&from, &to)| Plane::new(from, (to - from).cross(normal)))
}

/// It passes through a vertex, and so between the faces of a mesh that follows the axes.
fn median_plane(witnesses: &[(&Face, &[DVec3])], axis: DVec3) -> Option<Divider> {
    let mut starts: Vec<_> = witnesses.iter().map(|(_, outline)| span(outline, axis).0).collect();
    let (_, median, _) = starts.select_nth_unstable_by(witnesses.len() / 2, f64::total_cmp);
    let error =
        witnesses.iter().map(|(face, _)| face.errors.of_plane).fold(f64::INFINITY, f64::min);
    Some(Divider { plane: Plane::new(axis * *median, axis)?, error })
}

/// The harm that a plane does for each face by which its fuller side is short of the cell; `None`
/// unless that is less than `limit`.
fn cost_below(limit: f64, divider: &Divider, witnesses: &[(&Face, &[DVec3])]) -> Option<f64> {
    let plane = &divider.plane;
    let (count, offset) = (witnesses.len() as f64, plane.coefficients().w);
    let (mut in_front, mut behind, mut harm) = (0.0, 0.0, count / STEPS_PER_SPLIT);
    for (face, outline) in witnesses.iter().filter(|(face, _)| face.plane != *plane) {
        let (low, high) = span(outline, plane.normal());
        let tolerance = face.errors.tolerance(divider.error);
        let (reaches_front, reaches_back) = (high + offset > tolerance, low + offset < -tolerance);
        in_front += f64::from(reaches_front);
        behind += f64::from(reaches_back);
        harm += f64::from(reaches_front && reaches_back);
        if harm >= limit * (count - f64::max(in_front, behind)) {
            return None;
        }
    }
    let cost = harm / (count - f64::max(in_front, behind));
    (cost < limit).then_some(cost)
}
