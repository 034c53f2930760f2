//! Where faces coincide, the one that faces the eye wins, and then the lower number.

use hither::cull::CullMode;
use hither::geometry::{Aabb, Alpha, Material, Placement};
use hither::glam::{DAffine3, DQuat, DVec3, dvec3};
use hither::stage::Fragment;
use hither::{
    Camera, FindVisible, Framing, Lens, Mesh, Options, Pipeline, PixelBuffer, Pixels, Scene,
    Strategies, View,
};
use hither_fixtures::{Judge, shapes};

const SIZE: (u32, u32) = (120, 90);

type Quad = [DVec3; 4];

/// How a file may have turned, moved and rounded a model.
const FILES: [fn(DVec3) -> DVec3; 5] = [
    |it| it,
    turned,
    |it| turned(it).as_vec3().as_dvec3(),
    |it| (turned(it) + 60.0).as_vec3().as_dvec3(),
    |it| (turned(it) * 1e6).round() / 1e6,
];

fn turned(point: DVec3) -> DVec3 {
    DQuat::from_xyzw(0.1, 0.2, 0.3, 0.9).normalize() * point
}

fn mesh(quads: &[Quad], file: fn(DVec3) -> DVec3) -> Mesh {
    let fan = |quad: u32| [[0, 1, 2], [0, 2, 3]].map(|it| it.map(|corner| 4 * quad + corner));
    let positions = quads.as_flattened().iter().copied().map(file).collect();
    Mesh::new(positions, (0..quads.len() as u32).flat_map(fan).collect()).unwrap()
}

/// It then has the other diagonal too.
fn reversed([a, b, c, d]: Quad) -> Quad {
    [d, c, b, a]
}

fn card(half: f64, z: f64) -> Quad {
    [(-1.0, -0.7), (1.0, -0.7), (1.0, 0.7), (-1.0, 0.7)].map(|(x, y)| dvec3(x * half, y * half, z))
}

/// Views from the side of +z, as the file has it.
fn cameras(file: fn(DVec3) -> DVec3) -> [Camera; 3] {
    let views = [
        (dvec3(3.0, 2.0, 5.0), Lens::Perspective(40.0)),
        (dvec3(-6.0, 1.0, 2.0), Lens::Parallel(4.0)),
        (dvec3(0.0, 0.0, 6.0), Lens::Parallel(4.0)),
    ];
    views.map(|(eye, lens)| Camera::look_at(file(eye), file(DVec3::ZERO), DVec3::Y, lens, SIZE))
}

fn exact_strategies(options: &Options) -> Vec<(&'static str, Pipeline)> {
    let table = Strategies::built_in();
    let exact = table.for_pixels().filter(|it| it.name() != "painter");
    exact.map(|it| (it.name(), it.pipeline(options).unwrap())).collect()
}

/// Checks that wherever the winning quads show on their own, one of them shows among all.
#[track_caller]
fn check(quads: &[Quad], winners: std::ops::Range<usize>) {
    for (name, mut pipeline) in exact_strategies(&Options::default()) {
        for (index, file) in FILES.into_iter().enumerate() {
            let alone = shapes::scene([mesh(&quads[winners.clone()], file)]);
            let all = shapes::scene([mesh(quads, file)]);
            for camera in cameras(file) {
                let expected = pipeline.run(&alone, &camera).unwrap().triangles().to_vec();
                let pixels = pipeline.run(&all, &camera).unwrap();
                let covered = expected.iter().zip(pixels.triangles());
                let shown: Vec<_> = covered.filter(|it| *it.0 != Pixels::NOTHING).collect();
                let lost = shown.iter().filter(|it| !winners.contains(&(*it.1 as usize / 2)));
                assert!(shown.len() > 50);
                assert_eq!(lost.count(), 0, "{name}, file {index}, {camera:?}");
                let wrong = Judge::new(&all, &camera).unwrap().wrong_pixels(&pixels);
                assert_eq!(wrong, [], "{name}, file {index}, {camera:?}");
            }
        }
    }
}

#[test]
fn a_box_that_is_stored_twice_shows_its_outside() {
    let corners = Aabb::new(dvec3(-1.0, -0.6, -0.8), dvec3(1.0, 0.6, 0.8)).corners();
    let faces =
        [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];
    let outside = faces.map(|face| face.map(|corner| corners[corner]));
    let inside = outside.map(reversed);
    check(&[outside, inside].concat(), 0..6);
    check(&[inside, outside].concat(), 6..12);
}

#[test]
fn of_flush_faces_the_earlier_wins_unless_it_faces_away() {
    let (small, large) = (card(0.6, 0.5), card(2.0, 0.5));
    check(&[small, large], 0..1);
    check(&[large, small], 0..1);
    check(&[reversed(small), reversed(large)], 0..1);
    check(&[reversed(large), small], 1..2);
    check(&[reversed(small), reversed(large), card(1.0, 0.5), large], 2..3);
}

