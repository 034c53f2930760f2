//! The stage: changes, seeds, and the counts that follow from them.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use hither_lines::Edges;
use hither_stage::{Cover, Error, Frame, Lines, VisibilityStage};
use rayon::prelude::*;

use crate::carry::counts_at_starts;
use crate::changes::Changes;
use crate::seed::Seed;

/// Divides edges into pieces, each with the [number of faces](Cover::Layers) that hide it. It counts
/// its `"seeds"` and `"changes"`.
#[derive(Clone, Copy, Debug)]
pub struct Appel {
    most_pieces: usize,
}

impl Default for Appel {
    fn default() -> Self {
        Self { most_pieces: 1 << 24 }
    }
}

impl Appel {
    /// Fails if a view has more pieces than this, or its counts change more than four times as often.
    /// It bounds the memory. The default is 2²⁴.
    #[must_use]
    pub fn with_budget(self, most_pieces: usize) -> Self {
        Self { most_pieces }
    }

    fn divide<'f>(
        self,
        frame: &mut Frame<'f>,
        edges: &Edges<'f>,
    ) -> Result<Lines<'f>, hither_lines::Error> {
        let occluders = edges.occluders();
        let contours = occluders.contours();
        let probes = edges.as_slice().iter().map(|it| it.ends().map(|end| occluders.probe(end)));
        let probes: Vec<_> = probes.collect();

        let (total, most_changes) = (AtomicUsize::new(0), self.most_pieces.saturating_mul(4));
        let changes = probes.par_iter().map(|&ends| {
            let changes = Changes::along(ends, &occluders, &contours);
            let count = changes.steps.len();
            (count == 0 || total.fetch_add(count, Relaxed) + count <= most_changes)
                .then_some(changes)
        });
        let changes: Option<Vec<_>> = changes.collect();
        let changes = changes.ok_or(hither_lines::Error::TooManyPieces(self.most_pieces))?;
        frame.count("changes", total.into_inner());

        let mut seeds = 0;
        let counts = counts_at_starts(&probes, &changes, |edge, share| {
            seeds += 1;
            Seed::at(probes[edge][0].lerp(probes[edge][1], share), &occluders)
        });
        frame.count("seeds", seeds);

        edges.divide(frame, self.most_pieces, |edge, stretches| {
            let mut count = counts[edge];
            for &(share, change) in [(0.0, 0)].iter().chain(&changes[edge].steps) {
                count += change;
                // Steps at one place can come in an order that dips below zero between them.
                stretches.push((share, Cover::Layers(count.max(0) as u32)));
            }
        })
    }
}

impl VisibilityStage for Appel {
    type Input = hither_lines::kind::Edges;
    type Output = hither_stage::kind::Lines;

    fn name(&self) -> &'static str {
        "appel"
    }

    fn run<'f>(&'f mut self, frame: &mut Frame<'f>, edges: Edges<'f>) -> Result<Lines<'f>, Error> {
        self.divide(frame, &edges).map_err(|cause| Error::in_stage(self.name(), cause))
    }
}
