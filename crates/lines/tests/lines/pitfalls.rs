//! Small inputs that other programs have drawn wrong. Every strategy must get them right.

use hither::export::{Page, json};
use hither::glam::{DVec3, dvec3};
use hither::lines::LineStyle;
use hither::stage::{LineKind, kind};
use hither::{Camera, Framing, Lens, Mesh, Options, Strategies, View};
use hither_fixtures::{shapes, soups};

use super::{
    assert_ink, assert_ink_of_kind, block, faults, for_each_drawing, seen_from, segments,
    with_hidden,
};

/// How long an edge of one unit along an axis appears from (1, 1, 1): √⅔.
const ISOMETRIC: f64 = 0.816_496_580_927_726;

#[test]
fn a_honeycomb_from_the_side_takes_work_in_step_with_its_cells() {
    let work = |name: &str, rows: u32| {
        let scene = shapes::scene([shapes::honeycomb(rows)]);
        let camera =
            Framing::new(View::Front).with_up(DVec3::Z).parallel().camera(&scene, (400, 300));
        let strategy = Strategies::built_in().get(name).unwrap().clone();
        let mut pipeline = strategy.pipeline_to::<kind::Lines>(&Options::default()).unwrap();
        let (lines, stats) = pipeline.run_measured(&scene, &camera).unwrap();
        // All but the plate's outline lies behind its side, which is as wide as the image.
        assert!(lines.as_slice().iter().all(|it| it.kind() == LineKind::Silhouette));
        ["edges", "faces tested", "changes", "seeds"]
            .map(|it| stats.counter(it))
            .iter()
            .sum::<u64>()
    };
    for name in ["roberts", "appel"] {
        let (few, many) = (work(name, 8), work(name, 32));
        assert!(many < 2 * 16 * few, "{name}: {few}, and {many} for 16 times the cells");
    }
}

#[test]
fn pins_along_the_diagonal_keep_every_visible_edge() {
    // Pins that touch are a bar with seams. Of those a step apart, edges overlap in the image.
    for (step, visible) in [(1.0, 36.0), (2.0, 4.0 * 15.0 - 3.0 * 2.0)] {
        let pin = |index: i32| {
            let x = f64::from(index) * step - 3.0;
            block([x, 0.0, 0.0], [x + 1.0, 1.0, 3.0])
        };
        let (scene, camera) = (shapes::scene((0..4).map(pin)), seen_from([1.0; 3]));
        assert_eq!(faults(&scene, &camera), [""; 0]);
        for_each_drawing(&scene, &camera, LineStyle::default(), |it| {
            assert_ink(it, visible * ISOMETRIC, 0.0);
        });
    }
}

#[test]
fn steps_nearly_along_an_axis_have_the_same_ink() {
    let step = |index: i32| block([-3.0, index.into(), 0.0], [3.0, 4.0, (index + 1).into()]);
    let scene = shapes::scene((0..4).map(step));
    for stray in [0.0, 1e-16, -1e-16, 1e-13, 1e-9] {
        let camera = seen_from([stray, -1.0, stray]);
        for_each_drawing(&scene, &camera, with_hidden(), |it| {
            assert_ink(it, 5.0 * 6.0 + 2.0 * 4.0, 0.0);
        });
    }
}

#[test]
fn an_edge_behind_the_diagonal_of_a_quad_is_hidden_throughout() {
    let cover = [(-4.0, -4.0), (4.0, -4.0), (4.0, 4.0), (-4.0, 4.0)].map(|(x, y)| dvec3(x, y, 1.0));
    let behind = vec![dvec3(-2.0, -2.0, 0.0), dvec3(2.0, 2.0, 0.0), dvec3(2.0, -2.0, 0.0)];
    let scene = shapes::scene([shapes::quad(cover), Mesh::new(behind, vec![[0, 1, 2]]).unwrap()]);
    for_each_drawing(&scene, &seen_from([0.0, 0.0, 1.0]), with_hidden(), |strokes| {
        assert_ink(strokes, 32.0, 8.0 + 32_f64.sqrt());
    });
    let camera =
        Camera::look_at(DVec3::Z * 9.0, DVec3::ZERO, DVec3::Y, Lens::Perspective(90.0), (64, 64));
    for_each_drawing(&scene, &camera, LineStyle::default(), |it| assert_eq!(segments(it).len(), 4));
}

