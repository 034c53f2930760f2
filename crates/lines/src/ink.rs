//! The stage that makes a drawing of lines.

use hither_stage::bumpalo::collections::Vec as ArenaVec;
use hither_stage::geometry::glam::DVec2;
use hither_stage::{Drawing, Frame, Line, Lines, Stroke, VisibilityStage, kind};

use crate::join::Pen;
use crate::{Error, tolerance};

/// Makes a stroke of each run of lines that continue each other, without the points that lie in a
/// straight line. It keeps their order, so it belongs after [`Join`](crate::Join).
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Ink {}

impl VisibilityStage for Ink {
    type Input = kind::Lines;
    type Output = kind::Drawing;

    fn name(&self) -> &'static str {
        "ink"
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        lines: Lines<'f>,
    ) -> Result<Drawing<'f>, hither_stage::Error> {
        let strokes = strokes(frame, lines.as_slice());
        let strokes = strokes.map_err(|cause| hither_stage::Error::in_stage(self.name(), cause))?;
        Ok(Drawing::of(frame).with_strokes(strokes))
    }
}

fn strokes<'f>(frame: &Frame<'f>, lines: &[Line]) -> Result<&'f [Stroke<'f>], Error> {
    let (scene, unknown) = (frame.scene(), tolerance::for_unknown(lines));
    let continues = |a: &Line, b: &Line| {
        a.ends()[1].truncate() == b.ends()[0].truncate() && Pen::of(a, scene) == Pen::of(b, scene)
    };
    let (mut strokes, mut points) = (ArenaVec::new_in(frame.arena()), Vec::new());
    for run in lines.chunk_by(continues) {
        let Pen { is_hidden, kind, object } = Pen::of(&run[0], scene)?;
        points.clear();
        points.push(run[0].ends()[0].truncate());
        let end = |it: &Line| (it.ends()[1].truncate(), tolerance::of_line(it, unknown));
        add_corners(&mut points, run.iter().map(end));
        let object = (object.index(), scene.object_name(object).unwrap_or_default());
        let stroke = Stroke::new(kind, object, frame.arena().alloc_slice_copy(&points));
        strokes.push(stroke.with_hidden(is_hidden));
    }
    Ok(strokes.into_bump_slice())
}

/// Extends a path, but leaves out each point that stays within its tolerance of it anyway.
fn add_corners(path: &mut Vec<DVec2>, points: impl Iterator<Item = (DVec2, f64)>) {
    // Seen from the last corner, the directions that pass close to all the points since. Testing
    // only against the neighbours would straighten a finely cut curve.
    let mut wedge: Option<[DVec2; 2]> = None;
    for (point, tolerance) in points {
        if let (Some([right, left]), [.., corner, last]) = (wedge, path.as_slice()) {
            let (reach, so_far) = (point - *corner, *last - *corner);
            let is_within = right.perp_dot(reach) >= 0.0 && reach.perp_dot(left) >= 0.0;
            if is_within && (reach - so_far).dot(so_far) > 0.0 {
                path.pop();
            } else {
                wedge = None;
            }
        }
        let reach = point - path[path.len() - 1];
        let aside = reach.normalize_or_zero().perp() * tolerance;
        let [right, left] = [reach - aside, reach + aside];
        wedge = Some(wedge.map_or([right, left], |[old_right, old_left]| {
            let right = if old_right.perp_dot(right) > 0.0 { right } else { old_right };
            [right, if left.perp_dot(old_left) > 0.0 { left } else { old_left }]
        }));
        path.push(point);
    }
}
