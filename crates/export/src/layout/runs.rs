//! Joins the strokes that a pen can draw without lifting.

use hither_stage::Stroke;
use hither_stage::geometry::glam::DVec2;

use super::{Object, Path, Placement};

/// Strokes, of which each starts where the one before it ends.
pub(super) struct Run<'d> {
    /// On the page. There are at least two, and neighbours differ.
    pub(super) points: Vec<DVec2>,
    /// The index of each stroke's first point, and its object.
    strokes: Vec<(usize, Object<'d>)>,
}

/// A closed stroke stays a run of its own, because cutters and CAD tools take only a closed path for
/// a contour. A stroke of no length draws nothing.
pub(super) fn join<'s, 'd: 's>(
    strokes: impl Iterator<Item = &'s Stroke<'d>>,
    placement: &Placement,
) -> Vec<Run<'d>> {
    let mut runs: Vec<Run<'d>> = Vec::new();
    let mut open_end = None;
    for stroke in strokes {
        let mut points: Vec<_> = stroke.points().iter().map(|&it| placement.place(it)).collect();
        points.dedup();
        let [start, .., end] = points[..] else { continue };
        let (object, is_open) = ((stroke.object(), stroke.object_name()), !is_closed(&points));
        match runs.last_mut() {
            Some(run) if is_open && open_end == Some(start) => {
                run.strokes.push((run.points.len() - 1, object));
                run.points.extend(&points[1..]);
            }
            _ => runs.push(Run { points, strokes: vec![(0, object)] }),
        }
        open_end = is_open.then_some(end);
    }
    runs
}

fn is_closed(points: &[DVec2]) -> bool {
    matches!(points, [first, _, _, .., last] if first == last)
}

impl<'d> Run<'d> {
    pub(super) fn objects(&self) -> Vec<Object<'d>> {
        let mut objects: Vec<_> = self.strokes.iter().map(|&(_, object)| object).collect();
        objects.sort_unstable();
        objects.dedup();
        objects
    }

    pub(super) fn starts_a_stroke(&self, point: usize) -> bool {
        self.strokes.binary_search_by_key(&point, |&(first, _)| first).is_ok()
    }

    pub(super) fn into_path(self) -> Path {
        let (is_closed, mut points) = (is_closed(&self.points), self.points);
        if is_closed {
            points.pop();
        }
        Path { points, is_closed }
    }
}