#[test]
fn a_bar_through_a_slab_has_lines_where_they_meet() {
    let scene = shapes::scene([
        block([-4.0, -4.0, 0.0], [4.0, 4.0, 1.0]),
        block([-1.0, -2.0, -3.0], [1.0, 1.0, 3.0]),
    ]);
    let camera = seen_from([1.0; 3]);
    for (style, length) in [(with_hidden(), 5.0), (with_hidden().with_intersections(false), 0.0)] {
        for_each_drawing(&scene, &camera, style, |it| {
            assert_ink_of_kind(it, LineKind::Intersection, length * ISOMETRIC);
        });
    }
    assert_eq!(faults(&scene, &camera), [""; 0]);
}

#[test]
fn a_cube_face_on_has_four_sides_and_no_dashes() {
    let scene = shapes::scene([block([-2.0; 3], [2.0; 3])]);
    for_each_drawing(&scene, &seen_from([1.0, 0.0, 0.0]), with_hidden(), |strokes| {
        assert_ink(strokes, 16.0, 0.0);
        assert!(matches!(strokes, [outline] if outline.points().len() == 5), "{strokes:?}");
    });
}

#[test]
fn a_cube_of_separate_points_has_no_diagonals() {
    let cube = shapes::scene([block([-2.0; 3], [2.0; 3])]);
    for noise in [0.0, 5e-7] {
        let shaken = cube.triangles().zip(0..).map(|(it, index)| {
            it.in_world().0.map(|corner| corner + DVec3::AXES[index % 3] * noise)
        });
        for_each_drawing(
            &soups::scene(&shaken.collect::<Vec<_>>()),
            &seen_from([3.0, 2.0, 1.0]),
            with_hidden(),
            |strokes| {
                let count = |is_hidden| {
                    segments(strokes.iter().filter(|it| it.is_hidden() == is_hidden)).len()
                };
                assert_eq!((count(false), count(true)), (9, 3));
            },
        );
    }
}

#[test]
fn what_the_near_plane_cuts_away_hides_nothing() {
    let board = |half: f64, z: f64| block([-half, -half, z], [half, half, z + 1.0]);
    let scene = shapes::scene([board(1.0, 0.0), board(2.0, 2.0), board(3.0, 4.0)]);
    let camera = seen_from([0.0, 0.0, 1.0]).with_near(46.5);
    for_each_drawing(&scene, &camera, with_hidden(), |strokes| {
        assert_ink(strokes, 16.0, 8.0);
        assert!(strokes.iter().all(|it| it.object() == usize::from(!it.is_hidden())));
    });
}

#[test]
fn coincident_boxes_are_drawn_once_and_alike_on_any_threads() {
    let (scene, camera) =
        (shapes::scene(vec![block([-2.0; 3], [2.0; 3]); 400]), seen_from([1.0; 3]));
    for_each_drawing(&scene, &camera, with_hidden(), |it| {
        assert_ink(it, 36.0 * ISOMETRIC, 12.0 * ISOMETRIC);
    });
    for strategy in Strategies::built_in().for_lines() {
        let [one, two] = [1, 2].map(|threads| {
            let (mut pipeline, mut file) =
                (strategy.line_drawing(&Options::default()).unwrap(), Vec::new());
            let pool = rayon_core::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| {
                json::write_drawing(
                    &mut file,
                    &pipeline.run(&scene, &camera).unwrap(),
                    &Page::default(),
                )
            })
            .unwrap();
            file
        });
        assert_eq!(one, two);
    }
}

#[test]
fn scale_and_place_change_nothing() {
    for (scale, place) in
        [(1e-9, DVec3::ZERO), (1e9, DVec3::ZERO), (0.025, dvec3(408_201.0, 4_080_928.0, 0.0))]
    {
        let scene =
            shapes::scene([block((place - 2.0 * scale).into(), (place + 2.0 * scale).into())]);
        let lens = Lens::Parallel(20.0 * scale);
        let camera = Camera::look_at(place + 32.0 * scale, place, DVec3::Z, lens, (200, 200));
        for_each_drawing(&scene, &camera, with_hidden(), |it| {
            assert_ink(it, 36.0 * ISOMETRIC, 12.0 * ISOMETRIC);
        });
    }
}

#[test]
fn an_outline_that_fills_the_image_exactly_is_drawn_all_round() {
    for half in [0.1, 0.3, 0.7, 1.0, 1.3, 2.9, 17.0] {
        let scene = shapes::scene([block([-half; 3], [half; 3])]);
        for lens in [Lens::Parallel(2.0 * half), Lens::Perspective(90.0)] {
            let eye = DVec3::Z * 2.0 * half;
            let camera = Camera::look_at(eye, DVec3::ZERO, DVec3::Y, lens, (50, 50));
            for_each_drawing(&scene, &camera, LineStyle::default(), |strokes| {
                assert_ink(strokes, 20.0, 0.0);
            });
        }
    }
}
