//! The formats, tests and switches of the plain z-buffer.

use hither::clip::ClipAndProject;
use hither::cull::CullMode;
use hither::geometry::Sides;
use hither::glam::{DVec3, Vec3};
use hither::zbuffer::{DepthFormat, DepthState, DepthTest, DrawOrder, InOrderZBuffer};
use hither::{Camera, Lens, Options, Pipeline, Scene, VisibilityStage};
use hither_fixtures::shapes;

use crate::studio::*;

const FORMATS: [DepthFormat; 4] =
    [DepthFormat::Float, DepthFormat::Fixed24, DepthFormat::Fixed16, DepthFormat::Fixed8];

/// The object and the depth at each pixel of a row.
fn row(zbuffer: InOrderZBuffer, scene: &Scene, camera: &Camera) -> Vec<Option<(u32, f32)>> {
    let mut pipeline = Pipeline::in_order(zbuffer, &Options::default());
    let pixels = pipeline.run(scene, camera).unwrap();
    (0..camera.size().0)
        .map(|x| pixels.at(x, 0).map(|(triangle, depth)| (triangle / 2, depth)))
        .collect()
}

fn objects(zbuffer: InOrderZBuffer, scene: &Scene, camera: &Camera) -> String {
    row(zbuffer, scene, camera)
        .iter()
        .map(|it| it.map_or('.', |(object, _)| char::from(b'0' + object as u8)))
        .collect()
}

#[test]
fn each_test_passes_what_it_says_against_the_clear_value() {
    // Nearer than, at and farther than the window depth 0.2, which 255 steps hold exactly.
    let scene = shapes::scene(
        [(0.0, 8.0), (1.0, 6.0), (2.0, 1.0)].map(|(x, z)| pane((x, z), (x + 1.0, z))),
    );
    for (test, wanted) in [
        (DepthTest::Never, "..."),
        (DepthTest::Less, "0.."),
        (DepthTest::Equal, ".1."),
        (DepthTest::LessOrEqual, "01."),
        (DepthTest::Greater, "..2"),
        (DepthTest::NotEqual, "0.2"),
        (DepthTest::GreaterOrEqual, ".12"),
        (DepthTest::Always, "012"),
    ] {
        for format in FORMATS {
            let zbuffer =
                InOrderZBuffer::default().with_format(format).with_state(DepthState::new(test));
            assert_eq!(
                objects(zbuffer.with_clear(0.2), &scene, &flat_camera((3, 1))),
                wanted,
                "{test:?} {format:?}"
            );
        }
    }
}

#[test]
fn the_test_and_the_write_can_be_switched_for_all_or_for_one_material() {
    let mut scene = Scene::new();
    let [_, nearest, _, last] =
        [0.0, 5.0, 3.0, 1.0].map(|z| add(&mut scene, wall(z), paint(Vec3::ONE)));
    let (usual, unwritten) = (InOrderZBuffer::default, DepthState::default().with_write(false));
    for (zbuffer, wanted) in [
        (usual(), (1, 5.0)),
        (usual().with_state(DepthState::new(DepthTest::Greater)), (0, 10.0)),
        (usual().with_state(DepthState::OFF), (3, 9.0)),
        (usual().with_state(unwritten), (3, 9.0)),
        (usual().with_material_state(nearest, unwritten), (2, 7.0)),
        (usual().with_material_state(last, DepthState::OFF), (3, 9.0)),
    ] {
        assert_eq!(row(zbuffer, &scene, &flat_camera((1, 1))), [Some(wanted)]);
    }
}

#[test]
fn fixed_point_rounds_the_window_depth() {
    let scene = shapes::scene([wall(0.0)]);
    let camera =
        Camera::look_at(DVec3::Z * 7.0, DVec3::ZERO, DVec3::Y, Lens::Perspective(9.0), (1, 1));
    // With near 1 and far 100, the window depth at 7 is 600/693.
    for (format, steps) in [
        (DepthFormat::Fixed8, 255.0),
        (DepthFormat::Fixed16, 65535.0),
        (DepthFormat::Fixed24, 16_777_215.0),
    ] {
        let window = f64::round(600.0 / 693.0 * steps) / steps;
        let found = row(
            InOrderZBuffer::default().with_format(format),
            &scene,
            &camera.with_near(1.0).with_far(100.0),
        );
        assert!(
            (f64::from(found[0].unwrap().1) - 100.0 / (100.0 - 99.0 * window)).abs() < 2e-6,
            "{found:?}"
        );
    }
}

