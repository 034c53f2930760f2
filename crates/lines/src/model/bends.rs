//! The edges of the surface, each with the faces that meet there and how sharply they do.

use hither_kit::base::adjacency::{HalfEdge, Twins};
use hither_kit::simd::Level;
use hither_kit::threads;
use hither_stage::LineKind;
use hither_stage::geometry::Scene;

use super::wing::{SURELY_APART, Wing};
use super::{Start, Surface, t_junctions};
use crate::LineStyle;
use crate::box_tree::PARALLEL_ITEMS;

/// An edge must exceed the crease angle by this many degrees. Else rounding would draw some edges
/// of a twelve-sided prism at 30°, and not others.
const CREASE_SLACK: f64 = 0.01;

/// Rounding is never taken to explain a bend whose cosine is less than the crease angle's by more than this.
const SURELY_BENT: f64 = 0.75;

/// Where the surface bends by less than the angle with this cosine, 1°, it is flat.
const FLAT: f64 = 0.999_85;

#[derive(Clone, Debug)]
pub(crate) struct Bends {
    /// For each face, at each of its half-edges.
    pub(crate) of_faces: Vec<[Bend; 3]>,
    pub(crate) seams: Vec<Seam>,
    wings: Vec<Wing>,
}

/// What the surface does between a half-edge and its twin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bend {
    /// It is drawn only as a silhouette.
    Smooth,
    Drawn(LineKind),
    /// There is no proper twin, and the edge is among the seams.
    Loose,
}

/// An edge that is not simply between two faces: a border, a fork, or part of a T-junction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Seam {
    pub(crate) ends: [u32; 2],
    pub(crate) bend: Bend,
    /// Its wings end here, and begin where the previous seam's end.
    wings_end: u32,
}

impl Bends {
    pub(super) fn of(
        scene: &Scene,
        surface: &Surface,
        twins: &Twins,
        style: &LineStyle,
        level: Level,
    ) -> Self {
        let least_cosine = libm::cos((style.crease_degrees + CREASE_SLACK).min(180.0).to_radians());
        let by_cosine = |cosine: f64, wings: &[Wing]| {
            let is_sure = cosine < least_cosine - SURELY_BENT;
            if is_sure
                || cosine < least_cosine && without_doubt(cosine, wings, surface) < least_cosine
            {
                Bend::Drawn(LineKind::Crease)
            } else if style.is_wireframe && !is_diagonal(scene, surface, wings) {
                Bend::Drawn(LineKind::Wire)
            } else {
                Bend::Smooth
            }
        };
        // Most edges bend less than this, and need no closer look.
        let plainly_smooth = if style.is_wireframe { f64::INFINITY } else { least_cosine.max(0.0) };
        // A sliver or a copy of the face is no neighbour. The real ones are found with the T-junctions.
        let of_face = |face: usize| {
            let (mut bends, normal) = ([Bend::Loose; 3], surface.normals[face]);
            for (bend, twin) in bends.iter_mut().zip(twins.of_face(face)) {
                let Some(twin) = twin else { continue };
                let product = normal.dot(surface.normals[twin.face()]);
                let cosine = if twin.is_opposite() { product } else { -product };
                if cosine > plainly_smooth {
                    *bend = Bend::Smooth;
                    continue;
                }
                let has_sliver =
                    cosine == 0.0 && (surface.is_sliver(face) || surface.is_sliver(twin.face()));
                let wings = Wing::pair(face, twin);
                let is_copy = -cosine > SURELY_APART && wings[0].is_along(wings[1], surface);
                if !is_copy && !has_sliver {
                    *bend = by_cosine(cosine, &wings);
                }
            }
            bends
        };
        let of_faces = threads::tabulate(surface.faces.len(), PARALLEL_ITEMS, of_face);

        let (mut seams, mut all_wings) = (Vec::new(), Vec::new());
        t_junctions::match_up(
            surface,
            &loose(surface, &of_faces, 0..of_faces.len()),
            level,
            &mut |ends, wings| {
                let is_face = |wing: &&Wing| !surface.is_sliver(wing.face());
                let mut faces = wings.iter().filter(is_face).copied();
                let Some(first) = faces.next() else { return };
                let bend = match straightness(first, faces, surface) {
                    None => Bend::Drawn(LineKind::Border),
                    // A face with no width at all is edge-on from everywhere.
                    Some(cosine)
                        if (least_cosine..FLAT).contains(&cosine)
                            && !wings.iter().all(|it| is_face(&it)) =>
                    {
                        Bend::Drawn(LineKind::Silhouette)
                    }
                    Some(cosine) => by_cosine(cosine, wings),
                };
                all_wings.extend(wings);
                seams.push(Seam { ends, bend, wings_end: all_wings.len() as u32 });
            },
        );
        Self { of_faces, seams, wings: all_wings }
    }

