//! Chooses the edges to draw in one view.

use hither_kit::base::adjacency::HalfEdge;
use hither_kit::threads;
use hither_stage::geometry::Plane;
use hither_stage::geometry::glam::DVec3;
use hither_stage::{Line, LineKind};

use super::{Facing, Viewpoint};
use crate::box_tree::PARALLEL_ITEMS;
use crate::edges::Backing;
use crate::model::{Bend, Intersection, Model, Seam, Wing, crossing};
use crate::tolerance::Tolerance;

/// A section is drawn this many tolerances inside its plane, lest rounding put it outside.
const INSET: f64 = 1e-3;

/// An edge in the surface's coordinates.
struct Chosen {
    ends: [DVec3; 2],
    tolerances: [Tolerance; 2],
    kind: LineKind,
    /// One that shows its front, if it has any.
    face: usize,
}

/// A face that is culled shapes the edges of its neighbours as if it were `culled`.
pub(super) fn worth_drawing(
    model: &Model,
    view: &Viewpoint,
    facing: &[Facing],
    culled: Facing,
) -> (Vec<Line>, Vec<Backing>) {
    let surface = &model.surface;
    let cuts_surface = |plane: &Plane| plane.distances_of_box(&surface.bounds).contains(&0.0);
    let planes: Vec<_> = view.sections().filter(cuts_surface).collect();

    // Each batch is a stretch of the faces, and as much of the seams and of the intersections.
    let batches = facing.len().div_ceil(PARALLEL_ITEMS);
    let in_batch = |batch: usize| {
        let share = |count: usize| count * batch / batches..count * (batch + 1) / batches;
        let (mut lines, mut backings) = (Vec::new(), Vec::new());
        let mut add = |chosen: Option<Chosen>| {
            let Chosen { ends, tolerances, kind, face } = chosen?;
            let ends = view.segment(ends)?;
            let scales = [view.pixels_per_unit(ends[0].z), view.pixels_per_unit(ends[1].z)];
            let in_image = |end: usize| tolerances[end].in_image(scales[end], view.diagonal);
            let lead = |end: usize| tolerances[end].lead(scales[end], view.diagonal) as f32;
            let line = Line::new(kind, surface.faces[face].triangle, ends);
            lines.push(line);
            backings.push(Backing {
                leads: [lead(0), lead(1)],
                tolerance: in_image(0).coarser(in_image(1)),
                is_front: facing[face] == Facing::Front,
            });
            Some(())
        };
        let remaining = share(facing.len()).filter(|&it| facing[it] != Facing::Culled);
        for face in remaining.clone().filter(|&it| !is_inland(model, facing, it)) {
            for_each_edge_of(model, facing, culled, face, |edge| _ = add(edge));
        }
        for plane in &planes {
            remaining.clone().for_each(|face| _ = add(section(model, plane, face)));
        }
        for seam in share(model.bends.seams.len()) {
            let Seam { ends, bend, .. } = model.bends.seams[seam];
            let chosen = edge(model, facing, culled, ends, bend, model.bends.wings(seam));
            add(chosen.map(|it| Chosen { tolerances: it.tolerances.map(Tolerance::on_seam), ..it }));
        }
        for index in share(model.intersections.len()) {
            add(intersection(model, facing, &model.intersections[index]));
        }
        (lines, backings)
    };
    let batches = threads::map(0..batches, in_batch);
    let (lines, backings): (Vec<_>, Vec<_>) = batches.into_iter().unzip();
    (lines.concat(), backings.concat())
}

/// Whether the surface goes on smoothly all round a face and shows the same side, as it does round most.
#[inline(always)]
fn is_inland(model: &Model, facing: &[Facing], face: usize) -> bool {
    let is_alike = |other: usize| facing[other] == facing[face];
    model.bends.of_faces[face] == [Bend::Smooth; 3]
        && model
            .twins
            .ordinary_neighbours(face)
            .is_some_and(|[a, b, c]| is_alike(a) & is_alike(b) & is_alike(c))
}

/// Of the two faces on an edge, the first that is not culled offers it.
#[inline]
fn for_each_edge_of(
    model: &Model,
    facing: &[Facing],
    culled: Facing,
    face: usize,
    mut offer: impl FnMut(Option<Chosen>),
) {
    let sides = model.twins.of_face(face).into_iter().zip(model.bends.of_faces[face]);
    for (own, (twin, bend)) in HalfEdge::of_face(face).into_iter().zip(sides) {
        let Some(twin) = twin else { continue };
        let other = twin.face();
        let goes_on = (bend == Bend::Smooth) & twin.is_opposite() & (facing[other] == facing[face]);
        if !goes_on && bend != Bend::Loose && (face < other || facing[other] == Facing::Culled) {
            let [from, to, _] = model.surface.round(own);
            offer(edge(model, facing, culled, [from, to], bend, &Wing::pair(face, twin)));
        }
    }
}

#[inline]
fn edge(
    model: &Model,
    facing: &[Facing],
    culled: Facing,
    ends: [u32; 2],
    bend: Bend,
    wings: &[Wing],
) -> Option<Chosen> {
    // Winding does not matter, only on which sides of the edge the image has a face.
    let (mut has_left, mut has_right) = (false, false);
    for wing in wings {
        let shown = facing[wing.face()];
        let shown = if shown == Facing::Culled { culled } else { shown };
        let (is_front, is_back) = (shown == Facing::Front, shown == Facing::Back);
        has_left |= if wing.runs_forwards() { is_front } else { is_back };
        has_right |= if wing.runs_forwards() { is_back } else { is_front };
    }
    let kind = match bend {
        Bend::Drawn(kind) if kind == LineKind::Border || has_left == has_right => kind,
        _ => (has_left != has_right).then_some(LineKind::Silhouette)?,
    };
    let face = most_visible(facing, wings.iter().map(|it| it.face()))?;
    let tolerances = ends.map(|it| model.surface.tolerance(it));
    Some(Chosen { ends: ends.map(|it| model.surface.point(it)), tolerances, kind, face })
}

fn intersection(model: &Model, facing: &[Facing], intersection: &Intersection) -> Option<Chosen> {
    let faces = intersection.faces.map(|it| it as usize);
    let has_both = faces.iter().all(|&it| facing[it] != Facing::Culled);
    let face = most_visible(facing, faces.into_iter()).filter(|_| has_both)?;
    let [one, other] = faces.map(|it| model.surface.coarsest_of(it));
    let tolerances = [one.finer(other); 2];
    Some(Chosen { ends: intersection.ends, tolerances, kind: LineKind::Intersection, face })
}

fn section(model: &Model, plane: &Plane, face: usize) -> Option<Chosen> {
    let surface = &model.surface;
    let height = |point: u32| {
        plane.distance(surface.point(point)) - INSET * surface.tolerance(point).distance()
    };
    let ends = crossing(surface.corners(face), surface.faces[face].corners.map(height))?;
    Some(Chosen { ends, tolerances: [surface.coarsest_of(face); 2], kind: LineKind::Section, face })
}

fn most_visible(facing: &[Facing], faces: impl Iterator<Item = usize>) -> Option<usize> {
    let remaining = faces.filter(|&it| facing[it] != Facing::Culled);
    remaining.min_by_key(|&it| facing[it] != Facing::Front)
}
