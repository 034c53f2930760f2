//! The least scenes in which snapping moves a sample across an edge or a crossing of faces.

use hither::Pipeline;
use hither_bsp::Bsp;
use hither_clip::ClipAndProject;
use hither_fixtures::{Judge, soups};
use hither_painter::DepthSort;
use hither_raster::{DepthFrom, Paint};
use hither_stage::VisibilityStage;
use hither_stage::geometry::glam::{DVec3, dvec3};
use hither_stage::geometry::{Camera, Lens};

fn check(triangles: &[[[f64; 3]; 3]], eye: DVec3, lens: Lens, side: u32) {
    let camera = Camera::look_at(eye, DVec3::ZERO, DVec3::Y, lens, (side, side));
    let (scene, camera) = (soups::scene(triangles), camera.with_near(0.25).with_far(9.0));
    let judge = Judge::new(&scene, &camera).unwrap();
    for depth_from in [DepthFrom::Edges, DepthFrom::Plane] {
        let sorted = Pipeline::new(ClipAndProject::default().then(DepthSort::default()));
        for ordering in [sorted, Pipeline::new(Bsp::default())] {
            let mut pipeline = ordering.then(Paint::default().with_depth_from(depth_from));
            let pixels = pipeline.run(&scene, &camera).unwrap();
            assert_eq!(judge.wrong_pixels(&pixels), [], "{depth_from:?}");
        }
    }
}

#[test]
fn a_sample_beside_a_steep_face_gets_a_depth_on_it() {
    let steep = [[2.0, 1.0, 2.0], [0.0, -2.0, 0.0], [0.0, 2.0, -1.0]];
    check(&[steep], DVec3::splat(3.0), Lens::Perspective(90.0), 48);
}

#[test]
fn a_hidden_edge_on_face_does_not_show_through() {
    let edge_on = [[2.0, 1.0, 0.0], [-2.0, -1.0, 1.0], [0.0, 0.0, -2.0]];
    let pierced = [[1.0, 1.0, -2.0], [2.0, 1.0, 1.0], [1.0, -2.0, 0.0]];
    check(&[edge_on, pierced], dvec3(0.0, 0.0, 4.0), Lens::Perspective(90.0), 49);
}

#[test]
fn faces_may_cross_at_a_sample() {
    let sloping = [[2.0, 0.0, 1.0], [2.0, 0.0, -1.0], [0.0, 2.0, 0.0]];
    let flat = [[-1.0, -2.0, 0.0], [2.0, 2.0, 0.0], [1.0, 0.0, 0.0]];
    check(&[sloping, flat], dvec3(0.0, 0.0, 4.0), Lens::Perspective(90.0), 48);
}
