//! The active edge table: the pairs of edges that the current row crosses, and the segments between them.

use hither_raster::TriangleSetup;

use crate::edge::{ActiveEdge, Side};
use crate::segment::Segment;
use crate::tables::Entry;

/// The pairs stay in the order in which they joined.
pub(crate) struct ActiveEdges<'t> {
    width: i32,
    pairs: Vec<ActivePair<'t>>,
    /// For each pair.
    segments: Vec<Segment>,
    /// For each segment of the row before, its index now, unless it has ended.
    successors: Vec<Option<u32>>,
}

#[derive(Clone, Copy)]
struct ActivePair<'t> {
    entry: &'t Entry,
    setup: TriangleSetup,
    left: ActiveEdge,
    right: ActiveEdge,
}

impl<'t> ActiveEdges<'t> {
    /// An empty table, for an image so wide.
    pub(crate) fn new(width: i32) -> Self {
        Self { width, pairs: Vec::new(), segments: Vec::new(), successors: Vec::new() }
    }

    /// Steps every edge down to the next row, which is this one. The pairs that have ended leave.
    pub(crate) fn step_to(&mut self, row: i32) {
        self.successors.clear();
        let mut kept = 0;
        for next in 0..self.pairs.len() {
            let goes_on = self.pairs[next].step_to(row).is_some();
            self.successors.push(goes_on.then_some(kept as u32));
            if goes_on {
                if kept < next {
                    self.pairs[kept] = self.pairs[next];
                    self.segments.swap(kept, next);
                }
                self.pairs[kept].cut(row, self.width, &mut self.segments[kept]);
                kept += 1;
            }
        }
        self.pairs.truncate(kept);
        self.segments.truncate(kept);
    }

    /// Adds those of some polygons that the current row crosses.
    pub(crate) fn join(&mut self, row: i32, entries: impl Iterator<Item = &'t Entry>) {
        for pair in entries.filter_map(|entry| ActivePair::entering(entry, row)) {
            let mut segment = Segment::new(pair.entry, &pair.setup);
            pair.cut(row, self.width, &mut segment);
            self.pairs.push(pair);
            self.segments.push(segment);
        }
    }

    /// What lies between each pair in the current row. That may be no sample at all.
    pub(crate) fn segments(&self) -> &[Segment] {
        &self.segments
    }

    /// What has become of a segment of the row before.
    pub(crate) fn successor_of(&self, segment: u32) -> Option<u32> {
        self.successors[segment as usize]
    }
}

impl<'t> ActivePair<'t> {
    fn entering(entry: &'t Entry, row: i32) -> Option<Self> {
        let setup = entry.shape.setup();
        let left = ActiveEdge::entering(&entry.shape, &setup, Side::Left, row)?;
        let right = ActiveEdge::entering(&entry.shape, &setup, Side::Right, row)?;
        Some(Self { entry, setup, left, right })
    }

    /// `None` if the polygon has ended.
    #[inline]
    fn step_to(&mut self, row: i32) -> Option<()> {
        for (edge, side) in [(&mut self.left, Side::Left), (&mut self.right, Side::Right)] {
            if !edge.step_to(row) {
                *edge = ActiveEdge::entering(&self.entry.shape, &self.setup, side, row)?;
            }
        }
        Some(())
    }

    #[inline]
    fn cut(&self, row: i32, width: i32, segment: &mut Segment) {
        let start = self.left.column().clamp(0, width);
        let end = self.right.column().clamp(start, width);
        segment.move_to(row, start..end, &self.setup);
    }
}
