//! The active edges, in the order in which they cross the row.
//!
//! Few edges change places from one row to the next, so the last row's order is mended by an insertion sort, and
//! the new edges are merged in.

use crate::active::ActiveEdges;
use crate::edge::Side;
use crate::segment::Segment;

/// An insertion sort is quadratic where many edges cross. It gives way to a merge sort after so many moves for
/// each edge.
const MOST_MOVES: usize = 8;

#[derive(Default)]
pub(crate) struct Crossings(Vec<Crossing>);

/// Where an active edge crosses the row.
#[derive(Clone, Copy)]
pub(crate) struct Crossing {
    /// The first column to the right of the edge.
    pub(crate) column: u32,
    pub(crate) segment: u32,
    side: Side,
}

impl Crossings {
    /// Follows the active edges to their next row, and returns those that bound a sample, from the left.
    pub(crate) fn follow<'c>(
        &'c mut self,
        active: &'c ActiveEdges,
    ) -> impl Iterator<Item = Crossing> + use<'c> {
        let segments = active.segments();
        self.0.retain_mut(|crossing| {
            let Some(segment) = active.successor_of(crossing.segment) else { return false };
            *crossing = Crossing::of(segments, segment, crossing.side);
            true
        });
        let known = self.0.len();
        let is_mended = insertion_sort(&mut self.0, MOST_MOVES * known);

        for segment in (known / 2) as u32..segments.len() as u32 {
            self.0.extend(
                [Side::Left, Side::Right].map(|side| Crossing::of(segments, segment, side)),
            );
        }
        self.0[known..].sort_unstable_by_key(Crossing::key);
        if !is_mended || self.0.len() > known {
            // It finds the two runs, and only merges them.
            self.0.sort_by_key(Crossing::key);
        }
        self.0.iter().copied().filter(|it| !segments[it.segment as usize].columns().is_empty())
    }
}

impl Crossing {
    fn of(segments: &[Segment], segment: u32, side: Side) -> Self {
        let columns = segments[segment as usize].columns();
        let column = if side == Side::Left { columns.start } else { columns.end };
        Self { column, segment, side }
    }

    fn key(&self) -> u64 {
        u64::from(self.column) << 32 | u64::from(self.segment)
    }
}

/// Returns whether it finished within so many moves.
fn insertion_sort(crossings: &mut [Crossing], mut moves_left: usize) -> bool {
    for next in 1..crossings.len() {
        let mut place = next;
        while place > 0 && crossings[place - 1].key() > crossings[place].key() {
            crossings.swap(place - 1, place);
            place -= 1;
        }
        let Some(rest) = moves_left.checked_sub(next - place) else { return false };
        moves_left = rest;
    }
    true
}
