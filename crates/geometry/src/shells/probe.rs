//! Looks for a part of a closed shell that is inside out, as one loop of an extruded figure eight is.
//!
//! A ray from outside a sound shell never leaves it more often than it has entered. A grid of rays
//! along each axis checks that. It describes a mesh, and passes over the tiny faults that rounding leaves
//! in most. Culling needs a [proof](super::proof).

use glam::{DVec2, DVec3, IVec3, Vec3Swizzles};

use super::in_batches;
use crate::Triangle;

/// The rays along each side of a grid: about one ray for every four triangles, within these limits.
const RAYS_ACROSS: std::ops::RangeInclusive<usize> = 6..=48;

/// A ray's place in its cell of the grid. No round fraction, so that rays miss the edges of models
/// with round coordinates; one that hits an edge can at worst raise a false alarm.
const PLACE_IN_CELL: DVec3 = DVec3::new(0.414_213_562_373, 0.618_033_988_749, 0.732_050_807_568);

/// Where solids touch, a ray leaves one and enters the next at the same depth. Entries count as
/// this much earlier, so that rounding cannot put them second.
const HEAD_START: f64 = 1e-9;

struct Crossing {
    /// A byte each for its grid, row and column.
    ray: i32,
    depth: f64,
    enters: bool,
}

/// Whether any ray meets the back of a triangle from outside. The shell must lie in the unit cube
/// round the origin.
pub(super) fn finds_inverted_part(
    triangles: &[u32],
    corners: impl Fn(&u32) -> Triangle + Sync,
) -> bool {
    let across = (triangles.len() / 4).isqrt().clamp(*RAYS_ACROSS.start(), *RAYS_ACROSS.end());
    let batches = in_batches(triangles, |batch| crossings(batch.iter().map(&corners), across));
    let mut all: Vec<_> = batches.flatten().collect();
    all.sort_unstable_by(|a, b| a.ray.cmp(&b.ray).then(a.depth.total_cmp(&b.depth)));
    all.chunk_by(|a, b| a.ray == b.ray).any(leaves_before_entering)
}

fn crossings(triangles: impl Iterator<Item = Triangle>, across: usize) -> Vec<Crossing> {
    let mut crossings = Vec::new();
    for Triangle([a, b, c]) in triangles {
        // No coordinate is as low as 0, so truncating gives the last ray before it.
        let in_grid = |corner: DVec3| (corner + 0.5) * across as f64 + (1.0 - PLACE_IN_CELL);
        let [a, b, c] = [in_grid(a), in_grid(b), in_grid(c)];
        let (first, end) = (a.min(b).min(c).as_ivec3(), a.max(b).max(c).as_ivec3());
        // Most triangles are too small to meet a ray.
        let spans = first.cmplt(end);
        if spans.x & spans.y {
            cross_along_z([a, b, c], [first, end], 0, &mut crossings);
        }
        if spans.y & spans.z {
            cross_along_z([a.yzx(), b.yzx(), c.yzx()], [first.yzx(), end.yzx()], 1, &mut crossings);
        }
        if spans.z & spans.x {
            cross_along_z([a.zxy(), b.zxy(), c.zxy()], [first.zxy(), end.zxy()], 2, &mut crossings);
        }
    }
    crossings
}

#[inline]
fn cross_along_z(
    corners: [DVec3; 3],
    [first, end]: [IVec3; 2],
    grid: i32,
    crossings: &mut Vec<Crossing>,
) {
    let [a, b, c] = corners.map(DVec3::truncate);
    for row in first.y..end.y {
        for column in first.x..end.x {
            let ray = DVec2::new(column.into(), row.into()) + 1.0;
            let [a, b, c] = [a - ray, b - ray, c - ray];
            let weights = DVec3::new(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b));
            let enters = weights.max_element() < 0.0;
            if enters || weights.min_element() > 0.0 {
                let depths = DVec3::from_array(corners.map(|corner| corner.z));
                let depth = weights.dot(depths) / weights.element_sum();
                crossings.push(Crossing {
                    ray: grid << 16 | row << 8 | column,
                    depth: if enters { depth - HEAD_START } else { depth },
                    enters,
                });
            }
        }
    }
}

fn leaves_before_entering(ray: &[Crossing]) -> bool {
    let mut layers_inside = 0_i64;
    ray.iter().any(|crossing| {
        layers_inside += if crossing.enters { 1 } else { -1 };
        layers_inside < 0
    })
}
