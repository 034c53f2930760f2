//! Places the vertices of some instances, and welds them.

use hither_kit::base::greater;
use hither_stage::geometry::Instance;
use hither_stage::geometry::glam::DVec3;
use hither_stage::geometry::weld::{Accuracy, first_within_reach};

use super::frame::UnitFrame;
use super::meshes::{Accuracies, ByMesh, Keep};
use crate::sample::spread_over;
use crate::tolerance::Tolerance;

/// A surface among far finer ones has at most this many times their noise. Else a wide ground would lose a
/// thickness that is plain to see beside what stands on it.
const MOST_NOISE_AMONG_DETAIL: f64 = 128.0;

/// The noise of the detail is the lower quartile of that of so many vertices.
const SAMPLE: usize = 128;

/// Each instance's vertices, of which those that no face uses are NaN; and the number of each instance's first.
pub(super) fn place(instances: &[&Instance], frame: &UnitFrame) -> (Vec<DVec3>, Vec<u32>) {
    let (mut vertices, mut firsts) = (Vec::new(), Vec::new());
    for instance in instances {
        firsts.push(vertices.len() as u32);
        let (placement, positions) = (frame.placement(instance), instance.mesh().used_positions());
        vertices
            .extend(positions.map(|it| it.map_or(DVec3::NAN, |it| placement.transform_point3(it))));
    }
    (vertices, firsts)
}

pub(super) struct Welded {
    /// For each vertex, the one that stands for it.
    pub(super) firsts: Vec<u32>,
    /// Each vertex's own.
    pub(super) tolerances: Vec<Tolerance>,
    /// For each instance, the greatest distance over which one of its vertices looks for copies.
    pub(super) reaches: Vec<f64>,
    pub(super) most_noise: f64,
}

/// `most_noise` is that of the whole surface, if these instances are to join one.
pub(super) fn weld(
    instances: &[&Instance],
    (frame, most_noise): (&UnitFrame, Option<f64>),
    vertices: &[DVec3],
    keep: Keep,
) -> Welded {
    let of_meshes = ByMesh::new(instances, keep, |mesh| Accuracies(Accuracy::of_vertices(mesh)));
    let mut accuracies = Vec::with_capacity(vertices.len());
    for instance in instances {
        let placed = Accuracy::under(instance.transform(), frame.unit());
        accuracies.extend(of_meshes.of(instance).0.iter().map(|&it| placed(it)));
    }
    drop(of_meshes);

    let most_noise = most_noise
        .unwrap_or_else(|| MOST_NOISE_AMONG_DETAIL * noise_of_detail(vertices, &accuracies));
    for (accuracy, vertex) in accuracies.iter_mut().zip(vertices) {
        if accuracy.noise() > most_noise && vertex.distance(frame.focus) <= 2.0 * accuracy.radius()
        {
            *accuracy = accuracy.with_noise_at_most(most_noise);
        }
    }
    let reaches: Vec<_> = accuracies.iter().map(Accuracy::reach).collect();
    let mut rest = reaches.as_slice();
    let greatest_reach = |instance: &&Instance| {
        let own = rest.split_off(..instance.mesh().positions().len()).unwrap_or_default();
        own.iter().copied().fold(0.0, greater)
    };
    Welded {
        firsts: first_within_reach(vertices, &reaches),
        tolerances: accuracies.iter().map(Tolerance::of).collect(),
        reaches: instances.iter().map(greatest_reach).collect(),
        most_noise,
    }
}

fn noise_of_detail(vertices: &[DVec3], accuracies: &[Accuracy]) -> f64 {
    let used = spread_over(vertices.len(), SAMPLE).filter(|&it| !vertices[it].is_nan());
    let mut noises: Vec<_> = used.map(|it| accuracies[it].noise()).filter(|&it| it > 0.0).collect();
    noises.sort_unstable_by(f64::total_cmp);
    noises.get(noises.len() / 4).copied().unwrap_or(f64::INFINITY)
}
