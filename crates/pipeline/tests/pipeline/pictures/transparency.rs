//! Translucent surfaces.

use hither::geometry::{Aabb, Alpha, Attribute, Material};
use hither::glam::{DVec3, Vec3, dvec3, vec3};
use hither::shade::{Samples, Shade, Shading};
use hither::zbuffer::InOrderZBuffer;
use hither::{Camera, Mesh, Options, Pipeline, Strategies, View};
use hither_fixtures::shapes;

use crate::studio::*;

fn glass(colour: Vec3, opacity: f32) -> Material {
    paint(colour).with_opacity(opacity)
}

/// Red is the nearer on the left, and blue on the right.
fn crossing() -> [(Mesh, Material); 3] {
    [
        (pane((0.0, 4.0), (4.0, 2.0)), glass(Vec3::X, 0.5)),
        (pane((0.0, 2.0), (4.0, 4.0)), glass(Vec3::Z, 0.25)),
        (wall(0.0), paint(Vec3::Y)),
    ]
}

#[test]
fn crossing_panes_blend_from_back_to_front_in_any_order_of_the_file() {
    let (table, options) = (Strategies::built_in(), Options::default());
    for order in [[0, 1, 2], [1, 0, 2], [2, 1, 0], [0, 2, 1]] {
        let scene = scene_of(order.map(|index| crossing()[index].clone()));
        let named = table.for_pixels().map(|it| it.pipeline(&options).unwrap());
        for pipeline in named.chain([Pipeline::in_order(InOrderZBuffer::default(), &options)]) {
            let mut pipeline = pipeline.then(Shade::new(Shading::Unlit));
            let image = pipeline.run(&scene, &flat_camera((4, 1))).unwrap();
            assert_colour(image.colours()[1], vec3(0.5, 0.375, 0.125), 1.0);
            assert_colour(image.colours()[2], vec3(0.375, 0.375, 0.25), 1.0);
        }
    }
}

#[test]
fn depths_and_ids_are_those_of_the_opaque_surface_behind() {
    let (mut scene, mut pipeline) = (scene_of(crossing()), zbuffer());
    add(&mut scene, wall(-1.0), glass(Vec3::ONE, 0.5));
    let pixels = pipeline.run(&scene, &flat_camera((4, 1))).unwrap();
    assert_eq!(pixels.at(0, 0).map(|(triangle, depth)| (triangle / 2, depth)), Some((2, 10.0)));
    let [red, blue] = pixels.fragments_at(0, 0) else { panic!("{:?}", pixels.fragments()) };
    assert_eq!((red.triangle() / 2, red.opacity(), blue.triangle() / 2), (0, 0.5, 1));
    assert!((red.depth() - 6.25).abs() < 0.01 && (blue.depth() - 7.75).abs() < 0.01);

    scene.change_materials(|material| material.with_alpha(Alpha::Ignore));
    assert_eq!(pipeline.run(&scene, &flat_camera((4, 1))).unwrap().at(0, 0).unwrap().1, 6.25);
}

#[test]
fn over_nothing_the_opacity_becomes_alpha() {
    let (scene, camera) = (scene_of([(wall(0.0), glass(Vec3::X, 0.25))]), flat_camera((1, 1)));
    assert_colour(unlit(&scene, &camera)[0], Vec3::X, 0.25);
    let on_white = Shade::new(Shading::Unlit).with_background([255; 4]);
    assert_colour(colours(&scene, &camera, on_white, Samples::Four)[0], vec3(1.0, 0.75, 0.75), 1.0);
}

#[test]
fn opacity_varies_from_vertex_to_vertex() {
    let fading =
        pane((0.0, 0.0), (4.0, 0.0)).with_opacities(Attribute::PerVertex(vec![0.0, 1.0, 1.0, 0.0]));
    let colours = unlit(&scene_of([(fading.unwrap(), paint(Vec3::X))]), &flat_camera((4, 1)));
    assert_eq!(colours.iter().map(|it| it[3]).collect::<Vec<_>>(), [32, 96, 159, 223]);
}

#[test]
fn a_glass_solid_has_two_layers_everywhere_and_no_seams() {
    let scene = scene_of([(shapes::sphere(DVec3::ZERO, 1.0, 24), glass(Vec3::X, 0.5))]);
    let mut alphas: Vec<u8> = unlit(&scene, &Camera::framing(&scene, View::Iso, (64, 64)))
        .iter()
        .map(|it| it[3])
        .collect();
    alphas.sort_unstable();
    alphas.dedup();
    assert_eq!(alphas, [0, 191]);
}

#[test]
fn a_decal_shows_all_over_the_face_that_it_lies_on() {
    let block = shapes::cuboid(Aabb::new(dvec3(-3.0, -3.0, -1.0), dvec3(3.0, 3.0, 0.0)));
    let decal = shapes::grid(
        [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(|(x, y)| dvec3(x, y, 0.0)),
        3,
    );
    let both = scene_of([(block, paint(Vec3::Y)), (decal.clone(), glass(Vec3::X, 0.5))]);
    let camera = Camera::framing(&both, View::Iso, (200, 200));
    let count = |scene| zbuffer().run(scene, &camera).unwrap().fragments().len();
    let alone = scene_of([(decal, glass(Vec3::X, 0.5))]);
    assert!(count(&alone) > 500);
    assert_eq!(count(&both), count(&alone));
}
