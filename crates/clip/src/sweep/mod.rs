//! A line that sweeps upwards over two polygons, and reports every point where edges end or cross.
//!
//! The *active* edges are those that the line cuts, from left to right, each with the winding numbers
//! beside it. Between two vertices lies a *scanbeam*, in which edges can only change places. Only
//! neighbours can do that, so as in Bentley and Ottmann, "Algorithms for Reporting and Counting
//! Geometric Intersections" (1979), only neighbours are tested, when they become neighbours. Time is
//! O((n + k) log n) for n edges and k crossings.
//!
//! Vertices are snapped to a [grid](grid) and crossings are never rounded to it, so no edge bends and
//! every decision is exact. Whatever meets in one point, however much, is one [`Junction`]: there
//! are no special cases for shared vertices, a vertex on an edge, or horizontal edges.

mod clearance;
mod crossing;
mod edge;
mod grid;
mod input;
mod junction;
mod list;
mod queue;
mod starts;

pub(crate) use self::clearance::Clearance;
use self::crossing::{Crossing, Time};
pub(crate) use self::edge::{Active, Edge, Windings};
pub(crate) use self::grid::{Grid, GridPoint};
pub(crate) use self::input::Input;
pub(crate) use self::junction::Junction;
use self::junction::Place;
use self::list::{END, List, Node};
use self::queue::Queue;
use self::starts::Starts;
use crate::{Error, FillRule};

/// An index that stands for nothing.
pub(crate) const NONE: u32 = u32::MAX;

/// Up to this many corners, and this many edges between junctions, all indices fit in `u32`.
const MOST_ITEMS: usize = 1 << 29;

/// 0 for the subject, 1 for the window.
pub(crate) type Operand = usize;

/// Adds winding numbers so that a point is inside wherever its number is not zero.
#[derive(Clone, Copy, Debug, Default)]
struct Filling {
    mask: i32,
}

impl Filling {
    #[inline]
    fn add(self, a: Windings, b: Windings) -> Windings {
        [(a[0] + b[0]) & self.mask, (a[1] + b[1]) & self.mask]
    }
}

/// The sweep's buffers. `Note` is what a client keeps on each active edge.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sweep<Note> {
    filling: Filling,
    active: List<Active<Note>>,
    crossings: Queue,
    starts: Starts,
    /// For each stop, a node that once held an edge ending there. With it, only local minima search.
    ending_at: Vec<Node>,
    /// The last node that the latest junction left behind.
    latest: Node,
    edge_count: usize,
    below: Vec<Active<Note>>,
    above: Vec<Active<Note>>,
}

