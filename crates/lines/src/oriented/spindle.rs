//! A bound round long faces in space: the convex hull of two boxes, one round each end of the bunch.
//!
//! One oriented box would be as wide at the tip of a cone as at its rim, and overlap all the others there.

use hither_kit::base::{greater, lesser};
use hither_stage::geometry::Triangle;
use hither_stage::geometry::glam::{DMat3, DVec3};

use super::Member;
use crate::sample::spread_over;

/// The axes are fitted to this many of the faces.
const SAMPLE: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Spindle {
    /// Along the faces, across them, and through them.
    axes: [DVec3; 3],
    ends: [End; 2],
    /// From the first end towards the second, of unit length.
    heading: DVec3,
    /// A point that all its faces have. The first end is then just that point.
    hub: Option<u32>,
}

/// A box along the axes.
#[derive(Clone, Copy, Debug)]
struct End {
    centre: DVec3,
    half_size: DVec3,
}

/// The least and the greatest height along some direction.
type Extent = [f64; 2];

impl Spindle {
    /// `face` gives the numbers and the places of an item's corners. There must be a member.
    pub(crate) fn round(members: &[Member], face: impl Fn(u32) -> ([u32; 3], [DVec3; 3])) -> Self {
        let axes = fitted_axes(members, |item| face(item).1);
        let hub = common_hub(members.iter().map(|it| it.hub));
        let to_axes = DMat3::from_cols(axes[0], axes[1], axes[2]).transpose();
        let origin = face(members[0].item).1[0];

        let (mut least, mut most) = ([DVec3::INFINITY; 2], [DVec3::NEG_INFINITY; 2]);
        for member in members {
            let (points, [a, b, c]) = face(member.item);
            let corners = [to_axes * (a - origin), to_axes * (b - origin), to_axes * (c - origin)];
            let along = DVec3::new(corners[0].x, corners[1].x, corners[2].x);
            let middle = along.min_element().midpoint(along.max_element());
            for (point, corner) in points.into_iter().zip(corners) {
                let end = usize::from(hub.map_or(corner.x > middle, |hub| point != hub));
                least[end] = least[end].min(corner);
                most[end] = most[end].max(corner);
            }
        }
        Self::of_boxes(axes, origin, [least, most], hub)
    }

    /// As [`round`](Self::round), but from the spindles of small groups of the members. It is a little
    /// looser, and several times as quick.
    pub(crate) fn round_parts<'p>(
        members: &[Member],
        corners: impl Fn(u32) -> [DVec3; 3],
        parts: impl Iterator<Item = &'p Self> + Clone,
    ) -> Self {
        let axes = fitted_axes(members, corners);
        let hub = common_hub(parts.clone().map(|it| it.hub));
        let (mut least, mut most) = ([DVec3::INFINITY; 2], [DVec3::NEG_INFINITY; 2]);
        for part in parts {
            let (x, y, z) = (part.extents(axes[0]), part.extents(axes[1]), part.extents(axes[2]));
            let is_reversed = hub.is_none() && part.heading.dot(axes[0]) < 0.0;
            for own in 0..2 {
                let end = own ^ usize::from(is_reversed);
                least[end] = least[end].min(DVec3::new(x[own][0], y[own][0], z[own][0]));
                most[end] = most[end].max(DVec3::new(x[own][1], y[own][1], z[own][1]));
            }
        }
        Self::of_boxes(axes, DVec3::ZERO, [least, most], hub)
    }

    /// From the corners of each end's box, along the axes from an origin. One end may be empty.
    fn of_boxes(
        axes: [DVec3; 3],
        origin: DVec3,
        [least, most]: [[DVec3; 2]; 2],
        hub: Option<u32>,
    ) -> Self {
        let from_axes = DMat3::from_cols(axes[0], axes[1], axes[2]);
        let ends = [0, 1].map(|end| {
            let end = if least[end].is_finite() { end } else { 1 - end };
            End {
                centre: origin + from_axes * least[end].midpoint(most[end]),
                half_size: (most[end] - least[end]) / 2.0,
            }
        });
        Self { axes, ends, heading: (ends[1].centre - ends[0].centre).normalize_or(axes[0]), hub }
    }

    /// Whether it is certain that no face of one comes within a margin of a face of the other, except at a
    /// hub that they share.
    pub(crate) fn is_apart(&self, other: &Self, margin: f64) -> bool {
        let shares_hub = self.hub.is_some() && self.hub == other.hub;
        let parts = |direction: DVec3| {
            let (own, others) = (self.extents(direction), other.extents(direction));
            if shares_hub {
                let hub = own[0][0];
                let is_below = |extent: Extent| extent[1] < hub - margin;
                let is_above = |extent: Extent| extent[0] > hub + margin;
                is_below(own[1]) && is_above(others[1]) || is_above(own[1]) && is_below(others[1])
            } else {
                let (own, others) = (union(own), union(others));
                own[1] + margin < others[0] || others[1] + margin < own[0]
            }
        };
        let parts_along = |direction: DVec3| direction.try_normalize().is_some_and(parts);
        // Two wedges of a fan are parted by the plane that halves the angle between them.
        let is_opposed = !shares_hub && self.heading.dot(other.heading) < 0.0;
        parts_along(self.heading - if is_opposed { -other.heading } else { other.heading })
            || [1, 2, 0].into_iter().any(|axis| parts(self.axes[axis]) || parts(other.axes[axis]))
            || parts_along(self.heading.cross(other.heading))
    }

    /// Whether both lie in one slab of this thickness.
    pub(crate) fn is_flush(&self, other: &Self, thickness: f64) -> bool {
        let normal = self.axes[2];
        let [least, most] = union([union(self.extents(normal)), union(other.extents(normal))]);
        most - least < thickness
    }

    #[inline]
    fn extents(&self, direction: DVec3) -> [Extent; 2] {
        let [a, b, c] = self.axes;
        let cosines = DVec3::new(a.dot(direction), b.dot(direction), c.dot(direction)).abs();
        let extent = |end: &End| {
            let (middle, half) = (end.centre.dot(direction), end.half_size.dot(cosines));
            [middle - half, middle + half]
        };
        [extent(&self.ends[0]), extent(&self.ends[1])]
    }
}

fn common_hub(mut hubs: impl Iterator<Item = Option<u32>>) -> Option<u32> {
    let first = hubs.next()??;
    hubs.all(|it| it == Some(first)).then_some(first)
}

#[inline]
fn union([a, b]: [Extent; 2]) -> Extent {
    [lesser(a[0], b[0]), greater(a[1], b[1])]
}

/// Along the mean of the faces' longest sides, and through them along the mean of their normals.
fn fitted_axes(members: &[Member], corners: impl Fn(u32) -> [DVec3; 3]) -> [DVec3; 3] {
    let add = |sum: DVec3, more: DVec3| if sum.dot(more) < 0.0 { sum - more } else { sum + more };
    let (mut along, mut through) = (DVec3::ZERO, DVec3::ZERO);
    for member in spread_over(members.len(), SAMPLE).map(|it| &members[it]) {
        along = add(along, member.span());
        through = add(through, Triangle(corners(member.item)).scaled_normal());
    }
    let along = along.normalize_or(DVec3::X);
    let across = through.normalize_or_zero().cross(along);
    // Rounding would leave a short product askew.
    let is_clear = across.length_squared() > 0.01;
    let across = if is_clear { across.normalize() } else { along.any_orthonormal_vector() };
    [along, across, along.cross(across)]
}
