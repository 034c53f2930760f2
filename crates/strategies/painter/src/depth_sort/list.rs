//! The list of polygons: swapping, splitting and painting.

use hither_kit::PolygonTree;
use hither_stage::bumpalo::Bump;
use hither_stage::bumpalo::collections::Vec as ArenaVec;
use hither_stage::{Piece, Polygon, Ties};

use super::budget::{Allowances, OverBudget};
use super::obscuring::{Obscuring, obscures, reach};
use super::part::{Part, SNAPPING};

/// What the five tests on one pair are charged, in comparisons of extents. So is copying one cut,
/// which keeps a polygon that is split over and over from filling the memory with them.
const STEPS_PER_TEST: usize = 8;

/// A true cycle crosses the plane of each of its members, so one would do but for rounding.
const PLANES_TO_TRY: usize = 4;

pub(super) struct List<'f> {
    parts: Vec<Part<'f>>,
    states: Vec<State>,
    /// Of the whole polygons, which are the first parts, until they are painted whole.
    index: PolygonTree,
    /// The marked parts. Each obscures the next, and the last is the head of the list.
    marked: Vec<Marked>,
    ties: Ties<'f>,
    arena: &'f Bump,
    budget: Allowances,
    swaps: usize,
}

#[derive(Clone, Copy)]
enum State {
    Waiting,
    /// At this place among the marked parts.
    Marked(usize),
    /// Into the part with this index, and the next.
    Split(usize),
    Painted,
}

struct Marked {
    part: usize,
    /// The parts that must be painted first. The last is being dealt with.
    obscured: Vec<usize>,
}

impl<'f> List<'f> {
    pub(super) fn new(
        polygons: &[Polygon<'f>],
        ties: Ties<'f>,
        arena: &'f Bump,
        budget: Allowances,
    ) -> Self {
        let parts: Vec<_> = polygons.iter().copied().map(Part::whole).collect();
        Self {
            states: vec![State::Waiting; parts.len()],
            index: PolygonTree::new(polygons.iter().map(Polygon::vertices)),
            parts,
            marked: Vec::new(),
            ties,
            arena,
            budget,
            swaps: 0,
        }
    }

    pub(super) fn splits(&self) -> usize {
        self.budget.splits.spent()
    }

    pub(super) fn swaps(&self) -> usize {
        self.swaps
    }

    pub(super) fn back_to_front(&mut self) -> Result<&'f [Piece<'f>], OverBudget> {
        let mut painted = ArenaVec::with_capacity_in(self.parts.len(), self.arena);
        let mut by_depth = self.farthest_last();
        while let Some(farthest) = by_depth.pop() {
            match self.states[farthest] {
                State::Waiting => {
                    self.move_to_head(farthest)?;
                    self.paint_marked(&mut painted)?;
                    // It may have been split instead of painted.
                    by_depth.push(farthest);
                }
                State::Split(first) => by_depth.extend([first, first + 1]),
                State::Marked(_) | State::Painted => {}
            }
        }
        Ok(painted.into_bump_slice())
    }

    fn farthest_last(&self) -> Vec<usize> {
        let mut order: Vec<_> = self.parts.iter().map(|it| it.extent().max().z).zip(0..).collect();
        order.sort_by(|a, b| a.0.total_cmp(&b.0));
        order.into_iter().map(|(_, part)| part).collect()
    }

    /// Works on the head of the list until no part is marked.
    fn paint_marked(&mut self, painted: &mut ArenaVec<Piece<'f>>) -> Result<(), OverBudget> {
        while let Some(Marked { part: head, obscured }) = self.marked.last_mut() {
            let Some(&other) = obscured.last() else {
                painted.push(self.parts[*head].piece());
                self.states[*head] = State::Painted;
                self.index.remove(*head);
                self.marked.pop();
                continue;
            };
            match self.states[other] {
                State::Waiting => {
                    self.swaps += 1;
                    self.move_to_head(other)?;
                }
                State::Marked(place) => self.break_cycle(place)?,
                State::Split(first) => {
                    self.budget.steps.spend(2 * STEPS_PER_TEST)?;
                    obscured.pop();
                    let (head, halves) = (&self.parts[*head], first..first + 2);
                    obscured.extend(
                        halves.filter(|&it| obscures(head, &self.parts[it], &self.ties).is_some()),
                    );
                }
                State::Painted => drop(obscured.pop()),
            }
        }
        Ok(())
    }

