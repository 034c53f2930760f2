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
        let cell = even.min(2.0 * mean).max(mean / MOST_CELLS_PASSED).max(4.0 * margin);
        let passed = (length / cell) as usize + count;
        Self {
            origin: bounds.min().truncate() - cell,
            cells_per_pixel: cell.recip(),
            latest: vec![NONE; passed.next_power_of_two()],
            entries: Vec::new(),
        }
    }

    /// Files a segment under the cells that come within `margin` of it.
    pub(crate) fn insert(&mut self, segment: usize, ends: [DVec2; 2], margin: f64) {
        for slot in self.slots(ends, margin) {
            let earlier = std::mem::replace(&mut self.latest[slot], self.entries.len() as u32);
            self.entries.push(Entry { segment: segment as u32, earlier });
        }
    }

    /// Visits the segments in the cells that this one passes, some of them more than once.
    pub(crate) fn search(&self, ends: [DVec2; 2], mut visit: impl FnMut(usize) -> ControlFlow<()>) {
        _ = self.slots(ends, 0.0).try_for_each(|slot| {
            let entry = |index: u32| self.entries.get(index as usize);
            std::iter::successors(entry(self.latest[slot]), |it| entry(it.earlier))
                .try_for_each(|it| visit(it.segment as usize))
        });
    }

    /// Goes row by row, and takes in each the columns that the segment's part in that row spans.
    fn slots(&self, ends: [DVec2; 2], margin: f64) -> impl Iterator<Item = usize> + use<> {
        let [a, b] = ends.map(|it| (it - self.origin) * self.cells_per_pixel);
        let (top, bottom) = if a.y <= b.y { (a, b) } else { (b, a) };
        let (margin, mask) = (margin * self.cells_per_pixel, self.latest.len() - 1);
        let x_at = move |y: f64| top.x + (bottom.x - top.x) * ((y - top.y) / (bottom.y - top.y));
        let cells = move |from: f64, to: f64| (from - margin) as u32..(to + margin) as u32 + 1;
        cells(top.y, bottom.y).flat_map(move |row| {
            let (above, below) = (f64::from(row) - margin, f64::from(row + 1) + margin);
            let enters = if above > top.y { x_at(above.min(bottom.y)) } else { top.x };
            let leaves = if below < bottom.y { x_at(below.max(top.y)) } else { bottom.x };
            let columns = cells(enters.min(leaves), enters.max(leaves));
            columns.map(move |column| hash([column.into(), row.into()]) & mask)
        })
    }
}
