//! A hash grid to which segments are added one by one.

use std::ops::ControlFlow;

use hither_stage::geometry::Aabb;
use hither_stage::geometry::glam::DVec2;

use crate::weld::hash;

/// On average, a segment passes at most about this many cells.
const MOST_CELLS_PASSED: f64 = 32.0;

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
}

#[derive(Clone, Copy)]
struct Entry {
    segment: u32,
    earlier: u32,
}

impl Grid {
    /// An empty grid whose cells suit these segments.
    pub(crate) fn suiting(
        segments: impl ExactSizeIterator<Item = [DVec2; 2]>,
        margin: f64,
    ) -> Self {
        let count = segments.len().max(1);
        let (mut bounds, mut length) = (Aabb::EMPTY, 0.0);
        for [from, to] in segments {
            bounds = bounds.including(from.extend(0.0)).including(to.extend(0.0));
            length += from.distance(to);
        }
        // The lengths tell of a small, detailed object in a large scene, and the area of long lines
        // that lie close together.
        let mean = length / count as f64;
        let even = (bounds.size().x * bounds.size().y / count as f64).sqrt();
        let cell = (1.5 * even).min(2.0 * mean).max(mean / MOST_CELLS_PASSED).max(4.0 * margin);
        let passed = (length / cell) as usize + count;
        Self {
            origin: bounds.min().truncate() - cell,
            cells_per_pixel: cell.recip(),
            latest: vec![NONE; (2 * passed).next_power_of_two()],
            entries: Vec::with_capacity(passed),
            margin: margin / cell,
            slots: Vec::new(),
        }
    }

    /// Visits the segments in the cells that this one passes, some of them more than once.
    #[inline]
    pub(crate) fn search(
        &mut self,
        ends: [DVec2; 2],
        mut visit: impl FnMut(usize) -> ControlFlow<()>,
    ) {
        self.find_slots(ends);
        for &slot in &self.slots {
            let mut next = self.latest[slot];
            while let Some(entry) = self.entries.get(next as usize) {
                if visit(entry.segment as usize).is_break() {
                    return;
                }
                next = entry.earlier;
            }
        }
    }

    /// Files the segment that was last searched for.
    #[inline]
    pub(crate) fn insert_searched(&mut self, segment: usize) {
        for &slot in &self.slots {
            let earlier = std::mem::replace(&mut self.latest[slot], self.entries.len() as u32);
            self.entries.push(Entry { segment: segment as u32, earlier });
        }
    }

    pub(crate) fn insert(&mut self, segment: usize, ends: [DVec2; 2]) {
        self.find_slots(ends);
        self.insert_searched(segment);
    }

    /// Finds the cells that come within the margin. It goes row by row, and takes in each the columns that
    /// the segment's part in that row spans.
    fn find_slots(&mut self, ends: [DVec2; 2]) {
        let [a, b] = ends.map(|it| (it - self.origin) * self.cells_per_pixel);
        let (top, bottom) = if a.y <= b.y { (a, b) } else { (b, a) };
        let (margin, mask) = (self.margin, self.latest.len() - 1);
        let x_at = move |y: f64| top.x + (bottom.x - top.x) * ((y - top.y) / (bottom.y - top.y));
        let cells = move |ends: DVec2| {
            (ends.min_element() - margin) as u32..(ends.max_element() + margin) as u32 + 1
        };
        self.slots.clear();
        for row in cells(DVec2::new(top.y, bottom.y)) {
            let (above, below) = (f64::from(row) - margin, f64::from(row + 1) + margin);
            let enters = if above > top.y { x_at(above.min(bottom.y)) } else { top.x };
            let leaves = if below < bottom.y { x_at(below.max(top.y)) } else { bottom.x };
            for column in cells(DVec2::new(enters, leaves)) {
                self.slots.push(hash([column.into(), row.into()]) & mask);
            }
        }
    }
}
