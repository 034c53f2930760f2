//! The depth sort of Newell, Newell and Sancha, "A Solution to the Hidden Surface Problem" (1972).
//!
//! The polygons are listed by their farthest depth. The one at the head is painted if it
//! [obscures](obscuring) none of the rest. If it does obscure one, that one is marked and moved to
//! the head. Meeting a marked polygon again means a cycle, which splitting breaks.
//!
//! The textbook compares the head with all that overlap it in depth, which on a real model is a
//! whole slice of it. Here an index gives only those that also overlap it in x and y.

mod budget;
mod list;
mod obscuring;
mod part;

use hither_stage::{Error, Frame, Ordered, Polygons, Ties, VisibilityStage, counter, kind};

use self::budget::Allowances;
use self::list::List;

/// Orders polygons rightly from back to front, splitting those that form a cycle or pass through
/// each other. Of polygons that coincide, the winner of the [tie](Ties) is painted last.
///
/// It counts its `splits` and `swaps`.
#[derive(Clone, Copy, Debug)]
pub struct DepthSort {
    most_splits: usize,
    most_steps: usize,
}

impl Default for DepthSort {
    fn default() -> Self {
        Self { most_splits: 1_000_000, most_steps: 400_000_000 }
    }
}

impl DepthSort {
    /// Fails rather than split more often than this in one view: a million by default. It bounds
    /// the memory.
    #[must_use]
    pub fn with_split_budget(self, most_splits: usize) -> Self {
        Self { most_splits, ..self }
    }

    /// Fails rather than take more steps than this in one view: 400 million by default. A step is
    /// about the work of comparing two extents. It bounds the time.
    #[must_use]
    pub fn with_step_budget(self, most_steps: usize) -> Self {
        Self { most_steps, ..self }
    }
}

impl VisibilityStage for DepthSort {
    type Input = kind::Polygons;
    type Output = kind::Ordered;

    fn name(&self) -> &'static str {
        "depth-sort"
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        polygons: Polygons<'f>,
    ) -> Result<Ordered<'f>, Error> {
        let scale = |limit| frame.budget().scale(limit);
        let allowances = Allowances::new(scale(self.most_splits), scale(self.most_steps));
        let ties = Ties::new(frame.scene(), frame.projection());
        let mut list = List::new(polygons.as_slice(), ties, frame.arena(), allowances);
        let pieces =
            list.back_to_front().map_err(|cause| Error::over_budget(self.name(), cause))?;
        frame.count(counter::SPLITS, list.splits());
        frame.count(counter::SWAPS, list.swaps());
        Ok(Ordered::exact(pieces))
    }
}
