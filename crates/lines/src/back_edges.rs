//! The simplest way to hide lines.

use hither_stage::{Cover, Error, Frame, Lines, VisibilityStage};

use crate::{Edges, kind};

/// Hides the edges that lie on no face that shows its front, and tests nothing else.
///
/// That is exact for one convex solid that is wound outwards and seen from outside. In any other
/// scene, lines show through.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct HideBackEdges {}

impl VisibilityStage for HideBackEdges {
    type Input = kind::Edges;
    type Output = hither_stage::kind::Lines;

    fn name(&self) -> &'static str {
        "hide-back-edges"
    }

    fn run<'f>(&'f mut self, frame: &mut Frame<'f>, edges: Edges<'f>) -> Result<Lines<'f>, Error> {
        let lines = edges.divide(frame, usize::MAX, |edge, covers| {
            covers.set_from(0.0, if edge.is_on_front() { Cover::Visible } else { Cover::Hidden });
        });
        lines.map_err(|cause| cause.in_stage(self.name()))
    }
}
