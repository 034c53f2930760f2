//! The picture, and the sharing of its rows among the threads.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use hither_kit::{fit_to_image, threads, unshared};
use hither_stage::{Error, Frame};

use crate::painter::Painter;
use crate::view::Subject;

/// A thread's share at a time. A triangle is rounded by where in a band it is first met, so the bands must
/// not depend on the threads, or on a scissor.
pub(crate) const BAND_ROWS: usize = 32;

/// The columns and rows that are kept.
pub(crate) type Scissor = (Range<u32>, Range<u32>);

/// It is kept from view to view, so that the background need not be written again.
#[derive(Debug, Default)]
pub(crate) struct Canvas {
    background: [u8; 4],
    size: (u32, u32),
    colours: Arc<Vec<[u8; 4]>>,
    /// For each row, the columns that may hold anything else.
    painted: Vec<Range<usize>>,
}

impl Canvas {
    pub(crate) fn new(background: [u8; 4]) -> Self {
        Self { background, ..Self::default() }
    }

    pub(crate) fn background(&self) -> [u8; 4] {
        self.background
    }

    pub(crate) fn colours(&self) -> &Arc<Vec<[u8; 4]>> {
        &self.colours
    }

    /// Makes room for the frame's image.
    pub(crate) fn fit(&mut self, frame: &Frame) -> Result<(), Error> {
        let size = frame.projection().size();
        if !self.outlasts(size) {
            (self.size, self.colours) = ((0, 0), Arc::default());
            fit_to_image(frame, unshared(&mut self.colours))?;
            self.take_zeros(size);
        }
        Ok(())
    }

    /// Makes room for a few rows.
    pub(crate) fn fit_rows(&mut self, size: (u32, u32)) {
        if !self.outlasts(size) {
            self.colours = Arc::new(vec![[0; 4]; size.0 as usize * size.1 as usize]);
            self.take_zeros(size);
        }
    }

    /// Whether the last view's colours have this size, and no caller has kept them.
    fn outlasts(&self, size: (u32, u32)) -> bool {
        self.size == size && Arc::strong_count(&self.colours) == 1
    }

    fn take_zeros(&mut self, size: (u32, u32)) {
        let stale = if self.background == [0; 4] { 0..0 } else { 0..size.0 as usize };
        (self.size, self.painted) = (size, vec![stale; size.1 as usize]);
    }

    /// Returns how many points were shaded.
    pub(crate) fn paint(&mut self, view: &Subject, scissor: &Scissor) -> Result<usize, Error> {
        let width = self.size.0 as usize;
        let bands = Arc::make_mut(&mut self.colours).chunks_mut(width * BAND_ROWS);
        let bands = bands.zip(self.painted.chunks_mut(BAND_ROWS)).enumerate();
        // Each thread keeps its painter from band to band.
        let queue = Mutex::new(bands);
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        let work = |_| {
            let (mut painter, mut outcomes) = (None, Vec::new());
            while let Some((index, (band, painted))) = next() {
                let (top, kept) = (index * BAND_ROWS, &scissor.1);
                if top < kept.end as usize && (kept.start as usize) < top + BAND_ROWS {
                    let painter = painter.get_or_insert_with(|| Painter::new(view));
                    outcomes.push((index, painter.paint_band(top, band, painted)));
                }
                for (y, (row, painted)) in (top as u32..).zip(band.chunks_mut(width).zip(painted)) {
                    let columns = if kept.contains(&y) { scissor.0.clone() } else { 0..0 };
                    trim(row, painted, columns, view.background);
                }
            }
            outcomes
        };
        let mut outcomes: Vec<_> =
            threads::map(0..threads::count(), work).into_iter().flatten().collect();
        outcomes.sort_unstable_by_key(|&(index, _)| index);
        // In order, so that even the error is the same for any number of threads.
        outcomes.into_iter().map(|(_, outcome)| outcome).sum()
    }
}

/// Gives the background to what is painted outside some columns.
fn trim(row: &mut [[u8; 4]], painted: &mut Range<usize>, kept: Range<u32>, background: [u8; 4]) {
    let start = (kept.start as usize).clamp(painted.start, painted.end);
    let end = (kept.end as usize).clamp(start, painted.end);
    row[painted.start..start].fill(background);
    row[end..painted.end].fill(background);
    *painted = start..end;
}
