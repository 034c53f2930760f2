//! Where a box falls among the cells.

use hither_stage::geometry::Aabb;
use hither_stage::geometry::glam::{DMat4, DVec2, Vec4Swizzles};

/// A rasterizer moves an edge by less than this many pixels.
pub(super) const SNAPPING: f64 = 1.0 / 64.0;

/// And a depth by less than this share of it.
const ROUNDING: f64 = 1e-5;

/// A rectangle in units of cells, and a screen depth, that a box reaches no further than.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub(super) min: DVec2,
    pub(super) max: DVec2,
    pub(super) nearest: f64,
}

impl Extent {
    const NOWHERE: Self =
        Self { min: DVec2::INFINITY, max: DVec2::NEG_INFINITY, nearest: f64::INFINITY };
    const EVERYWHERE: Self =
        Self { min: DVec2::NEG_INFINITY, max: DVec2::INFINITY, nearest: f64::NEG_INFINITY };

    /// `matrix` takes the box to homogeneous screen space.
    pub(super) fn of(bounds: &Aabb, matrix: &DMat4, cell_size: f64) -> Self {
        if bounds.is_empty() {
            // A box with a NaN in it is not known to be empty.
            return if *bounds == Aabb::EMPTY { Self::NOWHERE } else { Self::EVERYWHERE };
        }
        let corners = bounds.corners().map(|corner| *matrix * corner.extend(1.0));
        if corners.iter().all(|corner| corner.w <= 0.0) {
            return Self::NOWHERE;
        }
        if !corners.iter().all(|corner| corner.w > 0.0 && corner.is_finite()) {
            return Self::EVERYWHERE;
        }
        let on_screen = Aabb::from_points(corners.map(|corner| corner.xyz() * corner.w.recip()));
        let (min, max) = (on_screen.min(), on_screen.max());
        Self {
            min: (min.truncate() - SNAPPING) / cell_size,
            max: (max.truncate() + SNAPPING) / cell_size,
            nearest: min.z - min.z.abs() * ROUNDING,
        }
    }

    /// In cells.
    pub(super) fn area(&self) -> f64 {
        (self.max - self.min).max(DVec2::ZERO).element_product()
    }
}
