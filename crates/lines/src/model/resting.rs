//! Widens the tolerance of points that rest on a coarser face.
//!
//! A wide, tilted ground has corners far away, where numbers are coarse. Their rounding moves its plane by more
//! than the tolerance of a label that lies on it, which would then sink in. Only such points are touched, and
//! only by as much as they have sunk or risen.

use std::ops::ControlFlow;

use hither_kit::simd::Level;

use super::Surface;
use crate::box_tree::{Bounds, BoxTree, Corridor};
use crate::sample::spread_over;
use crate::tolerance::Tolerance;

/// A face is coarse if its step is more than the lower quartile of the tolerances of so many points.
const SAMPLE: usize = 128;

/// A point is held against no more than about this many faces. That keeps the time linear.
const MOST_TRIES: usize = 64;

/// Rounding does not tilt a face whose normal has a coordinate greater than this.
const ALONG_AXIS: f64 = 1.0 - 1e-14;

/// A point that needs a wider tolerance.
pub(super) struct Resting {
    pub(super) point: u32,
    /// The face that it rests on.
    pub(super) face: u32,
    pub(super) tolerance: Tolerance,
}

/// The step above which a face of this surface counts as coarse.
pub(super) fn fine_step(surface: &Surface) -> f64 {
    let sample = spread_over(surface.points.len(), SAMPLE);
    let mut distances: Vec<_> = sample.map(|it| surface.tolerances[it].distance()).collect();
    distances.sort_unstable_by(f64::total_cmp);
    distances.get(distances.len() / 4).copied().unwrap_or(f64::INFINITY)
}

/// Returns each point that it has widened, with the face that made it do so.
pub(super) fn widen_tolerances(surface: &mut Surface, fine: f64, level: Level) -> Vec<[u32; 2]> {
    if surface.tolerances.iter().all(|it| it.step() <= fine) {
        return Vec::new();
    }
    let resting = find(
        surface,
        &mut (0..surface.points.len() as u32),
        &mut (0..surface.faces.len()),
        fine,
        level,
    );
    for Resting { point, tolerance, .. } in &resting {
        surface.tolerances[*point as usize] = *tolerance;
    }
    resting.iter().map(|it| [it.point, it.face]).collect()
}

/// Those of some points that rest on one of some faces. One that comes twice has the wider tolerance last.
pub(super) fn find(
    surface: &Surface,
    points: &mut dyn Iterator<Item = u32>,
    faces: &mut dyn Iterator<Item = usize>,
    fine: f64,
    level: Level,
) -> Vec<Resting> {
    let steps = faces.map(|face| (face, surface.coarsest_of(face).step()));
    let is_tilted = |face: usize| surface.normals[face].abs().max_element() < ALONG_AXIS;
    let coarse: Vec<_> = steps
        .filter(|&(face, step)| step > fine && is_tilted(face) && !surface.is_sliver(face))
        .collect();
    let bounds =
        |&(face, step): &(usize, f64)| Bounds::round(&surface.corners(face)).grown(step as f32);
    let tree = BoxTree::new(coarse.len(), |it| bounds(&coarse[it]));
    let greatest_step = coarse.iter().map(|it| it.1).fold(0.0, f64::max);

    let mut resting = Vec::new();
    for point in points.filter(|&point| surface.tolerance(point).distance() < greatest_step) {
        let place = surface.point(point);
        let spot = Corridor::new([place.truncate(); 2], 0.0, &(place.z..=place.z));
        let mut tolerance = surface.tolerance(point);
        let mut tries = 0;
        tree.along(level, &spot, &mut |found| {
            for &(face, step) in found.iter().map(|&it| &coarse[it as usize]) {
                let height = surface.normals[face].dot(place - surface.corners(face)[0]).abs();
                if height <= step && tolerance.off_by(height).distance() > tolerance.distance() {
                    tolerance = tolerance.off_by(height);
                    resting.push(Resting { point, face: face as u32, tolerance });
                }
            }
            tries += found.len();
            if tries < MOST_TRIES { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
    }
    resting
}
