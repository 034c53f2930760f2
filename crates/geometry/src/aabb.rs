//! Axis-aligned bounding boxes.

use glam::{BVec3, DAffine3, DVec3};

use crate::Sphere;

/// An axis-aligned box, its faces included. It may be flat, a single point, or [empty](Self::EMPTY).
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(alias = "bounding box")]
pub struct Aabb {
    min: DVec3,
    max: DVec3,
}

impl Aabb {
    /// The box that holds nothing.
    pub const EMPTY: Self = Self { min: DVec3::INFINITY, max: DVec3::NEG_INFINITY };

    /// The box with these two opposite corners, in either order.
    #[inline]
    pub fn new(a: DVec3, b: DVec3) -> Self {
        Self { min: a.min(b), max: a.max(b) }
    }

    /// The smallest box round the points.
    #[inline]
    pub fn from_points(points: impl IntoIterator<Item = DVec3>) -> Self {
        points.into_iter().fold(Self::EMPTY, Self::including)
    }

    /// The corner with the lowest coordinates.
    #[inline]
    pub fn min(&self) -> DVec3 {
        self.min
    }

    /// The corner with the highest coordinates.
    #[inline]
    pub fn max(&self) -> DVec3 {
        self.max
    }

    /// Whether the box holds no point at all.
    #[inline]
    pub fn is_empty(&self) -> bool {
        !self.min.cmple(self.max).all()
    }

    /// The middle of the box; the origin if it is empty.
    #[inline]
    pub fn centre(&self) -> DVec3 {
        if self.is_empty() { DVec3::ZERO } else { self.min * 0.5 + self.max * 0.5 }
    }

    /// The lengths of the sides; zero if the box is empty.
    #[inline]
    pub fn size(&self) -> DVec3 {
        (self.max - self.min).max(DVec3::ZERO)
    }

    /// The eight corners. Bits 0, 1 and 2 of a corner's index choose the high x, y and z.
    #[inline]
    pub fn corners(&self) -> [DVec3; 8] {
        std::array::from_fn(|i| {
            DVec3::select(BVec3::new(i & 1 != 0, i & 2 != 0, i & 4 != 0), self.max, self.min)
        })
    }

    /// Whether the point is in the box or on its surface.
    #[inline]
    pub fn contains(&self, point: DVec3) -> bool {
        self.min.cmple(point).all() && point.cmple(self.max).all()
    }

    /// Whether the two have a point in common.
    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        (self.min.cmple(other.max) & other.min.cmple(self.max)).all()
    }

    /// This box, grown to hold the point. A coordinate that is NaN is passed over.
    #[inline]
    #[must_use]
    pub fn including(self, point: DVec3) -> Self {
        // Where glam cannot compare, it takes the second operand.
        Self { min: point.min(self.min), max: point.max(self.max) }
    }

    /// The smallest box round both.
    #[inline]
    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// The smallest axis-aligned box round this one after the transform.
    #[must_use]
    pub fn transformed(&self, transform: &DAffine3) -> Self {
        if self.is_empty() {
            return Self::EMPTY;
        }
        Self::from_points(self.corners().map(|corner| transform.transform_point3(corner)))
    }

    /// The sphere through the corners; a point at the origin if the box is empty.
    #[inline]
    pub fn bounding_sphere(&self) -> Sphere {
        // Far from the origin the centre is rounded, and half the diagonal may fall short.
        let centre = self.centre();
        let reach = (self.max - centre).max(centre - self.min).max(DVec3::ZERO);
        Sphere::new(centre, reach.length())
    }
}
