//! The strategies that order polygons, against the judge and against known answers.

mod bsp;
mod bsp_tree;
mod depth_sort;
mod height_field;
mod plain;
mod snapping;

use hither_fixtures::Judge;
use hither_raster::Paint;
use hither_stage::bumpalo::Bump;
use hither_stage::geometry::glam::{DVec3, dvec3};
use hither_stage::geometry::{Camera, Lens, Mesh, Scene};
use hither_stage::{Clusters, Error, Frame, Stats, VisibilityStage, kind};

/// The pixels that the judge refutes, and what the stages counted.
fn judge(stage: &mut impl Ordering, scene: &Scene, camera: &Camera) -> (Vec<(u32, u32)>, Stats) {
    let (arena, mut paint) = (Bump::new(), Paint::<kind::Ordered>::default());
    let mut frame = Frame::new(scene, camera, &arena).unwrap();
    let clusters = Clusters::all(&mut frame);
    let ordered = stage.run(&mut frame, clusters).unwrap();
    let pixels = paint.run(&mut frame, ordered).unwrap();
    (Judge::new(scene, camera).unwrap().wrong_pixels(&pixels), frame.into_stats())
}

/// The triangle of each piece, from back to front.
fn order(stage: &mut impl Ordering, scene: &Scene, camera: &Camera) -> Result<Vec<u32>, Error> {
    let arena = Bump::new();
    let mut frame = Frame::new(scene, camera, &arena)?;
    let clusters = Clusters::all(&mut frame);
    let ordered = stage.run(&mut frame, clusters)?;
    Ok(ordered.as_slice().iter().map(|piece| piece.source().triangle()).collect())
}

trait Ordering: VisibilityStage<Input = kind::Clusters, Output = kind::Ordered> {}

impl<Stage: VisibilityStage<Input = kind::Clusters, Output = kind::Ordered>> Ordering for Stage {}

/// An object for each triangle.
fn scene_of(triangles: &[[[f64; 3]; 3]]) -> Scene {
    let mut scene = Scene::new();
    for corners in triangles {
        let mesh = Mesh::new(corners.map(DVec3::from).into(), vec![[0, 1, 2]]).unwrap();
        scene.add("triangle", mesh).unwrap();
    }
    scene
}

/// From along an axis, along a diagonal, and close by; each in perspective and in parallel.
fn cameras() -> impl Iterator<Item = Camera> {
    let eyes = [dvec3(0.0, 0.0, 4.0), dvec3(3.0, 3.0, 3.0), dvec3(0.7, -0.4, 1.9)];
    eyes.into_iter().flat_map(|eye| {
        [Lens::Perspective(90.0), Lens::Parallel(8.0)].map(|lens| {
            Camera::look_at(eye, DVec3::ZERO, DVec3::Y, lens, (48, 48))
                .with_near(0.25)
                .with_far(9.0)
        })
    })
}