    pub(super) fn append_at(&mut self, start: &Start, other: &Self) {
        self.of_faces.resize(start.face, [Bend::Smooth; 3]);
        self.of_faces.extend(&other.of_faces);
        self.seams.truncate(start.seam);
        let first_wing = self.seams.last().map_or(0, |last| last.wings_end);
        self.seams.extend(other.seams.iter().map(|seam| Seam {
            ends: seam.ends.map(|end| end + start.point as u32),
            wings_end: first_wing + seam.wings_end,
            ..*seam
        }));
        self.wings.truncate(first_wing as usize);
        let shifted = |wing: &Wing| Wing::new(start.face + wing.face(), wing.runs_forwards());
        self.wings.extend(other.wings.iter().map(shifted));
    }

    #[inline]
    pub(crate) fn wings(&self, seam: usize) -> &[Wing] {
        let start = seam.checked_sub(1).map_or(0, |previous| self.seams[previous].wings_end);
        &self.wings[start as usize..self.seams[seam].wings_end as usize]
    }
}

/// The half-edges of some faces that make up the seams. Of the slivers, only those with no width at all have any.
pub(super) fn loose(
    surface: &Surface,
    bends: &[[Bend; 3]],
    faces: impl Iterator<Item = usize>,
) -> Vec<HalfEdge> {
    let faces =
        faces.map(|face| (face, &bends[face])).filter(|(_, bends)| bends.contains(&Bend::Loose));
    let faces = faces.filter(|&(face, _)| !surface.is_sliver(face) || surface.is_line(face));
    let half_edges = faces.flat_map(|(face, bends)| HalfEdge::of_face(face).into_iter().zip(bends));
    half_edges.filter(|it| *it.1 == Bend::Loose).map(|it| it.0).collect()
}

/// The cosine of the angle by which the surface bends at an edge with these faces; `None` if they are all
/// copies of one. A fork is as sharp as can be.
fn straightness(first: Wing, others: impl Iterator<Item = Wing>, surface: &Surface) -> Option<f64> {
    let mut others = others.filter(|it| !it.is_along(first, surface));
    let second = others.next()?;
    let is_fork = others.any(|it| !it.is_along(second, surface));
    let cosine = -second.direction(surface).dot(first.direction(surface));
    Some(if is_fork { -1.0 } else { cosine.max(-1.0) })
}

/// The cosine of a bend, less the angle by which rounding may have turned the two worst of its faces.
#[inline(never)]
fn without_doubt(cosine: f64, wings: &[Wing], surface: &Surface) -> f64 {
    let mut worst = [0.0_f64; 2];
    for wing in wings.iter().filter(|it| !surface.is_sliver(it.face())) {
        let doubt = surface.tilt_by(surface.typical_of(wing.face()).binary_step(), wing.face());
        worst = [worst[0].max(doubt), worst[1].max(worst[0].min(doubt))];
    }
    cosine + (worst[0] + worst[1]) * (1.0 - cosine * cosine).max(0.0).sqrt()
}

/// Whether an edge lies within one polygon of the file.
fn is_diagonal(scene: &Scene, surface: &Surface, wings: &[Wing]) -> bool {
    let source = |wing: &Wing| {
        let triangle = scene.triangle(surface.faces[wing.face()].triangle)?;
        Some((triangle.instance().triangle_numbers(), triangle.source_face()))
    };
    matches!(wings, [one, other] if source(one) == source(other))
}
