//! Places the vertices of all instances, and welds them.

use hither_kit::threads::prelude::*;
use hither_stage::geometry::Scene;
use hither_stage::geometry::glam::DVec3;
use hither_stage::geometry::weld::{Accuracy, first_within_reach};

use super::frame::UnitFrame;
use crate::sample::spread_over;
use crate::tolerance::Tolerance;

/// A surface among far finer ones has at most this many times their noise. Else a wide ground would lose a
/// thickness that is plain to see beside what stands on it.
const MOST_NOISE_AMONG_DETAIL: f64 = 128.0;

/// The noise of the detail is the lower quartile of that of so many vertices.
const SAMPLE: usize = 128;

/// Each instance's vertices, of which those that no face uses are NaN; and the number of each instance's first.
pub(super) fn place(scene: &Scene, frame: &UnitFrame) -> (Vec<DVec3>, Vec<u32>) {
    let (mut vertices, mut firsts) = (Vec::new(), Vec::new());
    for instance in scene.instances() {
        firsts.push(vertices.len() as u32);
        let (placement, positions) = (frame.placement(instance), instance.mesh().used_positions());
        vertices
            .extend(positions.map(|it| it.map_or(DVec3::NAN, |it| placement.transform_point3(it))));
    }
    (vertices, firsts)
}

/// For each vertex, the one that stands for it, and its own tolerance.
pub(super) fn weld(
    scene: &Scene,
    frame: &UnitFrame,
    vertices: &[DVec3],
) -> (Vec<u32>, Vec<Tolerance>) {
    let meshes: Vec<_> = scene.meshes().collect();
    let of_meshes: Vec<_> = meshes.into_par_iter().map(Accuracy::of_vertices).collect();
    let mut accuracies = Vec::with_capacity(vertices.len());
    for instance in scene.instances() {
        let placed = Accuracy::under(instance.transform(), frame.unit());
        accuracies.extend(of_meshes[instance.mesh_id().index()].iter().map(|&it| placed(it)));
    }
    drop(of_meshes);

    let most_noise = MOST_NOISE_AMONG_DETAIL * noise_of_detail(vertices, &accuracies);
    for (accuracy, vertex) in accuracies.iter_mut().zip(vertices) {
        if accuracy.noise() > most_noise && vertex.distance(frame.focus) <= 2.0 * accuracy.radius()
        {
            *accuracy = accuracy.with_noise_at_most(most_noise);
        }
    }
    let reaches: Vec<_> = accuracies.iter().map(Accuracy::reach).collect();
    (first_within_reach(vertices, &reaches), accuracies.iter().map(Tolerance::of).collect())
}

fn noise_of_detail(vertices: &[DVec3], accuracies: &[Accuracy]) -> f64 {
    let used = spread_over(vertices.len(), SAMPLE).filter(|&it| !vertices[it].is_nan());
    let mut noises: Vec<_> = used.map(|it| accuracies[it].noise()).filter(|&it| it > 0.0).collect();
    noises.sort_by(f64::total_cmp);
    noises.get(noises.len() / 4).copied().unwrap_or(f64::INFINITY)
}
