use hither_clip::ClipAndProject;
use hither_fixtures::{shapes, soups};
use hither_painter::DepthSort;
use hither_stage::VisibilityStage;
use hither_stage::geometry::Scene;
use hither_stage::geometry::glam::DVec3;
use proptest::prelude::*;

use crate::harness::{Ordering, cameras, judge, order, scene_of};

fn depth_sort() -> impl Ordering {
    ClipAndProject::default().then(DepthSort::default())
}

proptest! {
    #![proptest_config(soups::seeded(ProptestConfig::default().cases, 1))]

    #[test]
    fn soups_come_out_right(triangles in soups::either(0..20), view in 0..6_usize) {
        let camera = cameras().nth(view).unwrap();
        prop_assert_eq!(judge(&mut depth_sort(), &scene_of(&triangles), &camera).0, []);
    }
}

#[test]
fn the_fixtures_come_out_right() {
    for fixture in hither_fixtures::small() {
        for camera in fixture.orbit((96, 72), 3) {
            let (wrong, _) = judge(&mut depth_sort(), fixture.scene(), &camera);
            assert_eq!(wrong, [], "{}", fixture.name());
        }
    }
}

#[test]
fn a_convex_solid_is_not_split() {
    let mut scene = Scene::new();
    scene.add("ball", shapes::sphere(DVec3::ZERO, 1.5, 24)).unwrap();
    for camera in cameras() {
        let (wrong, stats) = judge(&mut depth_sort(), &scene, &camera);
        assert_eq!((wrong, stats.counter("splits")), (vec![], 0));
    }
}

#[test]
fn of_coplanar_faces_the_lowest_number_comes_last() {
    let sloping =
        |size: f64| [[-size, -size], [size, -size], [0.0, size]].map(|[x, y]| [x, y, 0.3 * x]);
    let scene = scene_of(&[0.7, 1.9, 0.3, 1.1].map(sloping));
    for camera in cameras() {
        assert_eq!(order(&mut depth_sort(), &scene, &camera).unwrap(), [3, 2, 1, 0]);
    }
}

#[test]
fn a_spent_budget_is_an_error_that_names_another_strategy() {
    let (cycle, sort) = (hither_fixtures::cycle(), DepthSort::default());
    for (sort, limit) in
        [(sort.with_split_budget(0), "0 splits"), (sort.with_step_budget(9), "9 steps")]
    {
        let mut stage = ClipAndProject::default().then(sort);
        let message =
            order(&mut stage, cycle.scene(), &cycle.camera((64, 64))).unwrap_err().to_string();
        assert!(message.contains(limit) && message.contains("`zbuffer`"), "{message}");
    }
}
