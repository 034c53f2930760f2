use std::time::Duration;

use hither_bsp::{Bsp, Partition, TreeOptions};
use hither_clip::ClipToPlanes;
use hither_fixtures::soups;
use hither_stage::bumpalo::Bump;
use hither_stage::geometry::glam::{DAffine3, DVec3, dvec3};
use hither_stage::geometry::{Plane, Sides};
use hither_stage::{Clusters, Frame, VisibilityStage};
use proptest::prelude::*;

use crate::harness::{cameras, judge, order, scene_of};

fn stages() -> [Bsp; 2] {
    [Partition::Faces, Partition::Objects]
        .map(|it| Bsp::new(TreeOptions::default().with_partition(it)))
}

fn card(z: f64) -> [[f64; 3]; 3] {
    [[0.0, 0.0, z], [1.0, 0.0, z], [0.0, 1.0, z]]
}

proptest! {
    #![proptest_config(soups::seeded(ProptestConfig::default().cases, 1))]

    #[test]
    fn soups_come_out_right(triangles in soups::either(0..20), view in 0..6_usize) {
        let (scene, camera) = (scene_of(&triangles), cameras().nth(view).unwrap());
        for mut stage in stages() {
            prop_assert_eq!(judge(&mut stage, &scene, &camera).0, []);
        }
    }
}

#[test]
fn the_fixtures_come_out_right() {
    for mut stage in stages() {
        for fixture in hither_fixtures::small() {
            for camera in fixture.orbit((96, 72), 3) {
                assert_eq!(judge(&mut stage, fixture.scene(), &camera).0, [], "{}", fixture.name());
            }
        }
    }
}

#[test]
fn of_coplanar_faces_the_lowest_number_comes_last() {
    let sloping =
        |size: f64| [[-size, -size], [size, -size], [0.0, size]].map(|[x, y]| [x, y, 0.3 * x]);
    let scene = scene_of(&[0.7, 1.9, 0.3, 1.1].map(sloping));
    for mut stage in stages() {
        for camera in cameras() {
            assert_eq!(order(&mut stage, &scene, &camera).unwrap(), [3, 2, 1, 0]);
        }
    }
    // These cut all four faces, and each at other points.
    let knives = [(DVec3::X * 0.1, dvec3(-1.0, 0.2, 0.4)), (DVec3::Y * -0.1, dvec3(0.1, 1.0, 0.3))];
    for stage in stages() {
        let planes = knives.map(|(point, normal)| Plane::new(point, normal).unwrap());
        let mut stages = ClipToPlanes::new(planes).then(stage);
        for camera in cameras() {
            assert_eq!(order(&mut stages, &scene, &camera).unwrap(), [3, 2, 1, 0]);
        }
    }
}

#[test]
fn the_tree_is_kept_until_the_scene_changes() {
    let (mut scene, camera) = (scene_of(&[card(0.0), card(1.0)]), cameras().next().unwrap());
    let (mut stage, arena) = (Bsp::default(), Bump::new());
    assert_eq!(order(&mut stage, &scene, &camera).unwrap(), [0, 1]);

    let clusters = Clusters::all(&mut Frame::new(&scene, &camera, &arena).unwrap());
    let mut frame = Frame::new(&scene, &camera, &arena).unwrap();
    stage.run(&mut frame, clusters).unwrap();
    assert_eq!(frame.stats().preparation(), Duration::ZERO);

    scene.set_transform(0, DAffine3::from_translation(DVec3::Z * 2.0)).unwrap();
    assert_eq!(order(&mut stage, &scene, &camera).unwrap(), [1, 0]);
}

#[test]
fn what_earlier_stages_took_away_stays_away() {
    let (scene, camera) = (scene_of(&[0.0, 0.5, 1.0, 1.5].map(card)), cameras().next().unwrap());
    let (mut stage, arena) = (Bsp::default(), Bump::new());
    let mut frame = Frame::new(&scene, &camera, &arena).unwrap();
    let mut clusters = Clusters::all(&mut frame);
    clusters.retain(|candidate| {
        candidate.retain_triangles(|number, _| number != 0);
        let is_second = candidate.instance().triangle_numbers().contains(&1);
        candidate.restrict_to(if is_second { Sides::Back } else { Sides::Front });
        true
    });
    let pieces = stage.run(&mut frame, clusters).unwrap().as_slice();
    assert!(pieces.iter().map(|piece| piece.source().triangle()).eq([2, 3]));

    let below = ClipToPlanes::new(Plane::new(DVec3::Z * 0.7, -DVec3::Z));
    assert_eq!(order(&mut below.then(stage), &scene, &camera).unwrap(), [0, 1]);
}

#[test]
fn triangles_that_the_scene_does_not_have_are_left_out() {
    let (small, large) = (scene_of(&[card(0.0)]), scene_of(&[card(0.0), card(1.0)]));
    let (mut stage, arena, camera) = (Bsp::default(), Bump::new(), cameras().next().unwrap());
    let clusters = Clusters::all(&mut Frame::new(&large, &camera, &arena).unwrap());
    let ordered = stage.run(&mut Frame::new(&small, &camera, &arena).unwrap(), clusters).unwrap();
    assert!(ordered.as_slice().iter().map(|piece| piece.source().triangle()).eq([0]));
}

#[test]
fn a_spent_budget_is_an_error_that_names_another_strategy() {
    let (cycle, options) = (hither_fixtures::cycle(), TreeOptions::default());
    for (options, limit) in
        [(options.with_split_budget(0), "0 splits"), (options.with_step_budget(2), "2 steps")]
    {
        let result = order(&mut Bsp::new(options), cycle.scene(), &cycle.camera((64, 64)));
        let message = result.unwrap_err().to_string();
        assert!(message.contains(limit) && message.contains("`zbuffer`"), "{message}");
    }
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let fixture = hither_fixtures::room();
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon_core::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| order(&mut Bsp::default(), fixture.scene(), &fixture.camera((96, 72))))
    });
    assert_eq!(one.unwrap(), three.unwrap());
}
