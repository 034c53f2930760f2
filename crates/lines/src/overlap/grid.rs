//! A hash grid to which lines are added one by one. It files them by direction too, so a search passes over
//! most of those that only cross its line.

use std::ops::{ControlFlow, Range};

use hither_stage::Line;
use hither_stage::geometry::Aabb;
use hither_stage::geometry::glam::DVec2;

use super::{in_image, sway};

/// On average, a segment passes at most about this many cells.
const MOST_CELLS_PASSED: f64 = 32.0;

/// A half turn is divided into this many directions.
const DIRECTIONS: u32 = 64;

const NONE: u32 = u32::MAX;

pub(crate) struct Grid {
    origin: DVec2,
    cells_per_pixel: f64,
    /// By the hash of a cell, its latest entry.
    latest: Vec<u32>,
    entries: Vec<Entry>,
    margin: f64,
    /// The slots of the segment that was last searched for.
    slots: Vec<usize>,
    /// For each segment, the number of the last search that visited it.
    visits: Vec<u32>,
    searches: u32,
}

#[derive(Clone, Copy)]
struct Entry {
    segment: u32,
    earlier: u32,
}

impl Grid {
    /// An empty grid whose cells suit these lines, or are narrower by a factor of `fineness`.
    pub(crate) fn suiting<'l>(
        lines: impl ExactSizeIterator<Item = &'l Line>,
        fineness: f64,
    ) -> Self {
        let count = lines.len().max(1);
        let (mut bounds, mut length, mut margin) = (Aabb::EMPTY, 0.0, 0.0_f64);
        for line in lines {
            let [from, to] = in_image(line);
            margin = margin.max(line.tolerance());
            bounds = bounds.including(from.extend(0.0)).including(to.extend(0.0));
            length += from.distance(to);
        }
        // The lengths tell of a small, detailed object in a large scene, and the area of long lines
        // that lie close together.
        let mean = length / count as f64;
        let even = (bounds.size().x * bounds.size().y / count as f64).sqrt();
        let cell = (1.5 * even).min(2.0 * mean) / fineness;
        let cell = cell.max(mean / MOST_CELLS_PASSED).max(4.0 * margin);
        let passed = (length / cell) as usize + count;
        Self {
            origin: bounds.min().truncate() - cell,
            cells_per_pixel: cell.recip(),
            latest: vec![NONE; (2 * passed).next_power_of_two()],
            entries: Vec::with_capacity(passed),
            margin: margin / cell,
            slots: Vec::new(),
            visits: Vec::with_capacity(count),
            searches: 0,
        }
    }

    /// Visits the segments in the cells that this one passes.
    #[inline]
    pub(crate) fn search(&mut self, line: &Line, mut visit: impl FnMut(usize) -> ControlFlow<()>) {
        self.find_slots(line);
        self.searches += 1;
        for &slot in &self.slots {
            let mut next = self.latest[slot];
            while let Some(entry) = self.entries.get(next as usize) {
                let segment = entry.segment as usize;
                let is_new =
                    std::mem::replace(&mut self.visits[segment], self.searches) != self.searches;
                if is_new && visit(segment).is_break() {
                    return;
                }
                next = entry.earlier;
            }
        }
    }

    /// Files the segment that was last searched for.
    #[inline]
    pub(crate) fn insert_searched(&mut self, segment: usize) {
        if segment >= self.visits.len() {
            self.visits.resize(segment + 1, 0);
        }
        for &slot in &self.slots {
            let earlier = std::mem::replace(&mut self.latest[slot], self.entries.len() as u32);
            self.entries.push(Entry { segment: segment as u32, earlier });
        }
    }

    pub(crate) fn insert(&mut self, segment: usize, line: &Line) {
        self.find_slots(line);
        self.insert_searched(segment);
    }

    /// Finds the cells that come within the margin. It goes row by row, and takes in each the columns that
    /// the segment's part in that row spans.
    fn find_slots(&mut self, line: &Line) {
        let [a, b] = in_image(line).map(|it| (it - self.origin) * self.cells_per_pixel);
        let (top, bottom) = if a.y <= b.y { (a, b) } else { (b, a) };
        let (margin, mask) = (self.margin, self.latest.len() - 1);
        let x_at = move |y: f64| top.x + (bottom.x - top.x) * ((y - top.y) / (bottom.y - top.y));
        let cells = move |ends: DVec2| {
            (ends.min_element() - margin) as u32..(ends.max_element() + margin) as u32 + 1
        };
        let directions = directions(line);
        self.slots.clear();
        for row in cells(DVec2::new(top.y, bottom.y)) {
            let (above, below) = (f64::from(row) - margin, f64::from(row + 1) + margin);
            let enters = if above > top.y { x_at(above.min(bottom.y)) } else { top.x };
            let leaves = if below < bottom.y { x_at(below.max(top.y)) } else { bottom.x };
            for column in cells(DVec2::new(enters, leaves)) {
                let first = hash(column, row);
                for direction in directions.clone() {
                    self.slots.push(first.wrapping_add((direction % DIRECTIONS) as usize) & mask);
                }
            }
        }
    }
}

/// The directions that a line may have, still to be taken modulo their number.
#[inline]
fn directions(line: &Line) -> Range<u32> {
    /// Keeps the walls between directions off the axes and the diagonals, and the numbers positive.
    const SHIFT: f64 = 2.0 * DIRECTIONS as f64 + 0.37;
    let [from, to] = in_image(line);
    let along = if to.y < from.y { from - to } else { to - from };
    // It goes from 1 to −1 in a half turn, and never changes faster than the angle.
    let heading = along.x / along.abs().element_sum();
    let doubt = sway(line, along.length()).min(1.0);
    let number = |heading: f64| (heading * f64::from(DIRECTIONS / 2) + SHIFT) as u32;
    let first = number(heading - doubt);
    first..(number(heading + doubt) + 1).min(first + DIRECTIONS)
}

#[inline]
fn hash(column: u32, row: u32) -> usize {
    /// 2⁶⁴ divided by the golden ratio.
    const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;
    let mix =
        |state: u64, axis: u32| (state ^ u64::from(axis)).wrapping_mul(MULTIPLIER).rotate_left(32);
    mix(mix(0, column), row) as usize
}
