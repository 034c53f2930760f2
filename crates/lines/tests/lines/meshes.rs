//! Which edges are drawn, on clean meshes and on those that files really hold.

use hither::glam::{DVec3, dvec3};
use hither::lines::LineStyle;
use hither::stage::{LineKind, Stroke};
use hither::{Camera, Lens, Mesh, Scene};
use hither_fixtures::{shapes, soups};

use super::{
    assert_ink, assert_ink_of_kind, block, faults, for_each_drawing, seen_from, segments,
    with_hidden,
};

const ABOVE: [f64; 3] = [0.0, 0.0, 1.0];

fn flat(triangles: &[[(f64, f64); 3]]) -> Scene {
    let lifted = triangles.iter().map(|it| it.map(|(x, y)| dvec3(x, y, 0.0)));
    soups::scene(&lifted.collect::<Vec<_>>())
}

fn count(strokes: &[Stroke], kind: LineKind) -> usize {
    segments(strokes.iter().filter(|it| it.kind() == kind)).len()
}

#[test]
fn t_junctions_slivers_and_doubles_in_a_flat_area_draw_nothing() {
    let below = [(0.0, 0.0), (4.0, 0.0), (4.0, 4.0)];
    for middle in [(1.0, 1.0), (1.0, 1.0 + 1e-6), (1.0, 1.0 - 1e-6)] {
        let above = [[(0.0, 0.0), middle, (0.0, 4.0)], [middle, (4.0, 4.0), (0.0, 4.0)]];
        let sliver = [(0.0, 0.0), (4.0, 4.0), middle];
        for rest in [&[below][..], &[below, sliver], &[below, below, above[0]]] {
            for_each_drawing(
                &flat(&[&above, rest].concat()),
                &seen_from(ABOVE),
                with_hidden(),
                |strokes| {
                    assert_ink(strokes, 16.0, 0.0);
                    assert_eq!(count(strokes, LineKind::Border), 4);
                },
            );
        }
    }
}

#[test]
fn winding_changes_nothing() {
    let ball = shapes::scene([shapes::sphere(DVec3::ZERO, 5.0, 24)]);
    let flipped = ball.triangles().zip(0..).map(|(triangle, index)| {
        let [a, b, c] = triangle.in_world().0;
        if index % 3 == 0 { [a, c, b] } else { [a, b, c] }
    });
    let (scene, camera) = (soups::scene(&flipped.collect::<Vec<_>>()), seen_from([3.0, 2.0, 1.0]));
    assert_eq!(faults(&scene, &camera), [""; 0]);
    for_each_drawing(&scene, &camera, LineStyle::default(), |strokes| {
        assert!(matches!(strokes, [outline] if outline.kind() == LineKind::Silhouette));
    });
}

#[test]
fn a_narrow_fork_is_a_crease_whichever_face_comes_first() {
    let wing = |x: f64, z: f64| [dvec3(0.0, -2.0, 0.0), dvec3(0.0, 2.0, 0.0), dvec3(x, 0.0, z)];
    let mut wings = [wing(-4.0, 0.0), wing(4.0, 0.5), wing(4.0, -0.5)];
    for _ in 0..3 {
        wings.rotate_left(1);
        for_each_drawing(
            &soups::scene(&wings),
            &seen_from(ABOVE),
            LineStyle::default(),
            |strokes| {
                assert_ink_of_kind(strokes, LineKind::Crease, 4.0);
            },
        );
    }
}

#[test]
fn a_prism_that_bends_by_just_the_crease_angle_is_smooth() {
    let scene = shapes::scene([shapes::cylinder(DVec3::ZERO, 4.0, 3.0, 12)]);
    for (degrees, creases) in [(30.0, 0.0), (29.9, 5.0 * 3.0)] {
        let style = LineStyle::default().with_crease_angle(degrees);
        for_each_drawing(&scene, &seen_from([1.0, 0.1, 0.0]), style, |it| {
            assert_ink_of_kind(it, LineKind::Crease, creases);
        });
    }
}

#[test]
fn a_wireframe_has_the_edges_of_the_file_s_polygons() {
    let text =
        "v 0 0 0\nv 3 0 0\nv 3 4 0\nv 0 4 0\nv 6 0 0\nv 6 4 0\nf 1 2 3 4\nf 2 5 6\nf 2 6 3\n";
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("sheet.obj"), text).unwrap();
    let scene = hither::import::load(folder.path().join("sheet.obj")).unwrap();
    for_each_drawing(
        &scene,
        &seen_from(ABOVE),
        LineStyle::default().with_wireframe(true),
        |strokes| {
            assert_ink_of_kind(strokes, LineKind::Border, 20.0);
            assert_ink_of_kind(strokes, LineKind::Wire, 4.0 + 5.0);
        },
    );
}

#[test]
fn an_edge_is_visible_on_a_face_and_hidden_just_under_it() {
    let square = |half: f64, z: f64| {
        shapes::quad(
            [(-half, -half), (half, -half), (half, half), (-half, half)]
                .map(|(x, y)| dvec3(x, y, z)),
        )
    };
    for (z, visible, hidden) in [(0.0, 40.0, 0.0), (-1e-6, 40.0, 0.0), (-2e-5, 32.0, 8.0)] {
        let scene = shapes::scene([square(4.0, 0.0), square(1.0, z)]);
        for_each_drawing(&scene, &seen_from(ABOVE), with_hidden(), |it| {
            assert_ink(it, visible, hidden);
        });
    }
}

#[test]
fn a_finely_cut_curve_keeps_its_shape() {
    let scene = shapes::scene([shapes::cylinder(DVec3::ZERO, 8.0, 1.0, 6000)]);
    for_each_drawing(&scene, &seen_from(ABOVE), with_hidden(), |strokes| {
        assert_ink(strokes, 16.0 * std::f64::consts::PI, 0.0);
        let sags = segments(strokes)
            .into_iter()
            .map(|[from, to]| 80.0 - (from.midpoint(to) - 100.0).length());
        assert!(strokes.len() == 1 && sags.fold(0.0, f64::max) < 1e-3);
    });
}

#[test]
fn a_camera_inside_a_box_sees_its_corners_and_nothing_beyond() {
    let scene = shapes::scene([block([-2.0; 3], [2.0; 3]), block([3.0; 3], [4.0; 3])]);
    let camera =
        Camera::look_at(DVec3::ZERO, DVec3::ONE, DVec3::Z, Lens::Perspective(60.0), (90, 60));
    for_each_drawing(&scene, &camera, LineStyle::default(), |strokes| {
        assert!(
            count(strokes, LineKind::Crease) == 3 && segments(strokes).len() == 3,
            "{strokes:?}"
        );
    });
}

#[test]
fn what_has_no_area_draws_nothing() {
    let mesh = |corners: [DVec3; 3]| Mesh::new(corners.into(), vec![[0, 1, 2]]).unwrap();
    let scenes = [
        vec![],
        vec![mesh([DVec3::ONE; 3])],
        vec![mesh([DVec3::ZERO, DVec3::X, DVec3::X * 2.0])],
        vec![mesh([DVec3::ZERO, DVec3::X, DVec3::NAN])],
        vec![block([90.0; 3], [91.0; 3])],
    ];
    for scene in scenes.map(shapes::scene) {
        for_each_drawing(&scene, &seen_from(ABOVE), with_hidden(), |it| assert_eq!(it, []));
    }
}
