//! What remains of a polygon.
//!
//! The clipper's time grows with the whole outline, however small the bite that it takes. A floor
//! behind a detailed model would make that quadratic, so an area that grows intricate is halved, and
//! a window visits only the halves that it reaches.

use hither_stage::geometry::glam::{DVec2, dvec2};

use crate::budget::Failure;
use crate::clipper::{Clipper, Parts};
use crate::rounding::Piece;
use crate::window::{Window, bounds_of};

/// An area with more vertices than this is halved.
const MOST_VERTICES: usize = 32;

/// Areas are halved at multiples of this many pixels. That limits the depth of the halving, and as
/// these lines are on the clipper's grid, the halves join again without a seam.
const HALVING_STEP: f64 = 1.0 / 256.0;

/// Any part of the image.
#[derive(Debug)]
pub(crate) enum Area {
    Pieces(Vec<Piece>),
    Halves { line: Line, below: Box<Self>, above: Box<Self> },
}

/// The line on which one coordinate has a value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    axis: usize,
    at: f64,
}

impl Default for Area {
    fn default() -> Self {
        Self::Pieces(Vec::new())
    }
}

impl Area {
    pub(crate) fn is_empty(&self) -> bool {
        matches!(self, Self::Pieces(pieces) if pieces.is_empty())
    }

    pub(crate) fn into_pieces(self) -> Vec<Piece> {
        match self {
            Self::Pieces(pieces) => pieces,
            Self::Halves { below, above, .. } => {
                below.into_pieces().into_iter().chain(above.into_pieces()).collect()
            }
        }
    }

    /// Takes away what is inside a window, and adds it to `inside` if that is given.
    pub(crate) fn cut_out(
        &mut self,
        window: &Window,
        mut inside: Option<&mut Vec<Piece>>,
        clipper: &mut Clipper,
    ) -> Result<(), Failure> {
        if clipper.takes_shortcuts {
            self.halve_if_intricate(clipper)?;
        }
        match self {
            Self::Pieces(pieces) => {
                for piece in std::mem::take(pieces) {
                    clipper.clip(
                        piece,
                        window,
                        Parts { outside: pieces, inside: inside.as_deref_mut() },
                    )?;
                }
            }
            Self::Halves { line, below, above } => {
                clipper.tallies.comparisons.count += 1;
                if window.bounds().min()[line.axis] < line.at {
                    below.cut_out(window, inside.as_deref_mut(), clipper)?;
                }
                if window.bounds().max()[line.axis] > line.at {
                    above.cut_out(window, inside, clipper)?;
                }
                if below.is_empty() {
                    *self = std::mem::take(above);
                } else if above.is_empty() {
                    *self = std::mem::take(below);
                }
            }
        }
        Ok(())
    }

    fn halve_if_intricate(&mut self, clipper: &mut Clipper) -> Result<(), Failure> {
        let Self::Pieces(pieces) = self else { return Ok(()) };
        if pieces.iter().flatten().map(Vec::len).sum::<usize>() <= MOST_VERTICES {
            return Ok(());
        }
        let Some((line, lower_half)) = halving(pieces) else { return Ok(()) };
        let (mut below, mut above) = (Vec::new(), Vec::new());
        for piece in std::mem::take(pieces) {
            clipper.clip(
                piece,
                &lower_half,
                Parts { outside: &mut above, inside: Some(&mut below) },
            )?;
        }
        let [below, above] = [below, above].map(|half| Box::new(Self::Pieces(half)));
        *self = Self::Halves { line, below, above };
        Ok(())
    }
}

/// Of the two lines through the middle of some pieces, the one that cuts fewer edges, and a window
/// round all that is below it. `None` if the pieces are too small to halve.
fn halving(pieces: &[Piece]) -> Option<(Line, Window)> {
    let bounds = bounds_of(pieces.iter().flatten().flatten());
    let middle = (bounds.centre() / HALVING_STEP).round() * HALVING_STEP;
    let longer = usize::from(bounds.size().y > bounds.size().x);
    let line = [longer, 1 - longer]
        .into_iter()
        .filter(|&axis| bounds.size()[axis] > 4.0 * HALVING_STEP)
        .map(|axis| Line { axis, at: middle[axis] })
        .min_by_key(|line| pieces.iter().flatten().map(|it| line.crossings(it)).sum::<usize>())?;

    let (min, mut max) = (bounds.min().truncate() - 1.0, bounds.max().truncate() + 1.0);
    max[line.axis] = line.at;
    Some((line, Window::new([min, dvec2(max.x, min.y), max, dvec2(min.x, max.y)])?))
}

impl Line {
    fn crossings(self, ring: &[DVec2]) -> usize {
        let sides = ring.iter().map(|it| it[self.axis] < self.at);
        sides.clone().zip(sides.cycle().skip(1)).filter(|(from, to)| from != to).count()
    }
}
