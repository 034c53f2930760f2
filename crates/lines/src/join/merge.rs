//! Draws no ink twice.
//!
//! The lines are laid down one by one, and each keeps only what is not yet inked. Since the ink
//! never overlaps, a line meets little of it however many others coincide there.

use std::cmp::Reverse;
use std::ops::{ControlFlow, Range};

use hither_stage::Line;
use hither_stage::geometry::glam::DVec2;
use rayon::prelude::*;

use super::grid::Grid;
use super::in_image;
use crate::Remainder;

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

/// Coordinates along a segment and across it.
struct Ruler {
    origin: DVec2,
    direction: DVec2,
    length: f64,
}

impl Ruler {
    fn new([from, to]: [DVec2; 2]) -> Self {
        let (direction, length) = (to - from).normalize_and_length();
        Self { origin: from, direction, length }
    }

    fn length_of(&self, stretch: &Range<f64>) -> f64 {
        (stretch.end - stretch.start) * self.length
    }

    /// The stretch that lies beside another segment, if they stay within the tolerance all along it.
    #[inline]
    fn shared_with(&self, [a, b]: [DVec2; 2], tolerance: f64) -> Option<Range<f64>> {
        let measure = |point: DVec2| {
            let offset = point - self.origin;
            DVec2::new(self.direction.dot(offset), self.direction.perp_dot(offset))
        };
        let (a, b) = (measure(a), measure(b));
        let (start, end) = (a.x.min(b.x).max(0.0), a.x.max(b.x).min(self.length));
        let is_close = |along: f64| {
            (a.y * (b.x - along) + b.y * (along - a.x)).abs() <= tolerance * (b.x - a.x).abs()
        };
        let is_shared = end - start > tolerance && is_close(start) && is_close(end);
        is_shared.then(|| start / self.length..end / self.length)
    }
}
