//! Cuts a run into dashes.
//!
//! A dashed line shows where it ends or turns only if there is ink on that spot. Such spots are the
//! *anchors*. Between two of them the pattern is stretched to a whole number of periods, each being
//! half a dash, a gap and half a dash, so that the halves on either side of an anchor are one dash.

use hither_stage::geometry::glam::DVec2;

use super::runs::Run;
use super::{DASH, GAP, Path, Unit};
use crate::Error;

const PERIOD: f64 = DASH + GAP;

/// In millimetres. In a shorter period the caps would close the gap, so anchors keep this far apart.
const SHORTEST_PERIOD: f64 = PERIOD / 2.0;

/// The cosine of the least turn that is a corner (37°) rather than a step along a curve.
const CORNER: f64 = 0.8;

/// Eight kilometres of line, and some hundred megabytes of memory.
const MOST_DASHES: u64 = 2_000_000;

pub(super) fn check_count(runs: &[Run<'_>], unit: Unit) -> Result<(), Error> {
    let segments = runs.iter().flat_map(|run| run.points.windows(2));
    let length: f64 = segments.map(|ends| ends[0].distance(ends[1])).sum();
    let count = (length / unit.measure(PERIOD)) as u64;
    if count > MOST_DASHES {
        return Err(Error::TooManyDashes { count, limit: MOST_DASHES });
    }
    Ok(())
}

pub(super) fn cut(run: &Run<'_>, unit: Unit) -> Vec<Path> {
    let ruler = Ruler::new(&run.points, unit);
    let (mut dashes, mut dash_start) = (Vec::new(), 0.0);
    for pair in anchors(run, &ruler).windows(2) {
        let length = pair[1] - pair[0];
        let count = (length / PERIOD).round();
        for index in 0..count as usize {
            let at = |part: f64| pair[0] + (index as f64 + part / PERIOD) * length / count;
            dashes.push(ruler.between(dash_start, at(DASH / 2.0)));
            dash_start = at(DASH / 2.0 + GAP);
        }
    }
    dashes.push(ruler.between(dash_start, ruler.length()));
    dashes
}

fn anchors(run: &Run<'_>, ruler: &Ruler<'_>) -> Vec<f64> {
    let (mut anchors, mut last) = (vec![0.0], 0.0);
    for (index, points) in (1..).zip(run.points.windows(3)) {
        let (before, after) = (points[1] - points[0], points[2] - points[1]);
        let is_corner = before.dot(after) < CORNER * before.length() * after.length();
        let here = ruler.marks[index];
        let has_room = (here - last).min(ruler.length() - here) >= SHORTEST_PERIOD;
        if has_room && (is_corner || run.starts_a_stroke(index)) {
            anchors.push(here);
            last = here;
        }
    }
    anchors.push(ruler.length());
    anchors
}

/// Finds the parts of a polyline by their distance along it.
struct Ruler<'r> {
    points: &'r [DVec2],
    /// The millimetres to each point.
    marks: Vec<f64>,
}

impl<'r> Ruler<'r> {
    fn new(points: &'r [DVec2], unit: Unit) -> Self {
        let mut marks = vec![0.0; points.len()];
        for (index, ends) in points.windows(2).enumerate() {
            marks[index + 1] = marks[index] + ends[0].distance(ends[1]) * unit.millimetres();
        }
        Self { points, marks }
    }

    fn length(&self) -> f64 {
        self.marks[self.marks.len() - 1]
    }

    fn between(&self, start: f64, end: f64) -> Path {
        let first = self.marks.partition_point(|&mark| mark <= start);
        let count = self.marks[first..].partition_point(|&mark| mark < end);
        let points = [&[self.at(start)], &self.points[first..][..count], &[self.at(end)]].concat();
        Path { points, is_closed: false }
    }

    fn at(&self, distance: f64) -> DVec2 {
        let index = self.marks.partition_point(|&mark| mark <= distance) - 1;
        let (point, mark) = (self.points[index], self.marks[index]);
        self.points.get(index + 1).map_or(point, |&next| {
            point + (next - point) * ((distance - mark) / (self.marks[index + 1] - mark))
        })
    }
}
