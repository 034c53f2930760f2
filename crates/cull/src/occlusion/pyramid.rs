//! The cells' depths at every coarseness.

use std::ops::Range;

use super::extent::Extent;

/// Everything behind a cell's screen depth is hidden there. A cell of each level has the farthest of four
/// in the level before.
#[derive(Clone, Debug)]
pub(super) struct Pyramid {
    levels: Vec<Level>,
}

#[derive(Clone, Debug)]
struct Level {
    columns: usize,
    rows: usize,
    depths: Vec<f32>,
}

impl Pyramid {
    /// It hides nothing yet.
    pub(super) fn new(columns: usize, rows: usize) -> Self {
        let halved = |&(columns, rows): &(usize, usize)| {
            (columns * rows > 1).then(|| (columns.div_ceil(2), rows.div_ceil(2)))
        };
        let level =
            |(columns, rows)| Level { columns, rows, depths: vec![f32::INFINITY; columns * rows] };
        Self { levels: std::iter::successors(Some((columns, rows)), halved).map(level).collect() }
    }

    /// The columns and rows of the finest level.
    pub(super) fn size(&self) -> (usize, usize) {
        (self.levels[0].columns, self.levels[0].rows)
    }

    /// The finest level, by rows. [Update](Self::update) the others after a change.
    pub(super) fn base(&mut self) -> &mut [f32] {
        &mut self.levels[0].depths
    }

    pub(super) fn update(&mut self) {
        for index in 1..self.levels.len() {
            let Ok([fine, coarse]) = self.levels.get_disjoint_mut([index - 1, index]) else {
                return;
            };
            for (row, pair) in
                coarse.depths.chunks_mut(coarse.columns).zip(fine.depths.chunks(2 * fine.columns))
            {
                let (upper, lower) = (&pair[..fine.columns], &pair[pair.len() - fine.columns..]);
                for (cell, (upper, lower)) in
                    row.iter_mut().zip(upper.chunks(2).zip(lower.chunks(2)))
                {
                    *cell = upper[0]
                        .max(upper[upper.len() - 1])
                        .max(lower[0].max(lower[lower.len() - 1]));
                }
            }
        }
    }

    /// Whether each cell that the extent meets is nearer than it.
    pub(super) fn hides(&self, extent: &Extent) -> bool {
        let (columns, rows) = self.size();
        let (columns, rows) =
            (met(extent.min.x, extent.max.x, columns), met(extent.min.y, extent.max.y, rows));
        if columns.is_empty() || rows.is_empty() {
            return true;
        }
        // At this level it meets about two cells each way.
        let level = (columns.len().max(rows.len()).ilog2() as usize).min(self.levels.len() - 1);
        let whole = [columns, rows];
        self.hides_within(level, &whole, &whole, extent.nearest)
    }

    /// Looks at the part of `whole` in some cells of the finest level, through those of a coarser one.
    fn hides_within(
        &self,
        level: usize,
        whole: &[Range<usize>; 2],
        part: &[Range<usize>; 2],
        nearest: f64,
    ) -> bool {
        let Level { columns: width, depths, .. } = &self.levels[level];
        let coarse = |axis: usize| part[axis].start >> level..=(part[axis].end - 1) >> level;
        let fine = |axis: usize, index: usize| {
            (index << level).max(whole[axis].start)..((index + 1) << level).min(whole[axis].end)
        };
        coarse(1).all(|row| {
            coarse(0).all(|column| {
                f64::from(depths[row * width + column]) < nearest
                    || (level > 0
                        && self.hides_within(
                            level - 1,
                            whole,
                            &[fine(0, column), fine(1, row)],
                            nearest,
                        ))
            })
        })
    }
}

/// The cells, of so many, that an interval meets.
#[inline]
pub(super) fn met(from: f64, to: f64, count: usize) -> Range<usize> {
    (from as usize).min(count)..((to + 1.0) as usize).min(count)
}
