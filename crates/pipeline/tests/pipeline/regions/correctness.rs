//! The regions show the nearest surface, and tile the silhouette.

use hither::clip::{ClipAndProject, FillRule, Shape, Vatti};
use hither::geometry::{Aabb, polygon};
use hither::glam::{DQuat, DVec2, DVec3, dvec3};
use hither::{Camera, Lens, Pipeline, Scene};
use hither_fixtures::soups::{self, Soup};
use hither_fixtures::{Judge, shapes};
use proptest::prelude::*;

use super::{area, camera, oblique, options, regions, square, strategies, triangle};

fn check(scene: &Scene, camera: &Camera) {
    let (judge, silhouette) = (Judge::new(scene, camera).unwrap(), silhouette(scene, camera));
    for strategy in strategies() {
        let (regions, _) = regions(&strategy, scene, camera);
        let mut painted = strategy.pipeline(&options()).unwrap();
        assert_eq!(judge.wrong_pixels(&painted.run(scene, camera).unwrap()), []);

        let sum = regions.iter().map(area).sum::<f64>();
        // Under this rule, what is covered twice is not covered.
        let covered_once = filled(FillRule::EvenOdd, regions.iter().flat_map(|it| &it.1));
        assert!((sum - silhouette).abs() < 1e-5, "{sum} of {silhouette}");
        assert!((covered_once - silhouette).abs() < 1e-5, "{covered_once} of {silhouette}");
    }
}

fn silhouette(scene: &Scene, camera: &Camera) -> f64 {
    let mut projection = Pipeline::new(ClipAndProject::default());
    let polygons = projection.run(scene, camera).unwrap();
    let rings = polygons.as_slice().iter().map(|it| {
        let mut ring: Vec<_> = it.vertices().iter().map(|it| it.truncate()).collect();
        if polygon::signed_area(&ring) < 0.0 {
            ring.reverse();
        }
        ring
    });
    filled(FillRule::NonZero, rings)
}

fn filled(rule: FillRule, rings: impl IntoIterator<Item: AsRef<[DVec2]>>) -> f64 {
    Vatti::new().simplify(rule, rings).unwrap().iter().map(Shape::area).sum()
}

#[test]
fn the_fixtures_are_right_from_all_round() {
    for fixture in hither_fixtures::small() {
        println!("{}", fixture.name());
        for camera in fixture.orbit((64, 48), 2).into_iter().chain([fixture.camera((64, 48))]) {
            check(fixture.scene(), &camera);
        }
    }
}

#[test]
fn two_overlapping_cubes_give_closed_regions_that_tile_the_silhouette() {
    let cube = |low: f64| shapes::cuboid(Aabb::new(DVec3::splat(low), DVec3::splat(low + 2.0)));
    let scene = shapes::scene([cube(-1.5), cube(-0.5)]);
    check(&scene, &oblique());
    check(&scene, &camera(DVec3::Z * 5.0, Lens::Parallel(6.0)));
}

#[test]
fn a_floor_under_a_detailed_model_is_right() {
    let ball = |x| shapes::sphere(DVec3::X * x, 1.0, 16);
    check(&shapes::scene([shapes::quad(square(9.0, -0.5)), ball(-0.6), ball(0.7)]), &oblique());
}

/// At some spacing, each sheet counts as in the plane of the next, but not of the next but one.
#[test]
fn sheets_that_nearly_coincide_leave_no_hole() {
    for spacing in std::iter::successors(Some(1e-14), |it| Some(it * 1.5)).take(35) {
        let sheets = [0.0, 1.0, 2.0].map(|layer| shapes::quad(square(1.0, layer * spacing)));
        check(&shapes::scene(sheets), &oblique());
    }
}

/// Anywhere, or on a small grid, where faces coincide and edges run through vertices.
fn triangles() -> impl Strategy<Value = Soup> {
    prop_oneof![
        soups::anywhere(1..30),
        soups::on_grid(2, 1..30),
        soups::on_grid(1, 1..30),
        (soups::on_grid(1, 1..30), 7..15_u32).prop_map(turned_and_rounded),
    ]
}

/// Faces that coincided now do so only to some digits, as in a file.
fn turned_and_rounded((triangles, digits): (Soup, u32)) -> Soup {
    let turn = DQuat::from_xyzw(0.3, -0.2, 0.1, 0.9).normalize();
    let scale = 10_u64.pow(digits) as f64;
    let moved = |corner| ((turn * DVec3::from(corner) * scale).round() / scale).to_array();
    triangles.into_iter().map(|it| it.map(moved)).collect()
}

proptest! {
    #![proptest_config(soups::seeded(128, 1977))]

    #[test]
    fn random_and_grid_aligned_scenes_are_right(
        triangles in triangles(),
        eye in prop::sample::select(vec![DVec3::Z * 4.0, DVec3::splat(3.0), dvec3(0.7, -0.4, 1.9)]),
        lens in prop::sample::select(vec![Lens::Parallel(8.0), Lens::Perspective(90.0)]),
    ) {
        check(&shapes::scene(triangles.into_iter().map(triangle)), &camera(eye, lens));
    }
}