#[test]
fn faces_fight_when_they_are_closer_than_the_resolution() {
    assert!((DepthFormat::Fixed16.resolution(10.0, 0.1, 100.0) - 999.0 / 65535.0).abs() < 1e-12);
    for format in [DepthFormat::Fixed8, DepthFormat::Fixed16] {
        let camera = Camera::look_at(
            DVec3::Z * 10.0,
            DVec3::ZERO,
            DVec3::Y,
            Lens::Perspective(0.1),
            (200, 1),
        );
        let camera = camera.with_near(1.0).with_far(1000.0);
        let resolution = format.resolution(10.0, 1.0, 1000.0);
        let lost = |share: f64, state| {
            let slanted = |z: f64| pane((-2.0, z - resolution), (2.0, z + resolution));
            let mut scene = shapes::scene([slanted(0.0)]);
            let poster = add(&mut scene, slanted(share * resolution), paint(Vec3::ONE));
            let zbuffer =
                InOrderZBuffer::default().with_format(format).with_material_state(poster, state);
            objects(zbuffer, &scene, &camera).matches('0').count()
        };
        assert!((40..160).contains(&lost(0.5, DepthState::default())));
        assert_eq!(lost(1.2, DepthState::default()), 0);
        assert_eq!(lost(0.0, DepthState::default().with_offset(0.0, -1.0)), 0);
    }
}

#[test]
fn an_offset_grows_with_the_slope() {
    let scene = shapes::scene([pane((0.0, 0.0), (2.0, 4.0))]);
    let zbuffer = InOrderZBuffer::default().with_state(DepthState::default().with_offset(1.5, 0.0));
    assert_eq!(row(zbuffer, &scene, &flat_camera((1, 1))), [Some((0, 12.0))]);
}

#[test]
fn a_coarse_format_invites_fighting() {
    let projection = flat_camera((4, 4)).with_far(200.0).projection(&Scene::new()).unwrap();
    assert_eq!(DepthFormat::Fixed8.resolution_in(&projection, 3.0), 200.0 / 255.0);
    assert_eq!(
        FORMATS.map(|it| it.invites_fighting(&projection, 3.0)),
        [false, false, false, true]
    );
}

#[test]
fn a_materials_side_counts_only_when_asked() {
    let towards = |x: f64| pane((x, 0.0), (x + 1.0, 0.0));
    let away = |x: f64| pane((x + 1.0, 0.0), (x, 0.0));
    let parts = [(0.0, Sides::Front), (2.0, Sides::Back), (4.0, Sides::Both)].map(|(x, sides)| {
        [towards(x), away(x + 1.0)].map(|mesh| (mesh, paint(Vec3::ONE).with_sides(sides)))
    });
    let scene = scene_of(parts.into_iter().flatten());
    for (mode, wanted) in
        [(CullMode::Material, [true, false, false, true, true, true]), (CullMode::Auto, [true; 6])]
    {
        let mut pipeline =
            Pipeline::in_order(InOrderZBuffer::default(), &Options::default().with_cull_mode(mode));
        let pixels = pipeline.run(&scene, &flat_camera((6, 1))).unwrap();
        assert_eq!([0, 1, 2, 3, 4, 5].map(|x| pixels.at(x, 0).is_some()), wanted);
    }
}

#[test]
fn front_to_back_writes_each_pixel_once() {
    let scene = shapes::scene([2.0, 0.0, 1.0].map(wall));
    for (order, written) in [(DrawOrder::FrontToBack, 20), (DrawOrder::BackToFront, 60)] {
        let mut pipeline =
            Pipeline::new(ClipAndProject::default().then(order).then(InOrderZBuffer::default()));
        let (pixels, stats) = pipeline.run_measured(&scene, &flat_camera((5, 4))).unwrap();
        assert_eq!(pixels.depths(), [8.0; 20]);
        assert_eq!(
            [stats.counter("samples tested"), stats.counter("samples written")],
            [60, written]
        );
    }
}

#[test]
fn impossible_settings_are_errors() {
    let offset = DepthState::default().with_offset(f64::NAN, 0.0);
    for (zbuffer, words) in [
        (InOrderZBuffer::default().with_clear(2.0), "clear value"),
        (InOrderZBuffer::default().with_state(offset), "offset"),
    ] {
        let mut pipeline = Pipeline::in_order(zbuffer, &Options::default());
        assert!(
            pipeline
                .run(&Scene::new(), &flat_camera((1, 1)))
                .unwrap_err()
                .to_string()
                .contains(words)
        );
    }
}
