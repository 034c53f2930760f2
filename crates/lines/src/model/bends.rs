//! The edges of the surface, each with the faces that meet there and how sharply they do.

use hither_stage::LineKind;
use hither_stage::geometry::Scene;
use hither_stage::geometry::glam::DVec3;

use super::{HalfEdge, Surface, Twins, t_junctions};
use crate::LineStyle;

/// An edge must exceed the crease angle by this many degrees. Else rounding would draw some edges
/// of a twelve-sided prism at 30°, and not others.
const CREASE_SLACK: f64 = 0.01;

/// Faces that leave an edge within this cosine of each other, 0.05°, are copies of one.
const SAME_DIRECTION: f64 = 1.0 - 4e-7;

/// Where the surface bends by less than the angle with this cosine, 1°, it is flat.
const FLAT: f64 = 0.999_85;

#[derive(Clone, Debug, Default)]
pub(crate) struct Bends {
    pub(crate) edges: Vec<Bend>,
    wings: Vec<Wing>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bend {
    pub(crate) ends: [u32; 2],
    /// Why it is drawn even when it is no silhouette.
    pub(crate) kind: Option<LineKind>,
    /// Its wings end here, and begin where the previous edge's end.
    wings_end: u32,
}

/// A face on an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Wing(u32);

impl Wing {
    pub(super) fn new(face: usize, runs_forwards: bool) -> Self {
        Self((face as u32) << 1 | u32::from(runs_forwards))
    }

    #[inline]
    pub(crate) fn face(self) -> usize {
        self.0 as usize >> 1
    }

    /// Whether the face's corners run the same way as the edge.
    #[inline]
    pub(crate) fn runs_forwards(self) -> bool {
        self.0 & 1 == 1
    }

    /// The way in which the face leaves the edge, turned a quarter round it.
    fn direction(self, surface: &Surface) -> DVec3 {
        let normal = surface.normals[self.face()];
        if self.runs_forwards() { normal } else { -normal }
    }
}

impl Bends {
    pub(super) fn of(scene: &Scene, surface: &Surface, twins: &Twins, style: &LineStyle) -> Self {
        let least_cosine = libm::cos((style.crease_degrees + CREASE_SLACK).min(180.0).to_radians());
        let count = surface.faces.len();
        let mut bends =
            Self { edges: Vec::with_capacity(3 * count / 2), wings: Vec::with_capacity(3 * count) };
        let mut add = |ends, wings: &[Wing]| {
            let is_face = |wing: &&Wing| !surface.is_sliver(wing.face());
            let mut directions = wings.iter().filter(is_face).map(|it| it.direction(surface));
            let Some(first) = directions.next() else { return };
            let kind = match straightness(first, directions) {
                None => Some(LineKind::Border),
                Some(cosine) if cosine < least_cosine => Some(LineKind::Crease),
                // A face with no width at all is edge-on from everywhere.
                Some(cosine) if cosine < FLAT && !wings.iter().all(|it| is_face(&it)) => {
                    Some(LineKind::Silhouette)
                }
                Some(_) if style.is_wireframe && !is_diagonal(scene, surface, wings) => {
                    Some(LineKind::Wire)
                }
                Some(_) => None,
            };
            bends.wings.extend(wings);
            bends.edges.push(Bend { ends, kind, wings_end: bends.wings.len() as u32 });
        };

        // A sliver or a copy of the face is no neighbour. The real ones are found with the T-junctions.
        let neighbour = |own: HalfEdge, from: u32| {
            let twin = twins.get(own).filter(|twin| !surface.is_sliver(twin.face()))?;
            let wing = Wing::new(twin.face(), twin.corners(surface)[0] == from);
            let cosine = wing.direction(surface).dot(surface.normals[own.face()]);
            (cosine < SAME_DIRECTION).then_some(wing)
        };
        let mut loose = Vec::new();
        for own in (0..count).filter(|&it| !surface.is_sliver(it)).flat_map(HalfEdge::of_face) {
            let [from, to, _] = own.corners(surface);
            match neighbour(own, from) {
                Some(other) if own.face() < other.face() => {
                    add([from, to], &[Wing::new(own.face(), true), other]);
                }
                Some(_) => {}
                None => loose.push(own),
            }
        }
        loose.extend((0..count).filter(|&it| surface.is_line(it)).flat_map(HalfEdge::of_face));
        t_junctions::match_up(surface, &loose, add);
        bends
    }

    #[inline]
    pub(crate) fn wings(&self, edge: usize) -> &[Wing] {
        let start = edge.checked_sub(1).map_or(0, |previous| self.edges[previous].wings_end);
        &self.wings[start as usize..self.edges[edge].wings_end as usize]
    }
}

/// The cosine of the angle by which the surface bends at an edge, whose faces leave it in these
/// directions; `None` if they are all copies of one. A fork is as sharp as can be.
fn straightness(first: DVec3, others: impl Iterator<Item = DVec3>) -> Option<f64> {
    let mut others = others.filter(|it| it.dot(first) < SAME_DIRECTION);
    let second = others.next()?;
    let is_fork = others.any(|it| it.dot(second) < SAME_DIRECTION);
    Some(if is_fork { -1.0 } else { (-second.dot(first)).max(-1.0) })
}

/// Whether an edge lies within one polygon of the file.
fn is_diagonal(scene: &Scene, surface: &Surface, wings: &[Wing]) -> bool {
    let source = |wing: &Wing| {
        let triangle = scene.triangle(surface.faces[wing.face()].triangle)?;
        Some((triangle.instance().triangle_numbers(), triangle.source_face()))
    };
    matches!(wings, [one, other] if source(one) == source(other))
}
