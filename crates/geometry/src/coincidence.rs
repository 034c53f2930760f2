//! Which faces lie in one another.
//!
//! Files hold faces twice, wound both ways, and parts that are flush. Once their coordinates are rounded,
//! such faces pass through each other at random, so depth cannot choose between them. Here they are told
//! from faces that are merely close, by how well their coordinates are known.

use glam::{DVec3, DVec4};
use smallvec::SmallVec;

use crate::{SceneTriangle, Triangle};

/// The share of its own size by which a coordinate may be off: that of a file with six or seven digits.
const PRECISION: f64 = 1e-6;

/// Far from the origin that would be more than a face measures, and its file must have had more digits.
/// So the gap is also at most this share of the smaller face's longest edge.
const MOST_OF_EDGE: f64 = 1e-4;

/// What rounding in `f64` can do, as a share of the greatest coordinate. No limit goes below it.
const ROUNDING: f64 = 1e-14;

/// Faces at a greater angle than this cross, however small they are. It is about a degree.
const MOST_SINE: f64 = 1.0 / 64.0;

/// How two faces lie in their one plane.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Flush {
    /// They overlap.
    Coincident,
    /// They do not, or by no more than rounding.
    Beside,
}

impl SceneTriangle<'_> {
    /// Whether an eye sees its back. The eye is [homogeneous](crate::Projection::eye): a point with w = 1, or
    /// the direction towards the viewer with w = 0.
    pub fn shows_back_to(&self, eye: DVec4) -> bool {
        let triangle = self.in_world();
        let to_eye = eye.truncate() - triangle.0[0] * eye.w;
        (triangle.scaled_normal().dot(to_eye) < 0.0) != self.instance.is_mirrored()
    }

    /// How the two lie, if they are in one plane but for the rounding of their coordinates. That is taken to
    /// be a millionth of the coordinates, but at most 10⁻⁴ of the smaller face's longest edge, and at most
    /// `limit`, which may be infinite. For faces that overlap and share a corner, only those two bounds count.
    pub fn flush_with(&self, other: &SceneTriangle, limit: f64) -> Option<Flush> {
        let (mut small, mut large) = (self.in_world(), other.in_world());
        if (large.area().to_bits(), other.number()) < (small.area().to_bits(), self.number()) {
            std::mem::swap(&mut small, &mut large);
        }
        let normal = large.normal()?;
        if normal.cross(small.normal()?).length_squared() > MOST_SINE * MOST_SINE {
            return None;
        }

        let coordinates = self.greatest_coordinates() + other.greatest_coordinates();
        let [a, b, c] = small.0;
        let longest_edge = a.distance(b).max(b.distance(c)).max(c.distance(a));
        let rounding = ROUNDING * coordinates.max_element();
        let most = (MOST_OF_EDGE * longest_edge).min(limit).max(rounding);
        let tolerance = (PRECISION * coordinates.dot(normal.abs())).min(most).max(rounding);
        let is_within = |corners: &[DVec3], gap: f64| {
            corners.iter().all(|&corner| normal.dot(corner - large.0[0]).abs() <= gap)
        };
        let overlap = part_over(&small, &large, normal, tolerance);
        if overlap.is_empty() {
            return is_within(&small.0, tolerance).then_some(Flush::Beside);
        }
        // No gap is meant between faces that start from one corner, as the copies of a polygon do.
        let share_a_corner = small.0.iter().any(|corner| large.0.contains(corner));
        // Beyond the overlap, the plane of a narrow face may be far off.
        is_within(&overlap, if share_a_corner { most } else { tolerance })
            .then_some(Flush::Coincident)
    }

    /// For each axis of the world, the size of the numbers from which the corners' coordinates are summed.
    fn greatest_coordinates(&self) -> DVec3 {
        let [a, b, c] = self.in_mesh().0;
        let transform = self.instance.transform();
        transform.matrix3.abs() * a.abs().max(b.abs()).max(c.abs()) + transform.translation.abs()
    }
}

/// The part of a triangle that, seen along the other's normal, is more than `margin` inside the other.
fn part_over(
    triangle: &Triangle,
    other: &Triangle,
    normal: DVec3,
    margin: f64,
) -> SmallVec<[DVec3; 6]> {
    let [a, b, c] = other.0;
    let mut part = SmallVec::from_slice(&triangle.0);
    for (from, to) in [(a, b), (b, c), (c, a)] {
        let inwards = normal.cross(to - from).normalize();
        let depth_inside = |corner: DVec3| inwards.dot(corner - from) - margin;
        let mut kept = SmallVec::new();
        for (&start, &end) in part.iter().zip(part.iter().cycle().skip(1)) {
            let (before, after) = (depth_inside(start), depth_inside(end));
            if before > 0.0 {
                kept.push(start);
            }
            if (before > 0.0) != (after > 0.0) {
                kept.push(start + (end - start) * (before / (before - after)));
            }
        }
        part = kept;
    }
    part
}
