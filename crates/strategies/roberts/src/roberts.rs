//! The stage: each edge against all that may cover it.

use hither_kit::simd::{Level, dispatch};
use hither_kit::vector_level;
use hither_lines::{Edges, Occluder, Occluders, Remainder};
use hither_stage::geometry::glam::DVec3;
use hither_stage::{Error, Frame, Lines, VisibilityStage, counter};
use smallvec::SmallVec;

use crate::face::Faces;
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
    pub fn with_piece_budget(self, most_pieces: usize) -> Self {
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
        let level = vector_level(frame.vector_width());
        let most_pieces = frame.budget().scale(self.most_pieces);
        let lines = edges.divide(frame, most_pieces, |edge, covers| {
            let (visible, [solids, faces]) =
                visible_part(edge.probe(), &occluders, &volumes, level);
            covers.hide_all_but(&visible);
            covers.count(counter::SOLIDS_TESTED, solids);
            covers.count(counter::FACES_TESTED, faces);
        });
        lines.map_err(|cause| cause.in_stage(self.name()))
    }
}

/// What nothing hides of a segment, and how many solids and single faces that took.
fn visible_part(
    ends: [DVec3; 2],
    occluders: &Occluders,
    volumes: &[Volume],
    level: Level,
) -> (Remainder, [usize; 2]) {
    let (mut visible, mut tests, mut faces) = (Remainder::whole(), [0; 2], Faces::default());
    let mut tested = SmallVec::<[usize; RECENT_SOLIDS]>::new();
    let test = |faces: &mut Faces, visible: &mut Remainder| {
        dispatch!(level, simd => faces.test(simd, ends, |hidden| visible.remove(hidden)));
    };
    occluders.search_in_front(
        ends,
        &mut visible,
        #[inline(always)]
        |occluder: Occluder, visible: &mut Remainder| match occluder.solid() {
            Some(solid) if tested.contains(&solid) => {}
            Some(solid) => {
                tested.truncate(RECENT_SOLIDS - 1);
                tested.insert(0, solid);
                tests[0] += 1;
                visible.remove(volumes[solid].hides(ends).unwrap_or_default());
            }
            None => {
                tests[1] += 1;
                if faces.add(occluder.corners()) {
                    test(&mut faces, visible);
                }
            }
        },
    );
    if !faces.is_empty() {
        test(&mut faces, &mut visible);
    }
    (visible, tests)
}
