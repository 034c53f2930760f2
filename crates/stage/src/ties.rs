//! The rule for faces that coincide.

use hither_geometry::glam::DVec4;
use hither_geometry::{Projection, Scene, SceneTriangle};

use crate::Polygon;

/// Decides between faces that [coincide](SceneTriangle::flush_with): the one that faces the eye wins, and
/// then the lower triangle number.
///
/// Depth cannot decide there, since it is rounded differently for each way of splitting a face. A strategy
/// asks whenever two depths are within [`REACH`](Self::REACH) of each other, beside its own errors.
#[derive(Clone, Copy, Debug)]
#[doc(alias("z-fighting", "coplanar"))]
pub struct Ties<'s> {
    scene: &'s Scene,
    eye: DVec4,
    /// Times a homogeneous point of the world, this is its depth.
    depth: DVec4,
    /// At a depth of 1.
    pixels_per_unit: f64,
}

impl<'s> Ties<'s> {
    /// Faces that are farther apart than this share of their depth never coincide. Along a ray that meets
    /// them aslant, the gap is longer.
    pub const REACH: f64 = 8e-6;

    /// The rule for one view.
    pub fn new(scene: &'s Scene, projection: &Projection) -> Self {
        let view = projection.view_from_world();
        let depth = view.matrix3.row(2).extend(view.translation.z);
        Self {
            scene,
            eye: projection.eye(),
            depth,
            pixels_per_unit: projection.pixel_size_at(1.0).recip().abs(),
        }
    }

    /// Which of two triangles shows where both lie. `None` if they do not coincide.
    pub fn winner(&self, a: u32, b: u32) -> Option<u32> {
        let (first, second) = (self.scene.triangle(a)?, self.scene.triangle(b)?);
        let is_copy = std::ptr::eq(first.instance(), second.instance())
            && first.in_mesh().0.iter().all(|corner| second.in_mesh().0.contains(corner));
        if !is_copy {
            // Faces side by side count too. Rounding makes them overlap a little, and an order that went by
            // their depths there could contradict this one.
            let depth = self.least_depth(&first).max(self.least_depth(&second));
            first.flush_with(&second, Self::REACH * depth)?;
        }
        Some((first.shows_back_to(self.eye), a).min((second.shows_back_to(self.eye), b)).1)
    }

    /// Whether a polygon shows in place of another where both lie. `None` unless they coincide, or are
    /// [in one plane](Polygon::is_coplanar_with) in the image. Most pairs are ruled out at little cost.
    #[inline]
    pub fn hides(&self, polygon: &Polygon, other: &Polygon) -> Option<bool> {
        let (own, rival) = (polygon.triangle(), other.triangle());
        if polygon.is_coplanar_with(other) {
            Some(self.precedes(own, rival))
        } else if self.may_be_close(polygon, other) && self.may_be_close(other, polygon) {
            self.winner(own, rival).map(|winner| winner == own && own != rival)
        } else {
            None
        }
    }

    /// How far in screen depth a face that coincides with a polygon can be from it.
    #[inline]
    pub fn doubt(&self, polygon: &Polygon) -> f64 {
        let depth = polygon.vertices().iter().fold(0.0, |most, it| it.z.abs().max(most));
        // Seen aslant, the gap is longer. This is the tangent of that angle, and in perspective times `depth`.
        let slant = polygon.plane().slope().abs().element_sum() * self.pixels_per_unit;
        let is_parallel = self.eye.w == 0.0;
        1.5 * Self::REACH * (depth + if is_parallel { depth * slant } else { slant })
    }

    /// Whether the first triangle would win, if the two coincided. This is a strict order.
    pub fn precedes(&self, a: u32, b: u32) -> bool {
        (self.shows_back(a), a) < (self.shows_back(b), b)
    }

    /// Whether the eye sees the back of the triangle with this number.
    pub fn shows_back(&self, triangle: u32) -> bool {
        self.scene.triangle(triangle).is_some_and(|it| it.shows_back_to(self.eye))
    }

    /// Whether the polygon is neither all clearly before the other's plane, nor all clearly behind it.
    #[inline]
    fn may_be_close(&self, polygon: &Polygon, other: &Polygon) -> bool {
        let doubt = self.doubt(other);
        let gaps = || polygon.vertices().iter().map(|it| it.z - other.plane().at(it.truncate()));
        gaps().any(|gap| gap <= doubt) && gaps().any(|gap| gap >= -doubt)
    }

    /// About the least depth at which some of a triangle may be seen, without its sign.
    fn least_depth(&self, triangle: &SceneTriangle) -> f64 {
        let triangle = triangle.in_world();
        let [a, b, c] = triangle.0.map(|corner| self.depth.dot(corner.extend(1.0)));
        let by_corners = a.min(b).min(c).max(-a.max(b).max(c));
        // A wall may run past the eye, but it is nowhere nearer than its plane.
        let to_eye = (self.eye.truncate() - triangle.0[0]) * self.eye.w;
        by_corners.max(triangle.normal().unwrap_or_default().dot(to_eye).abs())
    }
}
