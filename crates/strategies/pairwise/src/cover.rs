//! Where one polygon would hide another.

use std::ops::RangeInclusive;

use hither_stage::Polygon;
use hither_stage::geometry::Plane;

use crate::outline::{Outline, is_inside, is_outside};

/// A reason for one polygon to hide another.
///
/// Being in one plane needs a tolerance, so it is not transitive: under both rules at once, three
/// faces that nearly coincide could hide each other in a circle and leave a hole. Each rule alone
/// is an order, and leaves something at every point.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Rule {
    /// It is in the same plane, and has a lower triangle number.
    Earlier,
    /// It is nearer.
    Nearer,
}

/// A convex area of the image in which a polygon is hidden.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cover<'o> {
    outline: &'o Outline<'o>,
    /// One more side, if the polygons pass through each other's planes.
    piercing: Option<Plane>,
}

impl Rule {
    /// The screen depths that a polygon must reach if it is to hide any of a piece.
    pub(crate) fn depths(self, subject: &Polygon, piece: &Outline) -> RangeInclusive<f64> {
        let (nearest, farthest) = (piece.bounds.min().z, piece.bounds.max().z);
        let slack = 2.0 * subject.plane().slack(nearest.abs().max(farthest.abs()));
        match self {
            Self::Earlier => nearest - slack..=farthest + slack,
            Self::Nearer => f64::NEG_INFINITY..=farthest + slack,
        }
    }

    /// Where `other`, which has this outline, would hide `subject`.
    pub(crate) fn cover<'o>(
        self,
        subject: &Polygon,
        other: &Polygon,
        outline: &'o Outline,
    ) -> Option<Cover<'o>> {
        let whole = Cover { outline, piercing: None };
        let is_earlier = other.triangle() < subject.triangle();
        if let Self::Earlier = self {
            return (is_earlier && subject.is_coplanar_with(other)).then_some(whole);
        }
        // Measured at the same point either way round, the gap gives both polygons the same line.
        let origin = if is_earlier { other } else { subject }.vertices().first()?.truncate();
        let gap = other.plane().at(origin) - subject.plane().at(origin);
        let slope = other.plane().slope() - subject.plane().slope();
        match Plane::from_coefficients(slope.extend(0.0).extend(gap - slope.dot(origin))) {
            None => (gap < 0.0).then_some(whole),
            Some(line) if is_outside(outline.vertices, &line) => None,
            Some(line) if is_inside(outline.vertices, &line) => Some(whole),
            piercing => Some(Cover { outline, piercing }),
        }
    }
}

impl Cover<'_> {
    pub(crate) fn sides(&self) -> impl Iterator<Item = &Plane> {
        self.outline.sides.iter().chain(&self.piercing)
    }
}
