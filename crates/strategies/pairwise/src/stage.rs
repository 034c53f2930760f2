//! The stage, which shares the polygons out among threads.

use hither_stage::bumpalo::Bump;
use hither_stage::geometry::threads::prelude::*;
use hither_stage::{Error, Frame, Patch, Polygon, Polygons, Regions, VisibilityStage, kind};

use crate::budget::{Budget, Work};
use crate::cover::Rule;
use crate::round::Round;

/// Finds the visible parts of each polygon by comparing it with those that can cover it.
///
/// The regions are convex, and come in the order of their polygons. It counts `"comparisons"` and
/// `"splits"`.
#[derive(Clone, Copy, Debug)]
pub struct Pairwise {
    limit: Work,
}

impl Default for Pairwise {
    fn default() -> Self {
        Self { limit: Work { comparisons: 1 << 30, splits: 1 << 23 } }
    }
}

impl Pairwise {
    /// Fails if a view needs more comparisons than this, of a piece with a polygon or with a group
    /// of them. It bounds the time. The default is 2³⁰.
    #[must_use]
    pub fn with_step_budget(mut self, comparisons: usize) -> Self {
        self.limit.comparisons = comparisons;
        self
    }

    /// Fails if a view needs more splits than this. It bounds the memory. The default is 2²³.
    #[must_use]
    pub fn with_split_budget(mut self, splits: usize) -> Self {
        self.limit.splits = splits;
        self
    }

    /// The pieces of the polygons that no other hides under a rule.
    fn survivors<'f>(
        &self,
        rule: Rule,
        polygons: &[Polygon],
        budget: &Budget,
        arena: &'f Bump,
    ) -> Result<Vec<Polygon<'f>>, Error> {
        let round = Round::new(rule, polygons);
        let visible_parts = |subject| {
            let parts = round.visible_parts(subject, budget);
            if budget.spent().exceeds(self.limit) {
                return Err(self.over_budget());
            }
            parts.map_err(|cause| Error::in_stage(self.name(), cause))
        };
        let parts: Vec<_> =
            round.polygons.par_iter().map(visible_parts).collect::<Result<_, _>>()?;
        let survivors = round.polygons.iter().zip(parts).flat_map(|(source, parts)| {
            parts.into_iter().map(|part| {
                Polygon::new(source.triangle(), arena.alloc_slice_copy(&part), *source.plane())
            })
        });
        Ok(survivors.collect())
    }

    fn over_budget(&self) -> Error {
        let Work { comparisons, splits } = self.limit;
        let message = format!(
            "the view needs more than the budget of {comparisons} comparisons and {splits} splits; \
             for pixels, use the strategy `zbuffer`"
        );
        Error::in_stage(self.name(), message)
    }
}

impl VisibilityStage for Pairwise {
    type Input = kind::Polygons;
    type Output = kind::Regions;

    fn name(&self) -> &'static str {
        "pairwise"
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        polygons: Polygons<'f>,
    ) -> Result<Regions<'f>, Error> {
        let (budget, scratch) = (Budget::new(self.limit), Bump::new());
        let untied = self.survivors(Rule::Earlier, polygons.as_slice(), &budget, &scratch)?;
        let visible = self.survivors(Rule::Nearer, &untied, &budget, &scratch)?;
        frame.count("comparisons", budget.spent().comparisons);
        frame.count("splits", budget.spent().splits);

        let arena = frame.arena();
        Ok(Regions::new(arena.alloc_slice_fill_iter(visible.iter().map(|piece| {
            let shell =
                arena.alloc_slice_fill_iter(piece.vertices().iter().map(|it| it.truncate()));
            Patch::new(piece.triangle(), arena.alloc([&*shell]), *piece.plane())
        }))))
    }
}
