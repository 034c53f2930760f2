//! Clips lines to a region by counting crossings.
//!
//! The winding number changes wherever a segment's line crosses an edge. A vertex exactly on the line
//! counts as lying to its right, so that each passage is counted once. What runs along an edge, or
//! only touches one, is added as boundary.

use hither_stage::geometry::glam::DVec2;

use super::Region;
use crate::point::{along, orientation};

/// An unbroken part of a polyline.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    points: Vec<DVec2>,
    parameters: [f64; 2],
}

impl Run {
    /// Its first point, the polyline's points within it, and its last point.
    pub fn points(&self) -> &[DVec2] {
        &self.points
    }

    /// Where it starts and ends on the polyline: 2.5 is halfway from point 2 to point 3.
    pub fn parameters(&self) -> [f64; 2] {
        self.parameters
    }
}

/// Where a segment meets the rings.
#[derive(Clone, Copy)]
struct Meeting {
    parameter: f64,
    /// What the winding number gains.
    turns: i32,
    /// What the count of edges that the segment runs along gains.
    overlaps: i32,
}

impl Region {
    pub(super) fn holds(&self, point: DVec2) -> bool {
        let (mut winding, mut is_on_ring) = (0, false);
        let meets = |[min, max]: [DVec2; 2]| min.x <= point.x && (min.y..=max.y).contains(&point.y);
        for [a, b] in self.edges_where(meets) {
            let side = orientation(a, b, point);
            is_on_ring |= side == 0.0 && point.clamp(a.min(b), a.max(b)) == point;
            winding += i32::from(b.y <= point.y && point.y < a.y && side > 0.0);
            winding -= i32::from(a.y <= point.y && point.y < b.y && side < 0.0);
        }
        is_on_ring || self.fill.includes(winding)
    }

    /// The edges whose least and greatest corners pass a test.
    fn edges_where(&self, passes: impl Fn([DVec2; 2]) -> bool) -> impl Iterator<Item = [DVec2; 2]> {
        let found = self.tree.search(move |it| passes([it.min().truncate(), it.max().truncate()]));
        found.map(|edge| self.edges[edge])
    }

    pub(super) fn runs(&self, polyline: &[DVec2]) -> Vec<Run> {
        let mut runs: Vec<Run> = Vec::new();
        let mut add = |index: usize, segment: [DVec2; 2], span: [f64; 2]| {
            let [start, end] = span.map(|it| along(segment, it));
            let [from, to] = span.map(|it| index as f64 + it);
            if runs.last().is_none_or(|run| run.parameters[1] < from) {
                runs.push(Run { points: vec![start], parameters: [from, to] });
            }
            if let Some(run) = runs.last_mut() {
                run.parameters[1] = to;
                run.points.extend(Some(end).filter(|end| run.points.last() != Some(end)));
            }
        };
        if let &[only] = polyline
            && self.holds(only)
        {
            add(0, [only; 2], [0.0; 2]);
        }
        let (mut winding, mut meetings) = (None, Vec::new());
        for (index, pair) in polyline.windows(2).enumerate() {
            let segment = [pair[0], pair[1]];
            if pair[0] != pair[1] {
                winding =
                    self.follow(segment, winding, &mut meetings, |span| add(index, segment, span));
            } else if self.holds(pair[0]) {
                add(index, segment, [0.0, 1.0]);
            }
        }
        runs
    }

    /// Reports the spans of a segment that are inside. The winding number at its start spares a search
    /// back along its line; that at its end is returned, unless the end is on a ring.
    fn follow(
        &self,
        segment: [DVec2; 2],
        at_start: Option<i32>,
        meetings: &mut Vec<Meeting>,
        mut inside: impl FnMut([f64; 2]),
    ) -> Option<i32> {
        let line = Line::new(segment);
        let mut before_start = 0;
        meetings.clear();
        for edge in self.edges_where(|bounds| line.may_meet(bounds, at_start.is_none())) {
            before_start += line.meet(edge, meetings);
        }
        meetings.sort_unstable_by(|a, b| a.parameter.total_cmp(&b.parameter));

        let (mut winding, mut overlaps, mut from) = (at_start.unwrap_or(before_start), 0, 0.0);
        for &Meeting { parameter, turns, overlaps: gained } in meetings.iter() {
            let was_inside = self.fill.includes(winding) || overlaps > 0;
            inside([if was_inside { from } else { parameter }, parameter]);
            (winding, overlaps, from) = (winding + turns, overlaps + gained, parameter);
        }
        if self.fill.includes(winding) {
            inside([from, 1.0]);
        }
        (from < 1.0).then_some(winding)
    }
}

struct Line {
    start: DVec2,
    end: DVec2,
    /// The axis along which it runs furthest.
    axis: usize,
}

impl Line {
    fn new([start, end]: [DVec2; 2]) -> Self {
        Self { start, end, axis: (end - start).abs().max_position() }
    }

    /// Whether a box meets the segment or, if `backwards`, its line before the start.
    fn may_meet(&self, [min, max]: [DVec2; 2], backwards: bool) -> bool {
        let [low, high] = [self.parameter_of(min), self.parameter_of(max)];
        let slants_up = (self.end.x > self.start.x) == (self.end.y > self.start.y);
        let corners = if slants_up { [min.with_y(max.y), max.with_y(min.y)] } else { [min, max] };
        let [a, b] = corners.map(|corner| orientation(self.start, self.end, corner));
        low.min(high) <= 1.0
            && (backwards || low.max(high) >= 0.0)
            && a.min(b) <= 0.0
            && a.max(b) >= 0.0
    }

    /// Notes where an edge meets the segment. Returns what the winding number gains from it on the
    /// line before the start.
    fn meet(&self, [a, b]: [DVec2; 2], meetings: &mut Vec<Meeting>) -> i32 {
        let sides = [a, b].map(|it| orientation(self.start, self.end, it));
        let turns = i32::from(sides[0] > 0.0) - i32::from(sides[1] > 0.0);
        if sides == [0.0; 2] {
            let [from, to] = [self.parameter_of(a), self.parameter_of(b)];
            let (from, to) = (from.min(to).max(0.0), from.max(to).min(1.0));
            if from <= to {
                let meeting = |parameter, overlaps| Meeting { parameter, turns: 0, overlaps };
                meetings.extend([meeting(from + 0.0, 1), meeting(to + 0.0, -1)]);
            }
            return 0;
        }
        if sides[0].min(sides[1]) > 0.0 || sides[0].max(sides[1]) < 0.0 {
            return 0;
        }
        // These rise along the line, and are zero where it meets the edge.
        let sign = if sides[0] > sides[1] { 1.0 } else { -1.0 };
        let [from, to] = [self.start, self.end].map(|it| sign * orientation(a, b, it));
        if from <= 0.0 && to >= 0.0 {
            // Both edges at a vertex on the line must give the same number.
            let parameter = match sides {
                [0.0, _] => self.parameter_of(a),
                [_, 0.0] => self.parameter_of(b),
                _ => from / (from - to),
            };
            meetings.push(Meeting { parameter: parameter.max(0.0) + 0.0, turns, overlaps: 0 });
        }
        if from > 0.0 { turns } else { 0 }
    }

    fn parameter_of(&self, point: DVec2) -> f64 {
        (point - self.start)[self.axis] / (self.end - self.start)[self.axis]
    }
}
