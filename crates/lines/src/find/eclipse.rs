//! Drops the edges that lie exactly behind others.
//!
//! Whatever hides the nearer one hides the farther, so that could add no ink. Seen from the side, a
//! plate with n holes has √n edges behind each that matters, and each of those passes √n faces.

use std::ops::ControlFlow;

use hither_stage::Line;
use hither_stage::geometry::glam::DVec2;

use super::Facing;
use crate::Remainder;
use crate::overlap::{Grid, Ruler, in_image};

/// Edges coincide in numbers only where the view is aligned with the model. It is taken to be so if
/// one face in this many is edge-on. Otherwise the search would cost more than it saves.
const ALIGNED: usize = 16;

/// An edge stays if this many others have not covered it. That keeps the time linear.
const MOST_TRIES: usize = 64;

pub(super) fn is_likely(facing: &[Facing]) -> bool {
    facing.iter().filter(|&&it| it == Facing::EdgeOn).count() * ALIGNED > facing.len()
}

/// For each line, whether some of it is not behind others.
pub(super) fn survivors(lines: &[Line]) -> Vec<bool> {
    let least = lines.iter().map(nearest).fold(f64::MAX, f64::min);
    let has_length =
        |it: &(&Line, usize)| in_image(it.0)[0].distance(in_image(it.0)[1]) > it.0.tolerance();
    // The bits of a float that is not negative are in the order of its size.
    let keyed = lines
        .iter()
        .zip(0..)
        .filter(has_length)
        .map(|(it, index)| ((nearest(it) - least).abs().to_bits(), index));
    let mut order: Vec<_> = keyed.collect();
    order.sort_by_key(|it| it.0);

    let mut grid = Grid::suiting(order.iter().map(|it| &lines[it.1]), 1.0);
    let mut survives = vec![false; lines.len()];
    for (_, index) in order {
        let line = &lines[index];
        let (ruler, mut bare, mut tries) = (Ruler::new(in_image(line)), Remainder::whole(), 0);
        grid.search(line, |other| {
            let is_in_front = |share: f64| {
                let point = line.ends()[0].lerp(line.ends()[1], share);
                depth_at(&lines[other], point.truncate()) <= point.z
            };
            let tolerance = line.tolerance().max(lines[other].tolerance());
            let shared = ruler.shared_with(in_image(&lines[other]), tolerance);
            if let Some(shared) = shared.filter(|it| is_in_front(it.start) && is_in_front(it.end)) {
                bare.remove(shared);
            }
            tries += 1;
            let is_done = bare.is_empty() || tries == MOST_TRIES;
            if is_done { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        if bare.stretches().iter().any(|it| ruler.length_of(it) > line.tolerance()) {
            survives[index] = true;
            grid.insert_searched(index);
        }
    }
    survives
}

fn nearest(line: &Line) -> f64 {
    line.ends()[0].z.min(line.ends()[1].z)
}

/// The screen depth of a line where it passes a position in the image.
fn depth_at(line: &Line, position: DVec2) -> f64 {
    let [from, to] = line.ends();
    let along = (to - from).truncate();
    from.z + (to.z - from.z) * along.dot(position - from.truncate()) / along.length_squared()
}
