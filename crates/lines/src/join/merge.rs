//! Draws no ink twice.
//!
//! The lines are laid down one by one, and each keeps only what is not yet inked. Since the ink
//! never overlaps, a line meets little of it however many others coincide there.
//!
//! A [`Grid`] finds the ink near a line. If that is too much, as in a tangle of short lines, the work starts
//! again with a finer grid. If it still is, as among many long lines close together, it starts again with
//! [`Sheaves`], whose strips turn with the lines.

use std::ops::{ControlFlow, Range};

use hither_kit::base::greater;
use hither_stage::{Cover, Line};

use crate::Remainder;
use crate::overlap::{Grid, Ruler, Sheaves, in_image};

/// The fineness of each grid that is tried, and how many pieces it may offer for each line so far. Beyond
/// that, the next way is quicker.
const GRIDS: [(f64, usize); 2] = [(1.0, 8), (8.0, 48)];

/// So that a few long lines at the start do not decide, one in this many counts as laid already.
const HEAD_START: usize = 8;

/// A line that is being laid down.
struct Laying<'l> {
    line: &'l Line,
    ruler: Ruler,
    bare: Remainder,
    comparisons: usize,
}

/// The ink, and how many times a line was compared with a piece of it.
pub(super) fn without_doubles(lines: &[Line]) -> (Vec<Line>, usize) {
    let length = |line: &Line| in_image(line)[0].distance(in_image(line)[1]);
    let long = lines.iter().map(|it| (length(it), it)).filter(|it| it.0 > it.1.tolerance());
    let mut keyed: Vec<_> = long.map(|(length, line)| (precedence(line, length), line)).collect();
    keyed.sort_by_key(|it| it.0);
    let lines: Vec<_> = keyed.into_iter().map(|it| it.1).collect();
    let mut comparisons = 0;
    let ink = GRIDS.into_iter().find_map(|grid| by_grid(&lines, grid, &mut comparisons));
    let ink = ink.unwrap_or_else(|| by_sheaves(&lines, &mut comparisons));
    (ink, comparisons)
}

/// `None` if it takes too many comparisons.
fn by_grid(
    lines: &[&Line],
    (fineness, most): (f64, usize),
    comparisons: &mut usize,
) -> Option<Vec<Line>> {
    let (mut grid, before) = (Grid::suiting(lines.iter().copied(), fineness), *comparisons);
    let mut ink: Vec<Line> = Vec::with_capacity(lines.len());
    for (index, &line) in lines.iter().enumerate() {
        let mut laying = Laying::of(line);
        grid.search(line, |other| laying.avoid(&ink[other]));
        *comparisons += laying.comparisons;
        if *comparisons - before > most * (index + 1 + lines.len() / HEAD_START) {
            return None;
        }
        if laying.bare.is_whole() {
            grid.insert_searched(ink.len());
            ink.push(*line);
            continue;
        }
        for piece in laying.pieces() {
            grid.insert(ink.len(), &piece);
            ink.push(piece);
        }
    }
    Some(ink)
}

fn by_sheaves(lines: &[&Line], comparisons: &mut usize) -> Vec<Line> {
    let (mut sheaves, mut ink) = (Sheaves::of(lines), Vec::with_capacity(lines.len()));
    let mut pieces_of: Vec<Range<usize>> = Vec::with_capacity(lines.len());
    for (index, &line) in lines.iter().enumerate() {
        let (mut laying, first) = (Laying::of(line), ink.len());
        sheaves.search(index, |other| {
            let pieces = pieces_of.get(other).cloned().unwrap_or_default();
            ink[pieces].iter().try_for_each(|piece| laying.avoid(piece))
        });
        *comparisons += laying.comparisons;
        if laying.bare.is_whole() {
            ink.push(*line);
        } else {
            ink.extend(laying.pieces());
        }
        pieces_of.push(first..ink.len());
        if ink.len() > first {
            sheaves.reveal(index);
        }
    }
    ink
}

impl<'l> Laying<'l> {
    #[inline]
    fn of(line: &'l Line) -> Self {
        Self { line, ruler: Ruler::new(in_image(line)), bare: Remainder::whole(), comparisons: 0 }
    }

    /// Gives up what a piece has inked. It breaks once nothing is left.
    #[inline]
    fn avoid(&mut self, piece: &Line) -> ControlFlow<()> {
        self.comparisons += 1;
        let tolerance = greater(self.line.tolerance(), piece.tolerance());
        if let Some(shared) = self.ruler.shared_with(in_image(piece), tolerance) {
            self.bare.remove(shared);
        }
        if self.bare.is_empty() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn pieces(&self) -> impl Iterator<Item = Line> {
        let [from, to] = self.line.ends();
        let is_long = |stretch: &&Range<f64>| self.ruler.length_of(stretch) > self.line.tolerance();
        let long = self.bare.stretches().iter().filter(is_long);
        long.map(move |it| self.line.with_ends([from.lerp(to, it.start), from.lerp(to, it.end)]))
    }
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
