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
        let lines = edges.divide(frame, usize::MAX, [], |edge, stretches| {
            let cover = if edges.backings[edge].is_front { Cover::Visible } else { Cover::Hidden };
            stretches.push((0.0, cover));
            []
        });
        lines.map_err(|cause| Error::in_stage(self.name(), cause))
    }
}
