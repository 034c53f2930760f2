//! Where one polygon would hide another.

use hither_stage::bumpalo::Bump;
use hither_stage::geometry::Plane;
use hither_stage::geometry::glam::{DVec2, DVec3};
use hither_stage::{DepthPlane, Polygon, Ties};

use crate::outline::{Figure, Outline, is_inside, is_outside};
use crate::sheets::Sheet;

/// A reason for one polygon to hide another.
///
/// Being in one plane needs a tolerance, so it is not transitive: under both rules at once, three
/// faces that nearly coincide could hide each other in a circle and leave a hole. Each rule alone
/// has no circles, and leaves something at every point. So they take turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    /// It is nearer, and the two do not [coincide](Ties).
    Nearer,
    /// It has a lower number. Whatever still overlaps after the first rule coincides, and is numbered so that
    /// this settles the tie.
    Earlier,
}

/// A convex area of the image in which a polygon is hidden.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cover<'o> {
    outline: &'o Outline<'o>,
    first_side: usize,
    /// One more side, if the polygons pass through each other's planes.
    piercing: Option<Plane>,
}

impl Rule {
    /// The polygon at such depths that what hides it under this rule is nearer.
    pub(crate) fn ranked<'f>(self, polygon: &Polygon<'f>, arena: &'f Bump) -> Polygon<'f> {
        if self == Self::Nearer {
            return *polygon;
        }
        let depth = f64::from(polygon.triangle());
        let vertices = polygon.vertices().iter().map(|vertex| vertex.with_z(depth));
        let plane = DepthPlane::new(DVec3::Z * depth, DVec2::ZERO);
        Polygon::new(polygon.triangle(), arena.alloc_slice_fill_iter(vertices), plane)
    }

    /// Whether a sheet cannot get behind the subject without passing through it. Numbers, unlike
    /// depths, jump from one polygon to the next.
    pub(crate) fn may_hide_as_one(self, sheet: &Sheet, subject: &Polygon) -> bool {
        self == Self::Nearer || sheet.last_triangle < subject.triangle()
    }
}

impl<'o> Cover<'o> {
    /// Where another polygon is nearer than the subject's plane. Nowhere, if they are in one plane, or
    /// there are `ties` by which they coincide.
    pub(crate) fn of(subject: &Polygon, other: &'o Figure, ties: Option<&Ties>) -> Option<Self> {
        let Figure { polygon: other, outline, .. } = other;
        if ties.map_or_else(
            || subject.is_coplanar_with(other),
            |it| it.hides(subject, other).is_some(),
        ) {
            return None;
        }
        let whole = Self { outline, first_side: 0, piercing: None };
        // Measured at the same point either way round, the gap gives both polygons the same line.
        let earlier = if other.triangle() < subject.triangle() { other } else { subject };
        let origin = earlier.vertices().first()?.truncate();
        let gap = other.plane().at(origin) - subject.plane().at(origin);
        let slope = other.plane().slope() - subject.plane().slope();
        match Plane::from_coefficients(slope.extend(0.0).extend(gap - slope.dot(origin))) {
            None => (gap < 0.0).then_some(whole),
            Some(line) if is_outside(outline.vertices, &line) => None,
            Some(line) if is_inside(outline.vertices, &line) => Some(whole),
            piercing => Some(Self { piercing, ..whole }),
        }
    }

    /// The same, with the side along this edge first.
    pub(crate) fn starting_at(self, [from, to]: [DVec3; 2]) -> Self {
        let sides = &self.outline.sides;
        let distance = |side: usize| sides[side].distance(from.midpoint(to)).abs();
        let nearest = (0..sides.len()).min_by(|&a, &b| distance(a).total_cmp(&distance(b)));
        Self { first_side: nearest.unwrap_or(0), ..self }
    }

    pub(crate) fn sides(&self) -> impl Iterator<Item = &Plane> {
        let (before, from_first) = self.outline.sides.split_at(self.first_side);
        from_first.iter().chain(before).chain(&self.piercing)
    }
}
