//! What the sweep shows its clients.

use hither_stage::geometry::glam::DVec2;

use super::crossing::{Crossing, Time};
use super::{Active, Edge, GridPoint, Input};
use crate::point::along;

/// A point where edges end, start or cross. One that passes through ends and starts again.
pub(crate) struct Junction<'s, Note> {
    pub(crate) input: &'s Input,
    pub(super) place: Place,
    /// The nearest edges that pass it by. Beyond the outermost is a default one.
    pub(crate) left: &'s mut Active<Note>,
    pub(crate) right: Edge,
    /// The edges that end here, from left to right.
    pub(crate) below: &'s [Active<Note>],
    /// The edges that start here, from left to right, with default notes.
    pub(crate) above: &'s mut [Active<Note>],
}

#[derive(Clone, Copy)]
pub(super) enum Place {
    Stop(u32),
    Crossing(Crossing, Time),
}

impl<Note> Junction<'_, Note> {
    /// The input's corners that lie here.
    pub(crate) fn corners(&self) -> impl Iterator<Item = u32> {
        let stop = if let Place::Stop(stop) = self.place { Some(stop) } else { None };
        stop.into_iter().flat_map(|stop| self.input.corners_at(stop))
    }

    /// The nearest grid point, if it is not on one of the input's corners.
    pub(crate) fn rounded_crossing(&self) -> Option<GridPoint> {
        match self.place {
            Place::Stop(_) => None,
            Place::Crossing(crossing, _) => Some(crossing.nearest()),
        }
    }

    /// Where it is on the grid.
    #[inline]
    pub(super) fn in_steps(&self) -> DVec2 {
        match self.place {
            Place::Stop(stop) => self.input.stops[stop as usize].point.as_dvec2(),
            Place::Crossing(crossing, _) => crossing.in_steps(),
        }
    }

    /// Its exact height in half steps, or an odd number if it is between two grid lines.
    #[inline]
    pub(super) fn row(&self) -> i64 {
        match self.place {
            Place::Stop(stop) => 2 * self.input.stops[stop as usize].point.y,
            Place::Crossing(_, time) => time.row(),
        }
    }

    /// Where it is, in the input's coordinates. A corner keeps its own.
    #[inline]
    pub(crate) fn position(&self) -> DVec2 {
        match self.place {
            Place::Stop(stop) => {
                let first = self.input.corners_at(stop).next();
                first.map_or(DVec2::ZERO, |corner| self.input.corner(corner).position)
            }
            Place::Crossing(crossing, _) => {
                // The outermost edges meet at the widest angle.
                let [a, b] =
                    [&self.below[0], &self.above[0]].map(|it| self.input.edge(it.edge.source()));
                let (along_a, along_b) = (a[1] - a[0], b[1] - b[0]);
                let met =
                    a[0] + along_a * (b[0] - a[0]).perp_dot(along_b) / along_a.perp_dot(along_b);
                let position = self.input.grid.settle(met, crossing.in_steps());
                // An edge along an axis stays along it.
                DVec2::select(
                    a[0].cmpeq(a[1]),
                    a[0],
                    DVec2::select(b[0].cmpeq(b[1]), b[0], position),
                )
            }
        }
    }

    /// The point that is level with this one, on an edge that passes it by.
    pub(crate) fn level_on(&self, edge: &Edge) -> DVec2 {
        let height = self.in_steps().y;
        let level = |[a, b]: [DVec2; 2], y: f64| along([a, b], (y - a.y) / (b.y - a.y)).with_y(y);
        let (bottom, y) = (edge.bottom.as_dvec2(), self.position().y);
        let on_grid = level([bottom, bottom + edge.direction.as_dvec2()], height);
        self.input.grid.settle(level(self.input.edge(edge.source()), y), on_grid).with_y(y)
    }
}
