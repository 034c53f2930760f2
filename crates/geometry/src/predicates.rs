//! Orientation tests whose sign is exact.
//!
//! They use the adaptive arithmetic of Shewchuk, "Adaptive Precision Floating-Point Arithmetic and
//! Fast Robust Geometric Predicates" (1997): a plain determinant unless its sign is in doubt. They
//! are exact for finite coordinates whose products neither overflow nor underflow.

use glam::{DVec2, DVec3};
use robust::{Coord, Coord3D};

/// The way a path turns, with x to the right and y up. In image coordinates, where y is down, the
/// two directions look swapped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Winding {
    /// To the left; the signed area is positive.
    Anticlockwise,
    /// To the right; the signed area is negative.
    Clockwise,
    /// Neither: there is no area.
    Collinear,
}

/// Where a point lies relative to an oriented plane.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// Where the normal points.
    Front,
    /// Behind the plane.
    Back,
    /// In the plane.
    On,
}

impl Side {
    /// `Front` for a positive number, `Back` for a negative one, otherwise `On`.
    #[inline]
    pub fn of_sign(value: f64) -> Self {
        if value > 0.0 {
            Self::Front
        } else if value < 0.0 {
            Self::Back
        } else {
            Self::On
        }
    }
}

/// The way the path from `a` through `b` to `c` turns.
#[inline]
pub fn winding(a: DVec2, b: DVec2, c: DVec2) -> Winding {
    /// Shewchuk's first bound, rounded up. Tried here, it is inlined and has one branch, not four.
    const ERROR: f64 = 2.0 * f64::EPSILON;
    let (left, right) = ((a.x - c.x) * (b.y - c.y), (a.y - c.y) * (b.x - c.x));
    if (left - right).abs() > ERROR * (left.abs() + right.abs()) {
        return if left > right { Winding::Anticlockwise } else { Winding::Clockwise };
    }
    doubtful_winding(a, b, c)
}

#[inline(never)]
fn doubtful_winding(a: DVec2, b: DVec2, c: DVec2) -> Winding {
    let coord = |point: DVec2| Coord { x: point.x, y: point.y };
    match Side::of_sign(robust::orient2d(coord(a), coord(b), coord(c))) {
        Side::Front => Winding::Anticlockwise,
        Side::Back => Winding::Clockwise,
        Side::On => Winding::Collinear,
    }
}

/// The side of a triangle's plane on which a point lies. From the front, the corners run
/// anticlockwise.
#[inline]
pub fn side(triangle: [DVec3; 3], point: DVec3) -> Side {
    let coord = |point: DVec3| Coord3D { x: point.x, y: point.y, z: point.z };
    let [a, b, c] = triangle.map(coord);
    // The determinant is positive for a point behind the plane.
    Side::of_sign(-robust::orient3d(a, b, c, coord(point)))
}
