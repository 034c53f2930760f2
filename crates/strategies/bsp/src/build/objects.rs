//! Looks for a plane that passes between whole objects.
//!
//! The idea is from Schumacker, Brand, Gilliland and Sharp (1969), whose planes were placed by
//! hand. Here each object casts a shadow on a line, and a gap between the shadows gives a plane.

use hither_stage::geometry::Plane;
use hither_stage::geometry::glam::DVec3;

use super::{Contents, Divider, Face, span};

/// How many faces offer their normals as lines.
const NORMALS: usize = 12;

/// How many lines are tried between two objects before they count as inseparable.
const REFINEMENTS: usize = 32;

/// A plane that cuts no object of the cell, and has some on each side.
pub(super) fn separating_plane(cell: Contents) -> Option<Divider> {
    let objects: Vec<_> = cell.faces.chunk_by(|a, b| a.object == b.object).collect();
    let [first, .., last] = objects[..] else { return None };
    let all_errors = cell.faces.iter().map(|face| face.errors);
    let error = all_errors.clone().map(|errors| errors.of_plane).fold(f64::INFINITY, f64::min);
    let tolerance = all_errors.map(|errors| errors.tolerance(error)).fold(f64::INFINITY, f64::min);
    let gap_across = |direction| best_gap(cell, &objects, direction, tolerance);

    let normals = cell.sample(NORMALS).map(|face| face.plane.normal());
    let gaps = DVec3::AXES.into_iter().chain(normals).filter_map(gap_across);
    let most_even = gaps.max_by_key(|&(on_emptier_side, _)| on_emptier_side);
    let oblique = || gap_across(direction_between(cell, first, last)?);
    most_even.or_else(oblique).map(|(_, plane)| Divider { plane, error })
}

/// The plane across a unit direction that parts the objects most evenly, and how many of them are
/// on its emptier side. They may touch it.
fn best_gap(
    cell: Contents,
    objects: &[&[Face]],
    direction: DVec3,
    tolerance: f64,
) -> Option<(usize, Plane)> {
    let shadow = |faces: &&[Face]| {
        let spans = faces.iter().map(|face| span(cell.outline(face), direction));
        spans.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
    };
    let mut shadows: Vec<_> = objects.iter().filter_map(shadow).collect();
    shadows.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let mut reached = f64::NEG_INFINITY;
    let gaps = shadows.windows(2).zip(1..).filter_map(|(pair, passed)| {
        reached = reached.max(pair[0].1);
        let is_gap = reached <= pair[1].0 + tolerance;
        is_gap.then(|| (usize::min(passed, shadows.len() - passed), reached.midpoint(pair[1].0)))
    });
    let (on_emptier_side, place) = gaps.max_by_key(|&(on_emptier_side, _)| on_emptier_side)?;
    Some((on_emptier_side, Plane::new(direction * place, direction)?))
}

/// A unit direction along which all of `to` is beyond all of `from`, by Gilbert's iteration (1966):
/// it shortens a vector from the one's convex hull to the other's, until that separates them.
fn direction_between(cell: Contents, from: &[Face], to: &[Face]) -> Option<DVec3> {
    let extreme = |faces: &[Face], direction: DVec3| {
        let vertices = faces.iter().flat_map(|face| cell.outline(face)).copied();
        vertices.max_by(|a, b| a.dot(direction).total_cmp(&b.dot(direction)))
    };
    let mut link = *cell.outline(to.first()?).first()? - *cell.outline(from.first()?).first()?;
    for _ in 0..REFINEMENTS {
        let shortest_along_link = extreme(to, -link)? - extreme(from, link)?;
        if shortest_along_link.dot(link) > 0.0 {
            return link.try_normalize();
        }
        let step = shortest_along_link - link;
        link -= step * (link.dot(step) / step.length_squared());
    }
    None
}
