//! Walks the tree, depth first and the more promising way first.

use smallvec::SmallVec;

use super::probe::{Buffers, Overlap, Probe};
use super::{Content, Entry, Index, Node};

/// A search turns back if the way it is on promises so many times less than one that it has passed.
const DISAPPOINTMENT: f64 = 4.0;

/// It does so at most this often. Across a row of slivers, every way disappoints.
const MOST_TURNS: usize = 3;

/// Scales a promise to less than any other.
const LAST_RESORT: f64 = 1e-60;

/// Which of the entries that overlap a probe a search is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wanted {
    /// Those that are in front of it somewhere.
    InFront,
    /// Those that are in front of it somewhere, but not clearly so everywhere.
    PartlyInFront,
    /// Those on a far side that are not surely behind it.
    FarSideNotBehind,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Found {
    pub(crate) label: usize,
    /// What it has in common with the probe.
    pub(crate) area: f64,
}

/// Some groups and entries of an index, in which to search. What a search of a piece has not ruled
/// out is the scope for the parts of that piece, so they need not start at the root.
#[derive(Clone, Debug)]
pub(crate) struct Scope<'i> {
    index: &'i Index,
    items: SmallVec<[Item<'i>; 8]>,
    /// The label of an entry that is not in it.
    except: Option<usize>,
}

/// The entries that [`Scope::search`] finds.
#[derive(Debug)]
pub(crate) struct Search<'i, 'p> {
    probe: &'p Probe,
    wanted: Wanted,
    /// The entries that it has given.
    found: Scope<'i>,
    /// The last is next.
    pending: SmallVec<[Lead<'i>; 16]>,
    turns: usize,
    buffers: &'p mut Buffers,
    /// How many entries and groups of them it has looked at so far.
    pub(crate) steps: usize,
    /// Whether it has passed over something that may be at the same depth as the probe.
    pub(crate) has_met_tie: bool,
}

#[derive(Clone, Copy, Debug)]
struct Lead<'i> {
    item: Item<'i>,
    /// An estimate of the area that one cover from it would hide.
    promise: f64,
    /// What it has in common with the probe.
    area: f64,
}

#[derive(Clone, Copy, Debug)]
enum Item<'i> {
    Group(&'i Node),
    Entry(&'i Entry),
}

impl Index {
    /// All its entries, except any with this label.
    pub(crate) fn scope(&self, except: Option<usize>) -> Scope<'_> {
        Scope { index: self, items: SmallVec::from_slice(&[Item::Group(&self.root)]), except }
    }
}

impl<'i> Scope<'i> {
    pub(crate) fn is_in(&self, index: &Index) -> bool {
        std::ptr::eq(self.index, index)
    }

    pub(crate) fn search<'p>(
        &self,
        probe: &'p Probe,
        wanted: Wanted,
        buffers: &'p mut Buffers,
    ) -> Search<'i, 'p> {
        let mut search = Search {
            probe,
            wanted,
            found: Scope { items: SmallVec::new(), ..*self },
            pending: SmallVec::new(),
            turns: 0,
            buffers,
            steps: 0,
            has_met_tie: false,
        };
        search.look_at(self.items.iter().copied());
        search
    }
}

impl<'i> Search<'i, '_> {
    /// What it has found, and what it may yet find.
    pub(crate) fn scope(&self) -> Scope<'i> {
        let mut scope = self.found.clone();
        scope.items.extend(self.pending.iter().map(|lead| lead.item));
        scope
    }

    fn look_at(&mut self, items: impl Iterator<Item = Item<'i>>) {
        let start = self.pending.len();
        for item in items {
            self.steps += 1;
            let (weight, is_far_side) = match item {
                Item::Group(node) => (node.weight, node.has_far_side),
                Item::Entry(entry) => (entry.weight, entry.is_far_side),
            };
            if self.wanted == Wanted::FarSideNotBehind && !is_far_side {
                continue;
            }
            let Some(overlap) = self.overlap(item) else { continue };
            if self.is_wanted(overlap) {
                // About the lesser of the two, but it grows with either.
                let hidden = overlap.area * weight / (overlap.area + weight);
                let promise = if is_far_side { hidden * LAST_RESORT } else { hidden };
                self.pending.push(Lead { item, area: overlap.area, promise });
            } else {
                self.has_met_tie |= overlap.least_gap <= self.probe.doubt;
            }
        }
        match &mut self.pending[start..] {
            [] | [_] => {}
            [first, second] if first.promise <= second.promise => {}
            [first, second] => std::mem::swap(first, second),
            leads => leads.sort_by(|a, b| a.promise.total_cmp(&b.promise)),
        }
    }

    #[inline]
    fn overlap(&mut self, item: Item) -> Option<Overlap> {
        match item {
            Item::Group(node) if self.probe.may_reach(&node.prism) => {
                self.probe.with_prism(&node.prism, self.buffers)
            }
            Item::Entry(entry) if Some(entry.label) != self.found.except => {
                self.probe.with_entry(entry, self.buffers)
            }
            _ => None,
        }
    }

    #[inline]
    fn is_wanted(&self, Overlap { least_gap, most_gap, .. }: Overlap) -> bool {
        let in_front = -self.probe.slack;
        match self.wanted {
            Wanted::InFront => least_gap < in_front,
            Wanted::PartlyInFront => least_gap < in_front && most_gap >= -self.probe.doubt,
            Wanted::FarSideNotBehind => least_gap <= self.probe.doubt,
        }
    }

    fn turn_back_if_disappointed(&mut self) {
        let Some((next, passed)) = self.pending.split_last() else { return };
        let tolerable = DISAPPOINTMENT * next.promise;
        if self.turns < MOST_TURNS && passed.iter().any(|lead| lead.promise > tolerable) {
            self.turns += 1;
            self.pending.sort_by(|a, b| a.promise.total_cmp(&b.promise));
        }
    }
}

impl Iterator for Search<'_, '_> {
    type Item = Found;

    fn next(&mut self) -> Option<Found> {
        loop {
            self.turn_back_if_disappointed();
            let Lead { item, area, .. } = self.pending.pop()?;
            match item {
                Item::Group(Node { content: Content::Halves(halves), .. }) => {
                    self.look_at(halves.iter().map(Item::Group));
                }
                Item::Group(Node { content: Content::Entries(places), .. }) => {
                    self.look_at(self.found.index.entries[places.clone()].iter().map(Item::Entry));
                }
                Item::Entry(entry) => {
                    self.found.items.push(item);
                    return Some(Found { label: entry.label, area });
                }
            }
        }
    }
}
