//! All strategies against the judge and against each other, on scenes made to be awkward.

use hither::glam::{DVec3, dvec3};
use hither::{Camera, Difference, Lens, Options, Pipeline, Pixels, Scene, Strategies};
use hither_fixtures::{Judge, shapes, soups};
use proptest::prelude::*;

fn camera(eye: DVec3, is_parallel: bool) -> Camera {
    let lens = if is_parallel { Lens::Parallel(8.0) } else { Lens::Perspective(90.0) };
    Camera::look_at(eye, DVec3::ZERO, DVec3::Y, lens, (48, 48)).with_near(0.25).with_far(9.0)
}

proptest! {
    #![proptest_config(soups::seeded(120, 4))]

    #[test]
    fn all_but_the_plain_painter_give_the_nearest_surface(
        triangles in soups::either(1..20),
        eye in prop::sample::select(vec![dvec3(0.0, 0.0, 4.0), dvec3(3.0, 3.0, 3.0), dvec3(0.7, -0.4, 1.9)]),
        is_parallel: bool,
    ) {
        let scene = soups::scene(&triangles);
        let (camera, mut zbuffer) = (camera(eye, is_parallel), Pipeline::named("zbuffer").unwrap());
        let (judge, reference) = (Judge::new(&scene, &camera).unwrap(), zbuffer.run(&scene, &camera).unwrap());
        for strategy in Strategies::built_in().for_pixels().filter(|it| it.name() != "painter") {
            let mut pipeline = strategy.pipeline(&Options::default()).unwrap();
            let pixels = pipeline.run(&scene, &camera).unwrap();
            prop_assert_eq!(judge.wrong_pixels(&pixels), [], "{}", strategy.name());
            prop_assert_eq!(Difference::of_pixels(&scene, &camera, [&reference, &pixels]).unwrap().pixels().to_vec(), [], "{}", strategy.name());
        }
    }
}

#[test]
fn only_pixels_away_from_edges_count_as_different() {
    // The left side of the nearer square runs through the centres of column 1.
    let square = |left: f64, z: f64| {
        [(left, -9.0), (9.0, -9.0), (9.0, 30.0), (left, 30.0)].map(|(x, y)| dvec3(x, y, z))
    };
    let mut scene = Scene::new();
    scene.add("near", shapes::quad(square(-0.5, 1.0))).unwrap();
    scene.add("far", shapes::quad(square(-9.0, 0.0))).unwrap();
    let camera =
        Camera::look_at(DVec3::Z * 3.0, DVec3::ZERO, DVec3::Y, Lens::Parallel(1.0), (4, 1));
    let answer = |depths, triangles| Pixels::new((4, 1), depths, triangles).unwrap();
    let right = answer(&[3.0, 2.0, 2.0, 2.0], &[2, 1, 1, 1]);
    let other = answer(&[0.0, 3.0, 3.0, 2.000_001], &[Pixels::NOTHING, 2, 2, 0]);
    assert_eq!(
        Difference::of_pixels(&scene, &camera, [&right, &other]).unwrap().pixels().to_vec(),
        [(0, 0), (2, 0)]
    );
    let small = Pixels::new((1, 1), &[0.0], &[0]).unwrap();
    assert!(Difference::of_pixels(&scene, &camera, [&right, &small]).is_err());
}
