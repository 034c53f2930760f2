//! The stage: each edge against all that may cover it.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use hither_lines::{Edges, Occluders, Remainder};
use hither_stage::geometry::glam::DVec3;
use hither_stage::{Cover, Error, Frame, Lines, VisibilityStage};
use smallvec::SmallVec;

use crate::face;
use crate::volume::Volume;

/// So many solids are remembered for one edge. Testing one again costs only time.
const RECENT_SOLIDS: usize = 8;

/// Divides edges into visible and hidden pieces, by taking from each what every convex volume in
/// front of it hides. It counts its `"solids tested"` and `"faces tested"`.
#[derive(Clone, Copy, Debug)]
pub struct Roberts {
    most_pieces: usize,
}

impl Default for Roberts {
    fn default() -> Self {
        Self { most_pieces: 1 << 24 }
    }
}

impl Roberts {
    /// Fails if a view has more pieces than this. It bounds the memory. The default is 2²⁴.
    #[must_use]
    pub fn with_budget(self, most_pieces: usize) -> Self {
        Self { most_pieces }
    }
}

impl VisibilityStage for Roberts {
    type Input = hither_lines::kind::Edges;
    type Output = hither_stage::kind::Lines;

    fn name(&self) -> &'static str {
        "roberts"
    }

    fn run<'f>(&'f mut self, frame: &mut Frame<'f>, edges: Edges<'f>) -> Result<Lines<'f>, Error> {
        let occluders = edges.occluders();
        let volumes: Vec<_> = occluders.convex_solids().map(Volume::new).collect();
        let totals = [AtomicUsize::new(0), AtomicUsize::new(0)];
        let lines = edges.divide(frame, self.most_pieces, |edge, stretches| {
            let probe = edges.as_slice()[edge].ends().map(|end| occluders.probe(end));
            let (visible, tests) = visible_part(probe, &occluders, &volumes);
            stretches.push((0.0, Cover::Hidden));
            for stretch in visible.stretches() {
                stretches.extend([(stretch.start, Cover::Visible), (stretch.end, Cover::Hidden)]);
            }
            for (total, count) in totals.iter().zip(tests).filter(|it| it.1 > 0) {
                total.fetch_add(count, Relaxed);
            }
        });
        let [solids, faces] = totals.map(AtomicUsize::into_inner);
        frame.count("solids tested", solids);
        frame.count("faces tested", faces);
        lines.map_err(|cause| Error::in_stage(self.name(), cause))
    }
}

/// What nothing hides of a segment, and how many solids and single faces that took.
fn visible_part(
    ends: [DVec3; 2],
    occluders: &Occluders,
    volumes: &[Volume],
) -> (Remainder, [usize; 2]) {
    let (mut visible, mut tests) = (Remainder::whole(), [0; 2]);
    let mut tested = SmallVec::<[usize; RECENT_SOLIDS]>::new();
    occluders.search(ends, f64::MIN..=ends[0].z.max(ends[1].z), |occluder| {
        let hidden = match occluder.solid() {
            Some(solid) if tested.contains(&solid) => None,
            Some(solid) => {
                tested.truncate(RECENT_SOLIDS - 1);
                tested.insert(0, solid);
                tests[0] += 1;
                volumes[solid].hides(ends)
            }
            None => {
                tests[1] += 1;
                face::hidden_by(occluder.corners(), ends)
            }
        };
        if let Some(hidden) = hidden {
            visible.remove(hidden);
        }
        if visible.is_empty() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    (visible, tests)
}
