//! The stage, which shares the polygons out among threads.

use hither_kit::threads;
use hither_stage::bumpalo::Bump;
use hither_stage::geometry::glam::DVec3;
use hither_stage::{
    Error, Frame, Patch, Polygon, Polygons, Regions, Ties, VisibilityStage, counter, kind,
};

use crate::budget::{Allowance, Work};
use crate::cover::Rule;
use crate::relief::Relief;
use crate::round::{Outcome, Remnant, Round};

/// For the round among ties, this is added to the number of a triangle that shows its back. No number is as
/// high.
const HANDICAP: u32 = 1 << 31;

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
    ///
    /// Either budget also fails a view at once if a sample of its polygons shows that it would need
    /// several times as much.
    #[must_use]
    pub fn with_split_budget(mut self, splits: usize) -> Self {
        self.limit.splits = splits;
        self
    }

    /// What is left of a round's polygons, less those that are known to be hidden.
    fn play(&self, round: &Round, budget: &Allowance) -> Result<Vec<Outcome>, Error> {
        let (far, near): (Vec<_>, Vec<_>) =
            (0..round.figures.len()).partition(|&figure| round.figures[figure].is_far_side);
        let mut outcomes = self.outcomes(round, &near, budget)?;
        if outcomes.iter().any(|outcome| outcome.has_met_far_side) {
            outcomes.extend(self.outcomes(round, &far, budget)?);
        }
        Ok(outcomes)
    }

    fn outcomes(
        &self,
        round: &Round,
        subjects: &[usize],
        budget: &Allowance,
    ) -> Result<Vec<Outcome>, Error> {
        let within = |subject, allowance| {
            round.outcome(subject, allowance).map_err(|cause| Error::in_stage(self.name(), cause))
        };
        let cost = |place: usize, allowance| Ok(within(subjects[place], allowance)?.work);
        if budget.is_hopeless(subjects.len(), cost)? {
            return Err(self.over_budget(budget));
        }
        let outcome = |place: usize| {
            let outcome = within(subjects[place], budget.left())?;
            budget.spend(outcome.work);
            if budget.spent().exceeds(budget.limit()) {
                Err(self.over_budget(budget))
            } else {
                Ok(outcome)
            }
        };
        threads::try_tabulate(subjects.len(), 1, outcome)
    }

    fn over_budget(&self, budget: &Allowance) -> Error {
        let Work { comparisons, splits } = budget.limit();
        let message = format!(
            "the view needs more than the budget of {comparisons} comparisons and {splits} splits; \
             for pixels, use the strategy `zbuffer`"
        );
        Error::over_budget(self.name(), message)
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
        let budget = Allowance::new(self.limit.scaled_by(frame.budget()));
        let scratch = Bump::new();
        let (arena, relief) = (frame.arena(), Relief::of(frame.projection()));
        let ties = Ties::new(frame.scene(), frame.projection());
        let (mut patches, mut tied) = (Vec::new(), Vec::new());

        let round = Round::new(Rule::Nearer, polygons.as_slice(), relief, ties, &scratch);
        for Outcome { subject, remnants, .. } in self.play(&round, &budget)? {
            let source = &round.sources[subject];
            for Remnant { vertices, may_tie } in remnants {
                if may_tie {
                    let vertices = scratch.alloc_slice_copy(&vertices);
                    let handicap = if ties.shows_back(source.triangle()) { HANDICAP } else { 0 };
                    tied.push(Polygon::new(
                        source.triangle() + handicap,
                        vertices,
                        *source.plane(),
                    ));
                } else {
                    patches.push(patch(source, &vertices, arena));
                }
            }
        }
        drop(round);

        let round = Round::new(Rule::Earlier, &tied, relief, ties, &scratch);
        for Outcome { subject, remnants, .. } in self.play(&round, &budget)? {
            let ranked = &round.sources[subject];
            let source =
                Polygon::new(ranked.triangle() % HANDICAP, ranked.vertices(), *ranked.plane());
            patches.extend(remnants.iter().map(|remnant| patch(&source, &remnant.vertices, arena)));
        }
        frame.count(counter::COMPARISONS, budget.spent().comparisons);
        frame.count(counter::SPLITS, budget.spent().splits);

        sort_like(polygons.as_slice(), &mut patches);
        Ok(Regions::new(arena.alloc_slice_copy(&patches)))
    }
}

fn patch<'f>(source: &Polygon, vertices: &[DVec3], arena: &'f Bump) -> Patch<'f> {
    let shell = arena.alloc_slice_fill_iter(vertices.iter().map(|it| it.truncate()));
    Patch::new(source.triangle(), arena.alloc([&*shell]), *source.plane())
}

/// Puts patches in the order in which their triangles first come among some polygons.
fn sort_like(polygons: &[Polygon], patches: &mut [Patch]) {
    let mut places: Vec<_> = polygons.iter().map(Polygon::triangle).zip(0_usize..).collect();
    places.sort_unstable();
    patches.sort_by_cached_key(|patch| {
        places[places.partition_point(|&(triangle, _)| triangle < patch.triangle())].1
    });
}
