//! A stage that follows a scene's changes draws what a new one draws, and studies little.

use hither::geometry::{Material, Placement};
use hither::glam::{DAffine3, DQuat, DVec3, dvec3};
use hither::lines::LineStyle;
use hither::stage::{Stats, kind};
use hither::{Camera, Mesh, Options, Pipeline, Scene, Strategies, counter};
use hither_fixtures::{shapes, soups};
use proptest::prelude::*;

use super::{block, ink, seen_from, with_hidden};

fn pipeline(name: &str, style: LineStyle) -> Pipeline<kind::Drawing> {
    Strategies::built_in()
        .get(name)
        .unwrap()
        .line_drawing(&Options::default().with_line_style(style))
        .unwrap()
}

/// The visible and the hidden ink.
fn drawn(
    pipeline: &mut Pipeline<kind::Drawing>,
    scene: &Scene,
    camera: &Camera,
) -> ([f64; 2], Stats) {
    let (drawing, stats) = pipeline.run_measured(scene, camera).unwrap();
    ([false, true].map(|hidden| ink(drawing.strokes(), |it| it.is_hidden() == hidden)), stats)
}

fn scene_of(meshes: Vec<Mesh>, places: impl IntoIterator<Item = (usize, DVec3)>) -> Scene {
    let mut scene = Scene::new();
    let meshes: Vec<_> = meshes.into_iter().map(|mesh| scene.add_mesh(mesh).unwrap()).collect();
    for (mesh, place) in places {
        let placement = Placement::new(scene.add_object("part"), meshes[mesh]);
        scene.place(placement.with_transform(DAffine3::from_translation(place))).unwrap();
    }
    scene
}

/// Solids that share corners and faces or pass through each other, and sheets that make seams and T-junctions,
/// if they come to lie next to each other. A ball stays apart, so that the rest is a small part of the scene.
fn yard() -> Scene {
    let sheet = |side: f64| {
        shapes::quad(
            [(0.0, 0.0), (side, 0.0), (side, side), (0.0, side)].map(|(x, y)| dvec3(x, y, 0.0)),
        )
    };
    let meshes = vec![
        block([0.0; 3], [1.0; 3]),
        shapes::cylinder(DVec3::ZERO, 0.7, 2.0, 7),
        sheet(1.0),
        sheet(3.0),
        shapes::sphere(DVec3::ZERO, 1.0, 64),
    ];
    let parts = (0..12_u8)
        .map(|it| (usize::from(it % 4), dvec3((it % 3).into(), (it / 3).into(), 0.0) * 2.0 - 3.0));
    scene_of(meshes, parts.chain([(4, DVec3::splat(5.0))]))
}

proptest! {
    #![proptest_config(soups::seeded(40, 13))]

    #[test]
    fn after_any_moves_the_ink_is_that_of_a_new_stage(
        steps in prop::collection::vec((0..12_usize, (-3..2_i8, -3..2_i8, -3..-1_i8), 0..8), 1..16),
        name in prop::sample::select(vec!["roberts", "appel"]),
        style in prop::sample::select(vec![LineStyle::default(), with_hidden()]),
    ) {
        let (mut scene, camera) = (yard(), seen_from([1.0, -2.0, 3.3]));
        let mut kept = pipeline(name, style);
        drawn(&mut kept, &scene, &camera);
        for (part, (x, y, z), kind) in steps {
            let turn = if kind == 0 { DQuat::from_xyzw(0.1, 0.2, 0.3, 0.9).normalize() } else { DQuat::IDENTITY };
            let scale = if kind == 1 { dvec3(-1.0, 2.0, 1.0) } else { DVec3::ONE };
            let place = dvec3(x.into(), y.into(), z.into());
            scene.set_transform(part, DAffine3::from_scale_rotation_translation(scale, turn, place)).unwrap();
            scene.set_shown(part, kind != 2).unwrap();

            let (revised, stats) = drawn(&mut kept, &scene, &camera);
            let (fresh, _) = drawn(&mut pipeline(name, style), &scene, &camera);
            prop_assert!((0..2).all(|it| (revised[it] - fresh[it]).abs() < 1e-3), "{revised:?} for {fresh:?}");
            // The ball alone would take more.
            prop_assert!(stats.counter(counter::INTERSECTION_TESTS) < 3000, "{stats:?}");
        }
    }
}

#[test]
fn only_what_moves_is_welded_again() {
    let grid = (0..216_u8)
        .map(|it| (0, dvec3((it % 6).into(), (it / 6 % 6).into(), (it / 36).into()) * 1.8 - 4.5));
    let mut scene = scene_of(vec![shapes::sphere(DVec3::ZERO, 1.0, 8)], grid);
    let (camera, mut kept) =
        (seen_from([1.0, 2.0, 3.0]), pipeline("roberts", LineStyle::default()));
    let mut welded =
        |scene: &Scene| drawn(&mut kept, scene, &camera).1.counter(counter::INSTANCES_WELDED);
    assert_eq!(welded(&scene), 216);

    let paint = scene.add_material(Material::new("paint"));
    scene.set_material(7, paint).unwrap();
    assert_eq!(welded(&scene), 0);
    scene.set_shown(7, false).unwrap();
    assert_eq!(welded(&scene), 0);
    // However often: the model does not grow until it has to be made anew.
    for tick in 0..120 {
        scene
            .set_transform(
                100,
                DAffine3::from_translation(DVec3::splat(0.011 * f64::from(tick) + 0.005)),
            )
            .unwrap();
        assert_eq!(welded(&scene), 1, "{tick}");
    }
    scene.set_transform(100, DAffine3::from_translation(DVec3::splat(1e9))).unwrap();
    assert_eq!(welded(&scene), 215);
}

#[test]
fn sheets_that_come_to_meet_lose_their_borders_there_and_get_them_back() {
    let (mut scene, camera) = (yard(), seen_from([0.0, 0.0, 1.0]));
    for part in (0..12).filter(|part| ![2, 3].contains(part)) {
        scene.set_shown(part, false).unwrap();
    }
    let mut kept = pipeline("roberts", LineStyle::default());
    let mut with_small_sheet_at = |x: f64, y: f64| {
        scene.set_transform(2, DAffine3::from_translation(dvec3(x, y, -3.0))).unwrap();
        drawn(&mut kept, &scene, &camera).0[0]
    };
    // The large one spans from (−3, −1) to (0, 2).
    let apart = with_small_sheet_at(2.0, 0.0);
    for (y, name) in [(0.0, "at a T-junction"), (1.0, "at a corner")] {
        assert!((apart - with_small_sheet_at(0.0, y) - 2.0).abs() < 1e-3, "{name}");
        assert!((apart - with_small_sheet_at(2.0, y)).abs() < 1e-3, "{name}");
    }
}
