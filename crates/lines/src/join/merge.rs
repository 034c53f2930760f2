//! Draws no ink twice.
//!
//! The lines are laid down one by one, and each keeps only what is not yet inked. Since the ink
//! never overlaps, a line meets little of it however many others coincide there.

use std::cmp::Reverse;
use std::ops::ControlFlow;

use hither_stage::Line;
use hither_stage::geometry::threads::prelude::*;

use crate::Remainder;
use crate::overlap::{Grid, Ruler, in_image};

pub(super) fn without_doubles(lines: Vec<&Line>, tolerance: f64) -> Vec<Line> {
    let length = |line: &Line| in_image(line)[0].distance(in_image(line)[1]);
    let mut lines: Vec<_> = (lines.into_iter())
        .filter(|it| length(it) > tolerance)
        // Long ones go first, so that short ones do not cut them up. Narrowed, lengths that differ
        // only by rounding mostly tie, and leave the choice to the kind.
        .map(|it| ((it.cover(), Reverse((length(it) as f32).to_bits()), it.kind()), it))
        .collect();
    lines.par_sort_by_key(|it| it.0);

    let mut grid = Grid::suiting(lines.iter().map(|it| in_image(it.1)), tolerance);
    let mut ink: Vec<Line> = Vec::with_capacity(lines.len());
    for (_, line) in lines {
        let (ruler, mut bare) = (Ruler::new(in_image(line)), Remainder::whole());
        grid.search(in_image(line), |other| {
            if let Some(shared) = ruler.shared_with(in_image(&ink[other]), tolerance) {
                bare.remove(shared);
            }
            if bare.is_empty() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        let [from, to] = line.ends();
        for stretch in bare.stretches().iter().filter(|it| ruler.length_of(it) > tolerance) {
            let piece = line.with_ends([from.lerp(to, stretch.start), from.lerp(to, stretch.end)]);
            grid.insert(ink.len(), in_image(&piece), tolerance);
            ink.push(piece);
        }
    }
    ink
}