    fn move_to_head(&mut self, part: usize) -> Result<(), OverBudget> {
        let (mut obscured, steps) = self.within_reach(&self.parts[part]);
        self.budget.steps.spend(steps + obscured.len() * STEPS_PER_TEST)?;
        let head = &self.parts[part];
        obscured.retain(|&other| {
            other != part && obscures(head, &self.parts[other], &self.ties).is_some()
        });
        obscured.shrink_to_fit();
        // The shortest cycle is dealt with first: it is the surest to be broken by one split.
        obscured.sort_by_key(|&other| match self.states[other] {
            State::Marked(place) => Some(place),
            _ => None,
        });
        self.states[part] = State::Marked(self.marked.len());
        self.marked.push(Marked { part, obscured });
        Ok(())
    }

    /// The unpainted parts that pass the tests on extents, and the steps taken to find them.
    fn within_reach(&self, head: &Part) -> (Vec<usize>, usize) {
        let reach = reach(head, &self.ties);
        let mut search = self.index.search(head.outline(), SNAPPING, reach.min().z..=f64::MAX);
        let mut unvisited: Vec<_> = search.by_ref().collect();
        let (mut found, mut steps) = (Vec::with_capacity(unvisited.len()), search.steps());
        while let Some(part) = unvisited.pop() {
            steps += 1;
            match self.states[part] {
                _ if !self.parts[part].extent().meets(&reach) => {}
                State::Waiting | State::Marked(_) => found.push(part),
                State::Split(first) => unvisited.extend([first, first + 1]),
                State::Painted => {}
            }
        }
        (found, steps)
    }

    /// Breaks the cycle that the marked parts form from this place on.
    fn break_cycle(&mut self, start: usize) -> Result<(), OverBudget> {
        let mut places: Vec<_> = (start..self.marked.len()).collect();
        self.budget.steps.spend(places.len() * STEPS_PER_TEST)?;
        let part = |place: usize| &self.parts[self.marked[place].part];
        // The small are cut by the large, so that a floor stays whole however much pierces it.
        places.sort_by(|&a, &b| part(b).area().total_cmp(&part(a).area()));
        let knives = places.iter().map(|&place| part(place)).filter(|it| !it.is_sliver());
        let split = knives.take(PLANES_TO_TRY).find_map(|knife| {
            places.iter().find_map(|&place| Some((place, part(place).split(knife, self.arena)?)))
        });
        if let Some((place, halves)) = split {
            return self.replace(place, &halves);
        }
        // No plane crosses it, so it is no true cycle: some of its members only touch.
        let head = self.marked.len() - 1;
        let only_touches =
            |&it: &usize| obscures(part(it), part(it + 1), &self.ties) != Some(Obscuring::Area);
        let weakest = (start..head).rev().find(only_touches).unwrap_or(head);
        self.unmark_from(weakest + 1);
        self.marked[weakest].obscured.pop();
        Ok(())
    }

    /// Puts its halves in the list instead of the marked part at this place.
    fn replace(&mut self, place: usize, halves: &[Part<'f>; 2]) -> Result<(), OverBudget> {
        self.budget.splits.spend(1)?;
        self.budget.steps.spend(2 * halves[0].piece().cuts().len() * STEPS_PER_TEST)?;
        let whole = self.marked[place].part;
        self.unmark_from(place);
        self.states[whole] = State::Split(self.parts.len());
        self.states.extend([State::Waiting; 2]);
        self.parts.extend(halves);
        Ok(())
    }

    fn unmark_from(&mut self, place: usize) {
        for marked in self.marked.drain(place..) {
            self.states[marked.part] = State::Waiting;
        }
    }
}
