//! The shapes that CAD programs and scanners make: long, thin faces, side by side and in layers.

#![cfg(test)]

mod correctness;
mod cost;
mod shapes;

use hither_clip::ClipAndProject;
use hither_pairwise::Pairwise;
use hither_stage::bumpalo::Bump;
use hither_stage::geometry::glam::{DVec2, DVec3, dvec3};
use hither_stage::geometry::{Camera, Lens, Scene};
use hither_stage::{Clusters, DepthPlane, Error, Frame, Polygon, VisibilityStage};

/// A polygon or a region.
struct Area {
    triangle: u32,
    ring: Vec<DVec2>,
    plane: DepthPlane,
}

struct Outcome {
    polygons: Vec<Area>,
    regions: Vec<Area>,
    comparisons: u64,
}

/// Nothing is culled.
fn run(mut stage: Pairwise, scene: &Scene, camera: &Camera) -> Result<Outcome, Error> {
    let (arena, mut projection) = (Bump::new(), ClipAndProject::default());
    let mut frame = Frame::new(scene, camera, &arena)?;
    let everything = Clusters::all(&mut frame);
    let projected = projection.run(&mut frame, everything)?;
    let area = |polygon: &Polygon| Area {
        triangle: polygon.triangle(),
        ring: polygon.vertices().iter().map(|it| it.truncate()).collect(),
        plane: *polygon.plane(),
    };
    let polygons = projected.as_slice().iter().map(area).collect();
    let regions = stage.run(&mut frame, projected)?.as_slice().iter().map(|patch| Area {
        triangle: patch.triangle(),
        ring: patch.rings()[0].to_vec(),
        plane: *patch.plane(),
    });
    let regions = regions.collect();
    Ok(Outcome { polygons, regions, comparisons: frame.stats().counter("comparisons") })
}

/// From a corner, from below in perspective, along the axis, and so close that the view cuts faces.
fn cameras() -> [Camera; 4] {
    [
        (DVec3::splat(4.0), Lens::Parallel(4.0)),
        (dvec3(3.0, -2.0, -1.5), Lens::Perspective(60.0)),
        (DVec3::Y * 5.0, Lens::Parallel(4.0)),
        (dvec3(0.6, 1.9, 1.7), Lens::Perspective(30.0)),
    ]
    .map(|(eye, lens)| Camera::look_at(eye, DVec3::Y * 0.5, DVec3::Z, lens, (640, 480)))
}
