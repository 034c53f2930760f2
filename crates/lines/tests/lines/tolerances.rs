//! Tolerances are local, and know the precision of the coordinates.

use hither::geometry::Placement;
use hither::glam::{DAffine3, DVec3, dvec3};
use hither::lines::LineStyle;
use hither::stage::LineKind;
use hither::{Camera, Lens, Mesh, Scene};
use hither_fixtures::{shapes, soups};

use super::{
    assert_ink, assert_same_ink, block, for_each_drawing, ink, merged, moved, seen_from, tilted,
    with_hidden,
};

fn rectangle([x, y]: [f64; 2], [u, v]: [f64; 2], z: f64) -> Mesh {
    shapes::quad([dvec3(x, y, z), dvec3(u, y, z), dvec3(u, v, z), dvec3(x, v, z)])
}

fn single(point: DVec3) -> DVec3 {
    point.as_vec3().as_dvec3()
}

/// A plate with a thin step, a round hole's worth of curves, and a pin through it.
fn part() -> Mesh {
    merged(&[
        block([-3.0, -2.0, 0.0], [3.0, 2.0, 1.0]),
        block([-2.0, -1.0, 0.5], [-1.0, 1.0, 1.002]),
        shapes::cylinder(dvec3(1.0, 0.0, -0.5), 0.7, 3.0, 40),
    ])
}

fn cameras(target: DVec3) -> [Camera; 2] {
    [Lens::Parallel(20.0), Lens::Perspective(40.0)].map(|lens| {
        let eye = target + dvec3(9.0, -12.0, 14.0);
        Camera::look_at(eye, target, DVec3::Z, lens, (200, 200)).with_near(1.0)
    })
}

#[test]
fn what_is_far_away_or_far_larger_changes_nothing_here() {
    let speck = |far: f64| moved(&rectangle([1.0; 2], [1.001; 2], -1.0), |it| it * far);
    let far_copy = moved(&part(), |it| it + DVec3::X * 1e9);
    let ground = rectangle([-1e5; 2], [1e5; 2], -0.51);
    for other in [speck(1e6), speck(1e12), far_copy, ground] {
        for meshes in [vec![part(), other.clone()], vec![merged(&[other, part()])]] {
            let (scene, alone) = (shapes::scene(meshes), shapes::scene([part()]));
            for camera in cameras(DVec3::ZERO) {
                assert_same_ink(&scene, &alone, &camera, LineStyle::default());
                assert_same_ink(&scene, &alone, &camera, with_hidden());
            }
        }
    }
}

#[test]
fn a_wide_thin_ground_keeps_its_thickness_under_what_is_sunk_into_it() {
    let on = |half: f64| shapes::scene([part(), block([-half, -half, 0.1], [half, half, 0.2])]);
    for camera in cameras(DVec3::ZERO) {
        assert_same_ink(&on(1e5), &on(500.0), &camera, with_hidden());
    }
}

#[test]
fn a_wide_ground_under_the_eye_has_no_seam() {
    let scene = shapes::scene([rectangle([-1e6; 2], [1e6; 2], 0.0)]);
    let eye = dvec3(3.0, 2.0, 1.0);
    let camera = Camera::look_at(eye, DVec3::ZERO, DVec3::Z, Lens::Perspective(60.0), (200, 200));
    for_each_drawing(&scene, &camera.with_near(0.1), LineStyle::default(), |strokes| {
        assert!(!strokes.is_empty() && strokes.iter().all(|it| it.kind() == LineKind::Border));
    });
}

#[test]
fn rounding_opens_no_seam_at_t_junctions() {
    let cuts = [-5.0, -5.0 / 3.0, 2.1, 5.0];
    let mut tiles = vec![rectangle([-5.0, -5.0], [0.0, 5.0], 0.0)];
    tiles.extend(cuts.windows(2).map(|it| rectangle([0.0, it[0]], [5.0, it[1]], 0.0)));
    let three_places = |point: DVec3| (point * 1e3).round() / 1e3;
    let formats: [(f64, &dyn Fn(DVec3) -> DVec3); 4] =
        [(1e3, &single), (2e4, &single), (0.0, &three_places), (1e6, &three_places)];
    for (offset, round) in formats {
        let mesh = moved(&merged(&tiles), |it| round(tilted(it) + offset));
        let (centre, normal) = (DVec3::splat(offset), tilted(DVec3::Z));
        let camera = Camera::look_at(
            centre + normal * 50.0,
            centre,
            DVec3::Y,
            Lens::Parallel(20.0),
            (200, 200),
        );
        // Brought back by an instance's transform, the numbers are as coarse as they were.
        let mut back = Scene::new();
        let placement =
            Placement::new(back.add_object("plate"), back.add_mesh(mesh.clone()).unwrap());
        back.place(placement.with_transform(DAffine3::from_translation(-centre))).unwrap();
        for (scene, camera) in [(shapes::scene([mesh]), camera), (back, seen_from(normal.into()))] {
            for_each_drawing(&scene, &camera, with_hidden(), |strokes| {
                assert!((ink(strokes, |_| true) - 40.0).abs() < 0.02, "{offset}: {strokes:?}");
            });
        }
    }
}

#[test]
fn doubles_far_from_the_origin_keep_their_detail() {
    for offset in [1e3, 4e6] {
        let sheets = [rectangle([-4.0; 2], [4.0; 2], 0.0), rectangle([-1.0; 2], [1.0; 2], -2e-5)];
        let centre = DVec3::splat(offset);
        let scene = shapes::scene(sheets.map(|it| moved(&it, |it| it + centre)));
        let camera =
            Camera::look_at(centre + DVec3::Z, centre, DVec3::Y, Lens::Parallel(20.0), (200, 200));
        for_each_drawing(&scene, &camera, with_hidden(), |it| assert_ink(it, 32.0, 8.0));
    }
}

#[test]
fn a_label_stays_on_a_wide_face_that_rounding_has_moved() {
    for half in [333.3, 517.1, 700.7] {
        for side in [1.0, -1.0] {
            let sheets = [
                rectangle([-half, -300.0], [400.0, half], 0.0),
                rectangle([-2.0; 2], [2.0; 2], 0.0),
            ];
            let scene = shapes::scene(sheets.map(|it| moved(&it, |it| single(tilted(it)))));
            let camera = seen_from(tilted(DVec3::Z * side).into());
            for_each_drawing(&scene, &camera, with_hidden(), |it| assert_ink(it, 16.0, 0.0));
        }
    }
}

#[test]
fn a_ball_that_noise_has_torn_into_triangles_is_whole() {
    let ball = shapes::scene([shapes::sphere(DVec3::ZERO, 5.0, 48)]);
    let shaken = ball.triangles().zip(0..).map(|(it, index)| {
        it.in_world().0.map(|corner| corner + tilted(DVec3::AXES[index % 3]) * 1e-6)
    });
    let torn = soups::scene(&shaken.collect::<Vec<_>>());
    assert_same_ink(&torn, &ball, &seen_from([3.0, 2.0, 1.0]), with_hidden());
}
