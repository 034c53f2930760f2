//! The faces on an edge, and the ways in which they leave it.

use hither_kit::base::adjacency::Twin;
use hither_stage::geometry::glam::DVec3;

use super::Surface;

/// Faces that leave an edge within this many radians of each other, 0.05°, are copies of one.
const SAME_DIRECTION: f64 = 9e-4;

/// Rounding is never taken to explain an angle between faces whose cosine is less than this, 26°.
pub(super) const SURELY_APART: f64 = 0.9;

/// A face on an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Wing(u32);

impl Wing {
    pub(super) fn new(face: usize, runs_forwards: bool) -> Self {
        Self((face as u32) << 1 | u32::from(runs_forwards))
    }

    /// The two faces on a half-edge that has a twin.
    #[inline]
    pub(crate) fn pair(face: usize, twin: Twin) -> [Self; 2] {
        [Self::new(face, true), Self::new(twin.face(), !twin.is_opposite())]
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
    #[inline]
    pub(super) fn direction(self, surface: &Surface) -> DVec3 {
        let normal = surface.normals[self.face()];
        if self.runs_forwards() { normal } else { -normal }
    }

    /// Whether two faces leave an edge the same way, as far as their rounding lets one tell.
    pub(super) fn is_along(self, other: Self, surface: &Surface) -> bool {
        let (own, others) = (self.direction(surface), other.direction(surface));
        let doubt = || surface.doubt(self.face()) + surface.doubt(other.face());
        own.dot(others) > SURELY_APART && own.distance(others) <= SAME_DIRECTION + 2.0 * doubt()
    }
}
