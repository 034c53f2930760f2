//! Widens the tolerance of points that rest on a coarser face.
//!
//! A wide, tilted ground has corners far away, where numbers are coarse. Their rounding moves its plane by more
//! than the tolerance of a label that lies on it, which would then sink in. Only such points are touched, and
//! only by as much as they have sunk or risen.

use std::ops::ControlFlow;

use hither_kit::simd::{Level, dispatch};

use super::Surface;
use crate::box_tree::{Bounds, BoxTree, Corridor};
use crate::sample::spread_over;

/// A face is coarse if its step is more than the lower quartile of the tolerances of so many points.
const SAMPLE: usize = 128;

/// A point is held against no more than about this many faces. That keeps the time linear.
const MOST_TRIES: usize = 64;

/// Rounding does not tilt a face whose normal has a coordinate greater than this.
const ALONG_AXIS: f64 = 1.0 - 1e-14;

pub(super) fn widen_tolerances(surface: &mut Surface, level: Level) {
    let sample = spread_over(surface.points.len(), SAMPLE);
    let mut distances: Vec<_> = sample.map(|it| surface.tolerances[it].distance()).collect();
    distances.sort_by(f64::total_cmp);
    let Some(&fine) = distances.get(distances.len() / 4) else { return };
    if surface.tolerances.iter().all(|it| it.step() <= fine) {
        return;
    }
    let steps = (0..surface.faces.len()).map(|face| (face, surface.coarsest_of(face).step()));
    let is_tilted = |face: usize| surface.normals[face].abs().max_element() < ALONG_AXIS;
    let coarse: Vec<_> = steps
        .filter(|&(face, step)| step > fine && is_tilted(face) && !surface.is_sliver(face))
        .collect();
    let bounds =
        |&(face, step): &(usize, f64)| Bounds::round(&surface.corners(face)).grown(step as f32);
    let tree = BoxTree::new(coarse.len(), |it| bounds(&coarse[it]));
    let greatest_step = coarse.iter().map(|it| it.1).fold(0.0, f64::max);

    for index in 0..surface.points.len() {
        let (point, mut tolerance) = (surface.points[index], surface.tolerances[index]);
        if tolerance.distance() >= greatest_step {
            continue;
        }
        let (spot, mut tries) =
            (Corridor::new([point.truncate(); 2], 0.0, &(point.z..=point.z)), 0);
        dispatch!(level, simd => tree.search(simd, &spot, |found| {
            for &(face, step) in found.iter().map(|&it| &coarse[it as usize]) {
                let height = surface.normals[face].dot(point - surface.corners(face)[0]).abs();
                if height <= step {
                    tolerance = tolerance.off_by(height);
                }
            }
            tries += found.len();
            if tries < MOST_TRIES { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        }));
        surface.tolerances[index] = tolerance;
    }
}
