//! The stage that turns loose pieces into what a pen should draw.

mod chain;
mod merge;
mod tour;

use hither_stage::bumpalo::collections::Vec as ArenaVec;
use hither_stage::geometry::glam::DVec2;
use hither_stage::geometry::{ObjectId, Scene};
use hither_stage::{Cover, Frame, Line, LineKind, Lines, VisibilityStage, counter, kind};

use crate::{Error, HiddenLines, LineStyle, tolerance};

/// Keeps the wanted lines, draws no ink twice, and puts them in order for a pen.
///
/// Pieces that coincide in the image merge, and a hidden one under a visible one is dropped. The
/// rest are chained into strokes, each of one kind on one object: a piece starts in the image
/// exactly where the one before it ends. The visible strokes come first, and each is the nearest to
/// where the last one left the pen. It counts its `"strokes"` and `"lines compared"`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Join {
    hidden: HiddenLines,
}

/// What the pieces of one stroke have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Pen {
    pub(crate) is_hidden: bool,
    pub(crate) kind: LineKind,
    pub(crate) object: ObjectId,
}

impl Pen {
    pub(crate) fn of(line: &Line, scene: &Scene) -> Result<Self, Error> {
        let object = line.object(scene).ok_or(Error::UnknownTriangle(line.triangle()))?;
        Ok(Self { is_hidden: line.is_hidden(), kind: line.kind(), object })
    }
}

impl Join {
    /// A stage that keeps the hidden lines of this style.
    pub fn new(style: LineStyle) -> Self {
        Self { hidden: style.hidden }
    }

    fn wants(self, line: &Line) -> Result<bool, Error> {
        match (line.cover(), self.hidden) {
            _ if !line.ends().iter().all(|end| end.is_finite()) => Err(Error::NotFinite),
            (Cover::Visible, _) | (_, HiddenLines::All) => Ok(true),
            (_, HiddenLines::None) => Ok(false),
            (Cover::Layers(layers), HiddenLines::UpToLayers(most)) => Ok(layers <= most),
            (_, HiddenLines::UpToLayers(_)) => Err(Error::LayersNotCounted),
        }
    }

    fn join<'f>(self, frame: &mut Frame<'f>, lines: &[Line]) -> Result<Lines<'f>, Error> {
        let (mut wanted, unknown) = (Vec::new(), tolerance::for_unknown(lines));
        for line in lines {
            if self.wants(line)? {
                wanted.push(line.with_tolerance(tolerance::of_line(line, unknown)));
            }
        }
        let (mut pieces, comparisons) = merge::without_doubles(&wanted);
        drop(wanted);
        let strokes = chain::into_strokes(&mut pieces, frame.scene())?;
        frame.count(counter::LINES_COMPARED, comparisons);
        frame.count(counter::STROKES, strokes.len());

        let (hidden, visible): (Vec<_>, Vec<_>) =
            strokes.iter().partition(|stroke| pieces[stroke[0].piece()].is_hidden());
        let mut ordered = ArenaVec::with_capacity_in(pieces.len(), frame.arena());
        let mut pen = DVec2::ZERO;
        for layer in [visible, hidden] {
            let ends_of = |stroke: &&[chain::End]| {
                [stroke[0], stroke[stroke.len() - 1].opposite()].map(|it| it.position(&pieces))
            };
            for (stroke, backwards) in tour::nearest_first(layer.iter().map(ends_of), &mut pen) {
                let starts = layer[stroke].iter();
                if backwards {
                    ordered.extend(starts.rev().map(|it| it.opposite().line_from(&pieces)));
                } else {
                    ordered.extend(starts.map(|it| it.line_from(&pieces)));
                }
            }
        }
        Ok(Lines::new(ordered.into_bump_slice_mut()))
    }
}

impl VisibilityStage for Join {
    type Input = kind::Lines;
    type Output = kind::Lines;

    fn name(&self) -> &'static str {
        "join"
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        lines: Lines<'f>,
    ) -> Result<Lines<'f>, hither_stage::Error> {
        let joined = self.join(frame, lines.as_slice());
        joined.map_err(|cause| hither_stage::Error::in_stage(self.name(), cause))
    }
}
