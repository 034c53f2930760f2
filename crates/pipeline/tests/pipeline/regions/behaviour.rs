//! Ties, the shape of the regions, the cost and the budgets.

use hither::glam::DVec3;
use hither::pairwise::Pairwise;
use hither::weiler_atherton::WeilerAtherton;
use hither::{Options, Scene, Strategy};
use hither_fixtures::shapes;

use super::{area, oblique, projected_then, regions, run, square, strategies, triangle};

fn visible_areas(strategy: &Strategy, scene: &Scene) -> Vec<f64> {
    let mut areas = vec![0.0; scene.triangle_count()];
    for region in regions(strategy, scene, &oblique()).0 {
        areas[region.0 as usize] += area(&region);
    }
    areas
}

fn ball_on_floor(segments: u32) -> Scene {
    shapes::scene([shapes::quad(square(9.0, -0.5)), shapes::sphere(DVec3::ZERO, 2.0, segments)])
}

#[test]
fn an_empty_scene_has_no_regions() {
    for strategy in strategies() {
        assert_eq!(regions(&strategy, &Scene::new(), &oblique()).0, []);
    }
}

#[test]
fn in_one_plane_the_lower_number_wins() {
    let small = || triangle([[-0.5, -0.5, 0.3], [0.5, -0.4, 0.3], [0.1, 0.6, 0.3]]);
    let large = || triangle([[-2.0, -2.0, 0.3], [2.0, -1.5, 0.3], [0.0, 2.0, 0.3]]);
    for strategy in strategies() {
        let [small_area, large_area] =
            [small(), large()].map(|it| visible_areas(&strategy, &shapes::scene([it]))[0]);
        for (meshes, expected) in [
            ([small(), large()], [small_area, large_area - small_area]),
            ([large(), small()], [large_area, 0.0]),
            ([large(), large()], [large_area, 0.0]),
        ] {
            let areas = visible_areas(&strategy, &shapes::scene(meshes));
            assert!(areas.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-9), "{areas:?}");
        }
    }
}

#[test]
fn nothing_shows_between_faces_that_share_an_edge() {
    let scene =
        shapes::scene([shapes::grid(square(1.0, 0.0), 5), shapes::grid(square(2.0, 0.5), 13)]);
    for strategy in strategies() {
        let triangles: Vec<_> =
            regions(&strategy, &scene, &oblique()).0.iter().map(|it| it.0).collect();
        assert_eq!(triangles, (50..50 + 2 * 13 * 13).collect::<Vec<_>>());
    }
}

#[test]
fn ten_times_the_triangles_are_less_than_twenty_times_the_work() {
    for strategy in strategies() {
        let [few, many] = [20, 63].map(|it| regions(&strategy, &ball_on_floor(it), &oblique()).1);
        for counter in ["comparisons", "splits"] {
            let [few, many] = [&few, &many].map(|stats| stats.counter(counter));
            assert!(many < 20 * few, "{few} and {many} {counter}");
        }
    }
}

#[test]
fn so_are_ten_times_the_blades_of_a_fan() {
    for strategy in strategies() {
        let [few, many] = [100, 1000].map(|segments| {
            let scene = shapes::scene([shapes::cylinder(DVec3::ZERO, 1.0, 0.2, segments)]);
            // With culling: the blades at the back would each cross those in front.
            let pipeline = strategy.pipeline_to(&Options::default()).unwrap();
            run(pipeline, &scene, &oblique()).unwrap().1.counter("comparisons")
        });
        assert!(many < 20 * few, "{few} and {many} comparisons");
    }
}

#[test]
fn each_budget_is_kept_exactly_and_names_a_way_out() {
    let limited: [fn(usize, usize) -> _; 2] = [
        |steps, splits| {
            projected_then(Pairwise::default().with_step_budget(steps).with_split_budget(splits))
        },
        |steps, splits| {
            projected_then(
                WeilerAtherton::default().with_step_budget(steps).with_split_budget(splits),
            )
        },
    ];
    let scene = ball_on_floor(12);
    for pipeline in limited {
        let within = |steps, splits| run(pipeline(steps, splits), &scene, &oblique());
        let (_, stats) = within(1 << 30, 1 << 30).unwrap();
        let [steps, splits] = ["comparisons", "splits"].map(|it| stats.counter(it) as usize);
        assert!(within(steps, splits).is_ok());
        for result in [within(steps - 1, splits), within(steps, splits - 1)] {
            assert!(result.unwrap_err().to_string().contains("`zbuffer`"));
        }
    }
}

#[test]
fn the_number_of_threads_changes_nothing() {
    for strategy in strategies() {
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon_core::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| regions(&strategy, &ball_on_floor(20), &oblique()))
        });
        assert_eq!(one.0, three.0);
        assert!(one.1.counters().eq(three.1.counters()));
    }
}
