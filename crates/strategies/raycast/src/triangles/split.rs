//! Gives a long, thin, slanting triangle several small boxes in place of one that is nearly empty.
//!
//! After Karras and Aila, "Fast Parallel Construction of High-Quality Bounding Volume Hierarchies", 2013: triangles
//! are cut before the tree is built, at the planes of one grid, so that the pieces of neighbours line up.
//!
//! In n pieces, the area that a box wastes falls to an n-th. If a reference costs as much as some area λ, the best n
//! is therefore the root of the waste over λ.

use hither_kit::threads;
use hither_stage::geometry::glam::Vec3A;

use super::{Corners, PARALLEL_ITEMS};
use crate::tree::{Bounds, Reference};

/// λ, in areas of a typical triangle. With 1 or less, rays were no faster, and building took up to twice as long.
const COST_OF_A_REFERENCE: f32 = 8.0;

/// Splitting adds at most this many references for each triangle.
const MOST_ADDED: f64 = 0.5;

const MOST_PIECES: f32 = 256.0;

/// The padded boxes of the triangles or of their pieces.
pub(super) fn references(triangles: &[Corners]) -> Vec<Reference> {
    let areas = threads::tabulate(triangles.len(), PARALLEL_ITEMS, |it| Areas::of(&triangles[it]));
    let pieces_for_a_root = pieces_for_a_root(&areas);
    threads::gather(triangles.len(), PARALLEL_ITEMS, |item, references| {
        let pieces = (areas[item].root_of_waste * pieces_for_a_root).min(MOST_PIECES) as u32;
        let whole = bounds_of(&triangles[item]);
        let mut add =
            |piece: Bounds| references.push(Reference::new(item as u32, piece.padded(&whole)));
        if pieces < 2 {
            add(whole);
        } else {
            split(&triangles[item], whole, pieces, &mut add);
        }
    })
}

struct Areas {
    /// The [half area](Bounds::half_area) of the boxes round a triangle that is cut finely.
    least: f32,
    /// Of what its one box has beyond that.
    root_of_waste: f32,
}

impl Areas {
    fn of(triangle @ [a, b, c]: &Corners) -> Self {
        let least = (b - a).cross(c - a).abs().element_sum();
        Self { least, root_of_waste: (bounds_of(triangle).half_area() - least).max(0.0).sqrt() }
    }
}

/// One over the root of λ, or less if the references would be too many.
fn pieces_for_a_root(areas: &[Areas]) -> f32 {
    // The mean of their bits is nearly the geometric mean, which a huge ground hardly moves.
    let sized = areas.iter().filter(|it| it.least > 0.0);
    let sum_of_bits: u64 = sized.clone().map(|it| u64::from(it.least.to_bits())).sum();
    let Some(mean_bits) = sum_of_bits.checked_div(sized.count() as u64) else { return 0.0 };
    let typical = f32::from_bits(mean_bits as u32);

    let allowed = MOST_ADDED * areas.len() as f64;
    let mut factor = (COST_OF_A_REFERENCE * typical).sqrt().recip();
    loop {
        let pieces = |it: &Areas| (it.root_of_waste * factor).clamp(1.0, MOST_PIECES) as u32;
        let added: u64 = areas.iter().map(|it| u64::from(pieces(it) - 1)).sum();
        if added as f64 <= allowed {
            return factor;
        }
        factor *= (allowed / added as f64).clamp(0.25, 0.9) as f32;
    }
}

/// Covers the part of a triangle that is within `bounds` with up to so many boxes.
fn split(triangle: &Corners, bounds: Bounds, pieces: u32, add: &mut dyn FnMut(Bounds)) {
    let axis = bounds.size().max_position();
    let (low, high) = (bounds.min[axis], bounds.max[axis]);
    let plane = roundest_between(low, high);
    if pieces < 2 || !(low < plane && plane < high) {
        return add(bounds);
    }
    let share_below = (plane - low) / (high - low);
    let below = ((pieces as f32 * share_below + 0.5) as u32).clamp(1, pieces - 1);
    for (part, pieces) in cut(triangle, axis, plane).into_iter().zip([below, pieces - below]) {
        // Where the part misses the bounds, rounding may turn its box inside out.
        let Bounds { min, max } = part.intersection(bounds);
        split(triangle, Bounds { min: min.min(max), max: min.max(max) }, pieces, add);
    }
}

/// In the middle half of a range, the multiple of the greatest power of two.
fn roundest_between(low: f32, high: f32) -> f32 {
    const EXPONENT_BITS: u32 = 0xff << 23;
    let (middle, quarter) = (low.midpoint(high), (high - low) / 4.0);
    let step = f32::from_bits((2.0 * quarter).to_bits() & EXPONENT_BITS);
    let nearest_multiple = |step: f32| (middle / step).round() * step;
    let multiples = [4.0 * step, 2.0 * step].map(nearest_multiple);
    let coarse = multiples.into_iter().find(|it| (it - middle).abs() <= quarter);
    coarse.unwrap_or_else(|| nearest_multiple(step))
}

/// The boxes round the triangle's parts below and above a plane that passes through it.
fn cut([a, b, c]: &Corners, axis: usize, plane: f32) -> [Bounds; 2] {
    let (mut below, mut above) = (Bounds::EMPTY, Bounds::EMPTY);
    for (&from, &to) in [(a, b), (b, c), (c, a)] {
        let (start, end) = (from[axis], to[axis]);
        if start <= plane {
            below = below.including(from);
        }
        if start >= plane {
            above = above.including(from);
        }
        if start.min(end) < plane && plane < start.max(end) {
            let mut crossing: Vec3A = from + (to - from) * ((plane - start) / (end - start));
            crossing[axis] = plane;
            below = below.including(crossing);
            above = above.including(crossing);
        }
    }
    [below, above]
}

pub(super) fn bounds_of(&[a, b, c]: &Corners) -> Bounds {
    Bounds { min: a.min(b).min(c), max: a.max(b).max(c) }
}
