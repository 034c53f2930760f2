//! How often a shell winds round the space just in front of one of its triangles.

use glam::{DVec2, DVec3};

use super::{OverBudget, Proof};
use crate::predicates::{Side, Winding, side, winding};
use crate::{Aabb, Triangle};

/// The weights of the corners at a ray's start. They are no round fractions, so that rays miss the edges
/// of models with round coordinates.
const START: DVec3 = DVec3::new(0.414_213_562_373, 0.267_949_192_431, 0.317_837_245_196);

impl Proof<'_> {
    /// A ray to infinity leaves the shell this many times more than it enters. `None` if it grazes
    /// something.
    pub(super) fn winding_in_front(&self, index: usize) -> Result<Option<i32>, OverBudget> {
        let own = self.mesh.corners(self.mesh.indices()[index]);
        let ray = Ray::from_front_of(&own);
        if ray.pierces(&own) != Some(1) {
            return Ok(None);
        }
        let mut total = 0;
        for cluster in self.tree.meeting(ray.bounds).map(|it| &self.clusters[it]) {
            self.spend(cluster.triangle_count() / 8)?;
            let triangles = (0..cluster.triangle_count()).filter_map(|slot| cluster.triangle(slot));
            for (other, triangle) in triangles {
                let is_near = Aabb::from_points(triangle.0).meets(&ray.bounds);
                let shell_of = &self.shells.shell_of;
                if is_near && other != index && shell_of[other] == shell_of[index] {
                    let Some(crossing) = ray.crosses(&triangle) else { return Ok(None) };
                    total += crossing;
                }
            }
        }
        Ok(Some(total))
    }
}

/// A ray along an axis.
struct Ray {
    start: DVec3,
    axis: usize,
    /// 1 if it runs up the axis, −1 if down.
    direction: i32,
    bounds: Aabb,
}

impl Ray {
    fn from_front_of(triangle: &Triangle) -> Self {
        let start = triangle.point_at(START);
        let normal = triangle.scaled_normal();
        let axis = normal.abs().max_position();
        let direction = if normal[axis] < 0.0 { -1 } else { 1 };
        let mut end = start;
        end[axis] = f64::INFINITY * f64::from(direction);
        Self { start, axis, direction, bounds: Aabb::new(start, end) }
    }

    /// 1 if it leaves through the triangle, −1 if it enters, 0 if it misses, and `None` if it grazes.
    fn crosses(&self, triangle: &Triangle) -> Option<i32> {
        let piercing = self.pierces(triangle)?;
        match side(triangle.0, self.start) {
            _ if piercing == 0 => Some(0),
            Side::Back => Some(piercing.max(0)),
            Side::Front => Some(piercing.min(0)),
            Side::On => None,
        }
    }

    /// As [`crosses`](Self::crosses), for the whole line.
    fn pierces(&self, triangle: &Triangle) -> Option<i32> {
        let flat =
            |point: DVec3| DVec2::new(point[(self.axis + 1) % 3], point[(self.axis + 2) % 3]);
        let [a, b, c] = triangle.0.map(flat);
        let turns = [(a, b), (b, c), (c, a)].map(|(from, to)| winding(from, to, flat(self.start)));
        match [Winding::Anticlockwise, Winding::Clockwise].map(|it| turns.contains(&it)) {
            [true, true] => Some(0),
            _ if turns.contains(&Winding::Collinear) => None,
            [true, _] => Some(self.direction),
            _ => Some(-self.direction),
        }
    }
}
