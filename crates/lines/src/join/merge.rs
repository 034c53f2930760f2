//! Draws no ink twice.
//!
//! The lines are laid down one by one, and each keeps only what is not yet inked. Since the ink
//! never overlaps, a line meets little of it however many others coincide there.

use std::ops::ControlFlow;

use hither_stage::{Cover, Line};

use crate::Remainder;
use crate::overlap::{Grid, Ruler, in_image};

pub(super) fn without_doubles(lines: Vec<&Line>, tolerance: f64) -> Vec<Line> {
    let length = |line: &Line| in_image(line)[0].distance(in_image(line)[1]);
    let lines = lines.into_iter().map(|it| (length(it), it)).filter(|it| it.0 > tolerance);
    let mut lines: Vec<_> = lines.map(|(length, line)| (precedence(line, length), line)).collect();
    lines.sort_by_key(|it| it.0);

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
        if bare.is_whole() {
            grid.insert_searched(ink.len());
            ink.push(*line);
            continue;
        }
        let [from, to] = line.ends();
        for stretch in bare.stretches().iter().filter(|it| ruler.length_of(it) > tolerance) {
            let piece = line.with_ends([from.lerp(to, stretch.start), from.lerp(to, stretch.end)]);
            grid.insert(ink.len(), in_image(&piece));
            ink.push(piece);
        }
    }
    ink
}

/// The least covered go first. Then come the long ones, so that short ones do not cut them up. Narrowed,
/// lengths that differ only by rounding mostly tie, and leave the choice to the kind.
fn precedence(line: &Line, length: f64) -> u64 {
    const MOST_LAYERS: u32 = (1 << 24) - 1;
    let layers = match line.cover() {
        Cover::Visible => 0,
        Cover::Layers(layers) => layers.min(MOST_LAYERS),
        _ => MOST_LAYERS,
    };
    u64::from(layers) << 40 | u64::from(!(length as f32).to_bits()) << 8 | line.kind() as u64
}
