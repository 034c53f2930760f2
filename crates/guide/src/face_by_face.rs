//! A line strategy.

use std::ops::Range;

use hither::glam::DVec3;
use hither::lines::{self, Edges, Remainder};
use hither::stage::{Error, Frame, Lines, VisibilityStage, counter, kind};

const MOST_PIECES: usize = 1 << 24;

/// Takes from each edge what each face over it hides.
#[derive(Clone, Copy, Debug, Default)]
pub struct FaceByFace;

impl VisibilityStage for FaceByFace {
    type Input = lines::kind::Edges;
    type Output = kind::Lines;

    fn name(&self) -> &'static str {
        "face-by-face"
    }

    fn run<'f>(&'f mut self, frame: &mut Frame<'f>, edges: Edges<'f>) -> Result<Lines<'f>, Error> {
        let occluders = edges.occluders();
        let most_pieces = frame.budget().scale(MOST_PIECES);
        let lines = edges.divide(frame, most_pieces, |edge, covers| {
            let probe = edge.probe();
            let mut visible = Remainder::whole();
            for face in occluders.over(probe) {
                visible.remove(hidden_by(face.corners(), probe));
                covers.count(counter::FACES_TESTED, 1);
            }
            covers.hide_all_but(&visible);
        });
        lines.map_err(|cause| cause.in_stage(self.name()))
    }
}

/// The shares of the way along a segment that are within a triangle's sides and behind its plane.
fn hidden_by([a, b, c]: [DVec3; 3], [from, to]: [DVec3; 2]) -> Range<f64> {
    let normal = (b - a).cross(c - a);
    // All four are positive where a point is hidden, whichever way round the triangle runs.
    let bounds = |point: DVec3| {
        let side = |start: DVec3, end: DVec3| (start - point).cross(end - point).z;
        [side(a, b), side(b, c), side(c, a), normal.dot(point - a)].map(|it| it * normal.z)
    };
    let mut hidden: Range<f64> = 0.0..1.0;
    for (at_start, at_end) in bounds(from).into_iter().zip(bounds(to)) {
        let crossing = at_start / (at_start - at_end);
        match (at_start > 0.0, at_end > 0.0) {
            (true, true) => {}
            (true, false) => hidden.end = hidden.end.min(crossing),
            (false, true) => hidden.start = hidden.start.max(crossing),
            (false, false) => return 0.0..0.0,
        }
    }
    hidden
}
