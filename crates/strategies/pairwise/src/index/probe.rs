//! A piece as the index sees it, and how it lies to a group or to an entry.

use hither_stage::DepthPlane;
use hither_stage::geometry::Aabb;
use hither_stage::geometry::glam::{DVec2, DVec3};
use smallvec::SmallVec;

use super::Entry;
use super::prism::{Extent, Prism, Side};
use crate::outline::{Figure, Outline};

/// Depths are close if they differ by at most so many times their rounding. It is more than one, so
/// that of two faces that are too close to hide each other, both find the other close.
const CLOSE: f64 = 4.0;

/// A piece less a margin along its sides, so that it is clear of what only touches the piece.
#[derive(Debug)]
pub(crate) struct Probe {
    /// At the depths of the plane.
    ring: SmallVec<[DVec3; 5]>,
    sides: SmallVec<[Side; 5]>,
    bounds: Aabb,
    plane: DepthPlane,
    /// What is nearer by no more than this is not in front.
    pub(super) slack: f64,
    /// What is farther by no more than this is not surely behind.
    pub(super) doubt: f64,
}

/// What a probe and something else have in common in the image.
#[derive(Clone, Copy, Debug)]
pub(super) struct Overlap {
    pub(super) area: f64,
    /// The least and the most by which the other may be deeper there.
    pub(super) least_gap: f64,
    pub(super) most_gap: f64,
}

/// Room in which to clip.
#[derive(Debug)]
pub(crate) struct Buffers {
    rings: [Vec<DVec3>; 2],
    cutting: Vec<Side>,
}

impl Probe {
    /// `None` if a margin of so many pixels leaves nothing. Faces within `reach_of_ties` of its depth may
    /// coincide with it.
    pub(crate) fn new(
        subject: &Figure,
        piece: &Outline,
        margin: f64,
        reach_of_ties: f64,
        buffers: &mut Buffers,
    ) -> Option<Self> {
        let plane = *subject.polygon.plane();
        let sides = piece.sides.iter().map(|side| Side {
            outward: side.normal().truncate(),
            offset: -side.coefficients().w - margin,
        });
        let sides: SmallVec<_> = sides.collect();
        let inset = buffers.clip(piece.vertices, &sides)?;
        let ring: SmallVec<_> = inset.iter().map(|it| it.with_z(plane.at(it.truncate()))).collect();
        let bounds = Aabb::from_points(ring.iter().copied());
        let slack = plane.tolerance_at(bounds.min().z.abs().max(bounds.max().z.abs()));
        Some(Self {
            ring,
            sides,
            bounds,
            plane,
            slack,
            doubt: CLOSE * (slack + subject.blur) + reach_of_ties,
        })
    }

    /// Whether some of an entry is in front of it.
    pub(crate) fn is_behind(&self, entry: &Entry, buffers: &mut Buffers) -> bool {
        let overlap = self.with_entry(entry, buffers);
        overlap.is_some_and(|it| it.least_gap + 2.0 * entry.blur < -self.slack)
    }

    /// False only if the prism is beside the probe, or surely behind it.
    #[inline]
    pub(super) fn may_reach(&self, prism: &Prism) -> bool {
        let (min, max) = (self.bounds.min(), self.bounds.max());
        (prism.min.x <= max.x)
            & (prism.min.y <= max.y)
            & (prism.max.x >= min.x)
            & (prism.max.y >= min.y)
            & (prism.min.z <= max.z + self.doubt)
    }

    pub(super) fn with_prism(&self, prism: &Prism, buffers: &mut Buffers) -> Option<Overlap> {
        let common = buffers.clip(&self.ring, &prism.sides)?;
        let mut extent = Extent::EMPTY;
        for vertex in common {
            extent.include(vertex.extend(prism.front.at(vertex.truncate()) - vertex.z));
        }
        let Extent { min, max } = extent;
        let shared_box = (max.truncate().min(prism.max) - min.truncate().max(prism.min)).truncate();
        shared_box.cmpge(DVec2::ZERO).all().then(|| Overlap {
            area: area(common),
            least_gap: min.w.max(prism.min.z - max.z),
            most_gap: (max.w + prism.thickness).min(prism.max.z - min.z),
        })
    }

    pub(super) fn with_entry(&self, entry: &Entry, buffers: &mut Buffers) -> Option<Overlap> {
        let common = buffers.clip(&entry.vertices, &self.sides)?;
        let mut gaps = Extent::EMPTY;
        for vertex in common {
            gaps.include(vertex.extend(vertex.z - self.plane.at(vertex.truncate())));
        }
        Some(Overlap {
            area: area(common),
            least_gap: gaps.min.w - entry.blur,
            most_gap: gaps.max.w + entry.blur,
        })
    }
}

impl Default for Buffers {
    fn default() -> Self {
        const USUAL_CORNERS: usize = 12;
        let ring = || Vec::with_capacity(USUAL_CORNERS);
        Self { rings: [ring(), ring()], cutting: Vec::with_capacity(USUAL_CORNERS) }
    }
}

impl Buffers {
    /// What is within all the sides, if anything is. Most calls cut nothing or leave nothing, and
    /// find that out without a copy.
    #[inline]
    fn clip<'r>(&'r mut self, ring: &'r [DVec3], sides: &[Side]) -> Option<&'r [DVec3]> {
        self.cutting.clear();
        for side in sides {
            let (mut is_any_outside, mut are_all_outside) = (false, true);
            let mut try_vertex = |&vertex: &DVec3| {
                let is_outside = side.distance(vertex) > 0.0;
                is_any_outside |= is_outside;
                are_all_outside &= is_outside;
            };
            // A loop of known length is unrolled, and nearly all rings are triangles.
            match <&[DVec3; 3]>::try_from(ring) {
                Ok(triangle) => triangle.iter().for_each(&mut try_vertex),
                Err(_) => ring.iter().for_each(&mut try_vertex),
            }
            if are_all_outside {
                return None;
            } else if is_any_outside {
                self.cutting.push(*side);
            }
        }
        let Some((first, others)) = self.cutting.split_first() else { return Some(ring) };
        let [mut latest, mut spare] = self.rings.each_mut();
        cut(ring, first, latest);
        for side in others {
            cut(latest, side, spare);
            std::mem::swap(&mut latest, &mut spare);
        }
        (!latest.is_empty()).then_some(latest)
    }
}

/// One step of Sutherland and Hodgman's clipper, without the checks of the general one.
#[inline]
fn cut(ring: &[DVec3], side: &Side, within: &mut Vec<DVec3>) {
    within.clear();
    let Some(mut from) = ring.last().copied() else { return };
    let mut from_distance = side.distance(from);
    for &to in ring {
        let distance = side.distance(to);
        if (distance > 0.0) != (from_distance > 0.0) {
            within.push(from + (to - from) * (from_distance / (from_distance - distance)));
        }
        if distance <= 0.0 {
            within.push(to);
        }
        from = to;
        from_distance = distance;
    }
}

#[inline]
fn area(ring: &[DVec3]) -> f64 {
    let spoke = |vertex: DVec3| -> DVec2 { (vertex - ring[0]).truncate() };
    ring[1..].windows(2).map(|edge| spoke(edge[0]).perp_dot(spoke(edge[1]))).sum::<f64>().abs()
        / 2.0
}
