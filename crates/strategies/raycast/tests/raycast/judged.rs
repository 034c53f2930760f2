//! Whole images, before the judge.

use hither_fixtures::{Judge, shapes, small, soups};
use hither_raycast::RayCast;
use hither_stage::bumpalo::Bump;
use hither_stage::geometry::glam::{DAffine3, DMat3, DMat4, DVec3, dvec3};
use hither_stage::geometry::{Camera, Lens, Scene};
use hither_stage::{Clusters, Frame, VisibilityStage};
use proptest::prelude::*;

/// Returns how many pixels show something.
fn check(scene: &Scene, camera: &Camera) -> usize {
    let (arena, mut stage) = (Bump::new(), RayCast::default());
    let mut frame = Frame::new(scene, camera, &arena).unwrap();
    let clusters = Clusters::all(&mut frame);
    let pixels = stage.run(&mut frame, clusters).unwrap();
    assert_eq!(Judge::new(scene, camera).unwrap().wrong_pixels(&pixels), [], "{camera:?}");
    crate::samples(&pixels).iter().flatten().count()
}

#[test]
fn the_small_fixtures_have_no_wrong_pixel() {
    for fixture in small() {
        for camera in fixture.orbit((125, 91), 3) {
            assert!(check(fixture.scene(), &camera) > 100, "{}", fixture.name());
        }
    }
}

#[test]
fn scale_and_place_do_not_matter() {
    let survey = dvec3(408_201.0, 4_080_928.0, 0.0);
    for (scale, place) in [(1e-18, DVec3::ZERO), (1e18, DVec3::ZERO), (0.1, survey)] {
        let scene = shapes::scene([shapes::sphere(place, scale, 24)]);
        for lens in [Lens::Perspective(40.0), Lens::Parallel(2.5 * scale)] {
            let eye = place + dvec3(2.0, -1.5, 2.2) * scale;
            assert!(check(&scene, &Camera::look_at(eye, place, DVec3::Z, lens, (40, 40))) > 700);
        }
    }
}

#[test]
fn a_calibrated_camera_may_be_skewed_and_off_centre() {
    let intrinsics =
        DMat3::from_cols(dvec3(70.0, 0.0, 0.0), dvec3(9.0, 45.0, 0.0), dvec3(21.0, 30.0, 1.0));
    let camera = Camera::from_opencv(intrinsics, DMat4::from_translation(DVec3::Z * 4.0), (60, 50));
    assert!(check(&shapes::scene([shapes::sphere(DVec3::ZERO, 1.0, 16)]), &camera) > 400);
}

#[test]
fn an_instance_may_be_squashed_flat() {
    let mut scene = shapes::scene([shapes::sphere(DVec3::ZERO, 1.0, 16)]);
    scene.set_transform(0, DAffine3::from_scale(dvec3(1.0, 1.0, 0.0))).unwrap();
    assert!(check(&scene, &crate::from_above(Lens::Perspective(40.0))) > 300);
}

proptest! {
    #![proptest_config(soups::seeded(300, 1968))]

    #[test]
    fn random_and_grid_aligned_scenes_have_no_wrong_pixel(
        triangles in soups::either(1..30),
        eye in prop::sample::select(vec![dvec3(0.0, 0.0, 4.0), DVec3::splat(3.0), dvec3(1.0, -1.0, 2.0)]),
        lens in prop::sample::select(vec![Lens::Parallel(8.25), Lens::Perspective(90.0)]),
    ) {
        let camera = Camera::look_at(eye, DVec3::ZERO, DVec3::Y, lens, (33, 33));
        check(&soups::scene(&triangles), &camera.with_near(0.25).with_far(6.0));
    }
}