impl<Note: Copy + Default> Sweep<Note> {
    /// Calls `visit` for each junction, from the bottom up, until it fails.
    pub(crate) fn run(
        &mut self,
        input: &Input,
        fill: FillRule,
        mut visit: impl FnMut(Junction<Note>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.reset(input, fill);
        for (stop, index) in input.stops.iter().zip(0..) {
            while let Some((node, time)) = self.crossings.pop_before(Time::of(stop.point)) {
                let (left, crossing) = self.gather_crossing(node);
                self.pass(input, Place::Crossing(crossing, time), left, &mut visit)?;
            }
            let left = self.gather_stop(input, index);
            self.pass(input, Place::Stop(index), left, &mut visit)?;
        }
        Ok(())
    }

    fn reset(&mut self, input: &Input, fill: FillRule) {
        self.filling = Filling { mask: if fill == FillRule::EvenOdd { 1 } else { !0 } };
        self.active.reset();
        self.crossings.reset();
        self.starts.reset(input);
        self.ending_at.clear();
        self.ending_at.resize(input.stops.len(), END);
        (self.latest, self.edge_count) = (END, 0);
    }

    /// Finds the edges below and above a stop. Returns the node to their left.
    #[inline]
    fn gather_stop(&mut self, input: &Input, stop: u32) -> Node {
        let point = input.stops[stop as usize].point;
        let passes_through = |edge: &Edge| edge.top == stop || edge.side_of(point) == 0;
        self.starts.gather(input, stop);
        self.starts.merge(input, self.filling);
        self.below.clear();
        self.above.clear();

        let mut left = self.ending_at[stop as usize];
        if left == END && self.starts.edges.is_empty() {
            return self.latest;
        } else if left != END && self.active[left].edge.top == stop {
            while left != END && passes_through(&self.active[left].edge) {
                left = self.active.previous(left);
            }
        } else {
            left = self.active.last_where(self.latest, |it| it.edge.side_of(point) < 0);
        }

        let starting = self.starts.edges.len();
        let mut node = self.active.next(left);
        while node != END && passes_through(&self.active[node].edge) {
            let active = self.active[node];
            self.below.push(active);
            if active.edge.top != stop {
                self.starts.edges.push(active.edge.starting_at(point));
            }
            node = self.active.next(node);
        }
        if self.starts.edges.len() > starting {
            self.starts.merge(input, self.filling);
        }
        self.above
            .extend(self.starts.edges.iter().map(|&edge| Active { edge, ..Active::default() }));
        left
    }

    /// Finds the edges through the point where a node and the next cross. Returns the node to their
    /// left.
    #[inline]
    fn gather_crossing(&mut self, node: Node) -> (Node, Crossing) {
        let edge = |node: Node| &self.active[node].edge;
        let (mut first, mut last) = (node, self.active.next(node));
        let crossing = Crossing::of(edge(first), edge(last));
        let joins = |other: Node, left: Node, right: Node| {
            other != END
                && crossing.lies_on(edge(other))
                && edge(left).direction.cross(edge(right).direction) > 0
        };
        while joins(self.active.previous(first), self.active.previous(first), first) {
            first = self.active.previous(first);
        }
        while joins(self.active.next(last), last, self.active.next(last)) {
            last = self.active.next(last);
        }

        self.below.clear();
        self.below.push(self.active[first]);
        let mut node = first;
        while node != last {
            node = self.active.next(node);
            self.below.push(self.active[node]);
        }
        self.above.clear();
        self.above.extend(
            self.below.iter().rev().map(|it| Active { edge: it.edge, ..Active::default() }),
        );
        (self.active.previous(first), crossing)
    }

    /// Shows a junction to the client, and puts the edges above it in place of those below.
    #[inline]
    fn pass(
        &mut self,
        input: &Input,
        place: Place,
        left: Node,
        visit: &mut impl FnMut(Junction<Note>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.edge_count += self.above.len();
        if self.edge_count > MOST_ITEMS {
            return Err(Error::TooComplex);
        }
        let mut windings = self.active[left].windings;
        for active in &mut self.above {
            windings = self.filling.add(windings, active.edge.step);
            active.windings = windings;
        }
        let right = (0..=self.below.len()).fold(left, |node, _| self.active.next(node));
        visit(Junction {
            input,
            place,
            right: self.active[right].edge,
            left: &mut self.active[left],
            below: &self.below,
            above: &mut self.above,
        })?;
        if !(self.below.is_empty() && self.above.is_empty()) {
            self.replace_between(left, right);
        }
        Ok(())
    }

    #[inline]
    fn replace_between(&mut self, left: Node, right: Node) {
        let mut last = left;
        for active in &self.above {
            let next = self.active.next(last);
            last = if next == right { self.active.insert_after(last) } else { next };
            self.active[last] = *active;
            self.ending_at[active.edge.top as usize] = last;
            self.crossings.set(last, None);
        }
        while self.active.next(last) != right {
            let ended = self.active.next(last);
            self.active.remove(ended);
            self.crossings.set(ended, None);
        }
        self.latest = last;
        self.watch(left);
        if last != left {
            self.watch(last);
        }
    }

    /// Looks out for a node's crossing with its new neighbour.
    #[inline]
    fn watch(&mut self, node: Node) {
        let next = self.active.next(node);
        let crossing = (node != END && next != END)
            .then(|| Crossing::ahead(&self.active[node].edge, &self.active[next].edge));
        self.crossings.set(node, crossing.flatten().map(|it| it.time()));
    }
}
