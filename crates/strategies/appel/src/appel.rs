//! The stage: changes, seeds, and the counts that follow from them.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use hither_kit::threads;
use hither_lines::{Edges, Occluders};
use hither_stage::geometry::glam::DVec3;
use hither_stage::{Cover, Error, Frame, Lines, VisibilityStage, counter};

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
    pub fn with_piece_budget(self, most_pieces: usize) -> Self {
        Self { most_pieces }
    }

    fn divide<'f>(
        self,
        frame: &mut Frame<'f>,
        edges: &Edges<'f>,
    ) -> Result<Lines<'f>, hither_lines::Error> {
        let occluders = edges.occluders();
        let probes: Vec<_> = edges.iter().map(|edge| edge.probe()).collect();
        let probe = |edge: usize| probes[edge];
        let changes = self.changes(edges, &probes, &occluders)?;
        frame.count(counter::CHANGES, changes.iter().map(|it| it.steps.len()).sum());

        let mut seeds = 0;
        let counts = counts_at_starts(probe, &changes, |edge, share| {
            seeds += 1;
            let [from, to] = probe(edge);
            Seed::at(from.lerp(to, share), &occluders)
        });
        frame.count(counter::SEEDS, seeds);
        // The pieces take their place, which lowers the peak of memory.
        drop((occluders, probes));

        edges.divide(frame, self.most_pieces, |edge, covers| {
            let mut count = counts[edge.index()];
            for &(share, change) in [(0.0, 0)].iter().chain(&changes[edge.index()].steps) {
                count += change;
                // Steps at one place can come in an order that dips below zero between them.
                covers.set_from(share, Cover::Layers(count.max(0) as u32));
            }
        })
    }

    fn changes(
        self,
        edges: &Edges,
        probes: &[[DVec3; 2]],
        occluders: &Occluders,
    ) -> Result<Vec<Changes>, hither_lines::Error> {
        let contours = occluders.contours();
        let (total, most_changes) = (AtomicUsize::new(0), self.most_pieces.saturating_mul(4));
        let along = |probe: [DVec3; 2]| Changes::along(probe, occluders, &contours);
        if edges.far_exceed(most_changes, |edge| along(edge.probe()).steps.len()) {
            return Err(hither_lines::Error::TooManyPieces(self.most_pieces));
        }
        let changes = threads::tabulate(probes.len(), 1, |edge| {
            if total.load(Relaxed) > most_changes {
                return Changes::default();
            }
            let changes = along(probes[edge]);
            if !changes.steps.is_empty() {
                total.fetch_add(changes.steps.len(), Relaxed);
            }
            changes
        });

        let is_affordable = total.into_inner() <= most_changes;
        is_affordable.then_some(changes).ok_or(hither_lines::Error::TooManyPieces(self.most_pieces))
    }
}

impl VisibilityStage for Appel {
    type Input = hither_lines::kind::Edges;
    type Output = hither_stage::kind::Lines;

    fn name(&self) -> &'static str {
        "appel"
    }

    fn run<'f>(&'f mut self, frame: &mut Frame<'f>, edges: Edges<'f>) -> Result<Lines<'f>, Error> {
        let scaled = self.with_piece_budget(frame.budget().scale(self.most_pieces));
        scaled.divide(frame, &edges).map_err(|cause| cause.in_stage(self.name()))
    }
}
