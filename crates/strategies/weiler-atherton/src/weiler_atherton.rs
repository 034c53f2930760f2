//! The stage, which runs the sorting and moves its result into the frame.

use hither_stage::{
    Error, Frame, Patch, Polygons, Regions, Ties, VisibilityStage, bumpalo, counter, kind,
};

use crate::budget::{Tallies, Tally};
use crate::clipper::Clipper;
use crate::sorting::visible_pieces;

/// Finds the visible parts of polygons by clipping them all to the outline of the one in front.
///
/// The regions may be concave and have holes, and come in the order of their polygons. It counts
/// `"comparisons"` and `"splits"`.
#[derive(Clone, Copy, Debug)]
pub struct WeilerAtherton {
    tallies: Tallies,
    takes_shortcuts: bool,
}

impl Default for WeilerAtherton {
    fn default() -> Self {
        let [comparisons, splits] = [1 << 30, 1 << 23].map(|limit| Tally { count: 0, limit });
        Self { tallies: Tallies { comparisons, splits }, takes_shortcuts: true }
    }
}

impl WeilerAtherton {
    /// Whether to take the [shortcuts](crate#shortcuts), as it does by default. Without them it is the paper's
    /// algorithm step by step: it shows the same, in more pieces, and its time grows with the square of the
    /// polygons.
    #[must_use]
    pub fn with_shortcuts(self, takes_shortcuts: bool) -> Self {
        Self { takes_shortcuts, ..self }
    }

    /// Fails if a view needs more comparisons than this, of the front polygon's outline with a
    /// group of polygons or an edge. It bounds the time. The default is 2³⁰.
    #[must_use]
    pub fn with_step_budget(mut self, comparisons: usize) -> Self {
        self.tallies.comparisons.limit = comparisons;
        self
    }

    /// Fails if a view needs more splits than this. It bounds the memory. The default is 2²³.
    #[must_use]
    pub fn with_split_budget(mut self, splits: usize) -> Self {
        self.tallies.splits.limit = splits;
        self
    }
}

impl VisibilityStage for WeilerAtherton {
    type Input = kind::Polygons;
    type Output = kind::Regions;

    fn name(&self) -> &'static str {
        "weiler-atherton"
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        polygons: Polygons<'f>,
    ) -> Result<Regions<'f>, Error> {
        let mut clipper =
            Clipper::new(self.tallies.scaled_by(frame.budget()), self.takes_shortcuts);
        let ties = Ties::new(frame.scene(), frame.projection());
        let visible = visible_pieces(polygons.as_slice(), &ties, &mut clipper)
            .map_err(|failure| failure.in_stage(self.name()))?;
        frame.count(counter::COMPARISONS, clipper.tallies.comparisons.count);
        frame.count(counter::SPLITS, clipper.tallies.splits.count);

        let arena = frame.arena();
        let mut patches = bumpalo::collections::Vec::new_in(arena);
        for (source, pieces) in polygons.as_slice().iter().zip(visible) {
            for piece in pieces {
                let rings = piece.iter().map(|ring| &*arena.alloc_slice_copy(ring));
                let rings = arena.alloc_slice_fill_iter(rings);
                patches.push(Patch::new(source.triangle(), rings, *source.plane()));
            }
        }
        Ok(Regions::new(patches.into_bump_slice()))
    }
}