#[test]
fn a_decal_that_is_lifted_on_purpose_wins_by_its_depth() {
    check(&[card(2.0, 0.5), reversed(card(0.6, 0.502))], 1..2);
}

#[test]
fn a_mirrored_instance_keeps_its_front_also_when_drawn_later() {
    let mut scene = Scene::new();
    let back = scene.add("back", mesh(&[reversed(card(1.0, 0.5))], turned)).unwrap();
    let (front, shape) = (scene.add_object("front"), mesh(&[card(1.0, 0.5)], |it| it));
    let axes = [-DVec3::X, DVec3::Y, DVec3::Z].map(turned);
    let mirror = DAffine3::from_cols(axes[0], axes[1], axes[2], DVec3::ZERO);
    let placement = Placement::new(front, scene.add_mesh(shape).unwrap());
    scene.place(placement.with_transform(mirror)).unwrap();

    let camera = cameras(turned)[0];
    for (name, mut pipeline) in exact_strategies(&Options::default()) {
        let mut merged = PixelBuffer::default();
        for object in [back, front] {
            pipeline.draw_into(&mut merged, &scene, &camera, |it| it.object() == object).unwrap();
        }
        for pixels in [pipeline.run(&scene, &camera).unwrap(), merged.pixels()] {
            assert!(pixels.triangles().contains(&2), "{name}");
            assert!(pixels.triangles().iter().all(|&it| it >= 2), "{name}");
        }
    }
}

#[test]
fn automatic_culling_changes_no_pixel() {
    let ball = shapes::sphere(DVec3::ZERO, 1.0, 24);
    let poke = |&it: &DVec3| if it.z > 0.999 { dvec3(0.05, 0.03, -1.8) } else { it };
    let poked = Mesh::new(ball.positions().iter().map(poke).collect(), ball.indices().to_vec());
    // Seen along its diagonal, this one's outline runs through pixel centres.
    let cube = shapes::cuboid(Aabb::new(DVec3::NEG_ONE, DVec3::ONE));
    let diagonal = Lens::Parallel(f64::from(SIZE.1) / 20.5 * std::f64::consts::SQRT_2);
    let on_centres = Camera::look_at(dvec3(4.0, 0.0, 4.0), DVec3::ZERO, DVec3::Y, diagonal, SIZE);

    let unculled = exact_strategies(&Options::default().with_cull_mode(CullMode::None));
    for ((name, mut all), (_, mut culled)) in
        unculled.into_iter().zip(exact_strategies(&Options::default()))
    {
        for scene in [poked.clone().unwrap(), shapes::honeycomb(3), cube.clone()]
            .map(|it| shapes::scene([it]))
        {
            for camera in Framing::new(View::Iso).orbit(&scene, SIZE, 3).chain([on_centres]) {
                let expected = all.run(&scene, &camera).unwrap();
                let found = culled.run(&scene, &camera).unwrap();
                assert!(found.triangles() == expected.triangles(), "{name}, {camera:?}");
            }
        }
    }
}

#[test]
fn a_pane_or_a_leaf_that_is_stored_twice_counts_once() {
    let glass = Material::new("glass").with_opacity(0.5);
    let leaf = glass.clone().with_alpha(Alpha::Mask(0.25));
    for (material, fragments_per_pixel) in [(glass, 1), (leaf, 0)] {
        for file in FILES {
            let mut scene =
                shapes::scene([mesh(&[reversed(card(1.0, 0.5)), card(1.0, 0.5)], file)]);
            let material = scene.add_material(material.clone());
            scene.set_material(0, material).unwrap();
            let mut pipeline = Pipeline::named("zbuffer").unwrap();
            let pixels = pipeline.run(&scene, &cameras(file)[0]).unwrap();
            let solid = pixels.triangles().iter().copied().filter(|&it| it != Pixels::NOTHING);
            let shown: Vec<_> =
                pixels.fragments().iter().map(Fragment::triangle).chain(solid).collect();
            assert!(shown.len() > 500 && shown.iter().all(|&it| it >= 2));
            assert_eq!(pixels.fragments().len(), fragments_per_pixel * shown.len());
        }
    }
}

#[test]
fn only_the_winner_is_exactly_visible() {
    for (index, file) in FILES.into_iter().enumerate() {
        for half in [0.7, 1.0, 1.3] {
            let scene = shapes::scene([mesh(&[reversed(card(half, 0.5)), card(half, 0.5)], file)]);
            let mut pipeline = Pipeline::new(FindVisible::default());
            let seen = pipeline.run(&scene, &cameras(file)[0]).unwrap();
            assert_eq!(seen.faces(), [2, 3], "file {index}");
        }
    }
}
