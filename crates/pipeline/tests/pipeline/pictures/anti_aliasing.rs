//! Several samples in a pixel.

use hither::glam::{DVec3, Vec3, dvec3, vec3};
use hither::shade::{Samples, Shade, Shading};
use hither::stage::VectorWidth;
use hither::{Camera, Mesh, Options, Scene, Strategies, View};
use hither_fixtures::shapes;

use crate::studio::*;

const PATTERNS: [(Samples, u32); 3] =
    [(Samples::Four, 4), (Samples::Eight, 8), (Samples::Sixteen, 16)];

#[test]
fn alpha_is_the_share_that_is_covered_across_and_down() {
    for (samples, count) in PATTERNS {
        for covered in 0..=count {
            let share = f64::from(covered) / f64::from(count);
            for corner in [dvec3(share, 9.0, 0.0), dvec3(9.0, share, 0.0)] {
                let start = dvec3(-9.0, -9.0, 0.0);
                let quad = shapes::quad([start, corner.with_y(-9.0), corner, corner.with_x(-9.0)]);
                let scene = scene_of([(quad, paint(Vec3::X))]);
                let found =
                    colours(&scene, &flat_camera((1, 1)), Shade::new(Shading::Unlit), samples);
                assert_colour(
                    found[0],
                    if covered == 0 { Vec3::ZERO } else { Vec3::X },
                    share as f32,
                );
            }
        }
    }
}

#[test]
fn a_disc_covers_its_area() {
    let scene = shapes::scene([shapes::cylinder(dvec3(16.0, 16.0, 0.0), 10.0, 1.0, 400)]);
    let colours = colours(&scene, &flat_camera((32, 32)), Shade::default(), Samples::Sixteen);
    let area: f64 = colours.iter().map(|it| f64::from(it[3]) / 255.0).sum();
    assert!((area - 314.15).abs() < 0.7, "{area}");
}

#[test]
fn each_triangle_of_a_pixel_is_shaded_once() {
    // The sides of these strips cut the middle pixel in three.
    let strip = |left: f64, right: f64, colour| {
        let corners =
            vec![dvec3(left, -1.0, 0.0), dvec3(right, -1.0, 0.0), dvec3(left, 999.0, 0.0)];
        (Mesh::new(corners, vec![[0, 1, 2]]).unwrap(), paint(colour))
    };
    let scene = scene_of([
        strip(0.0, 1.25, Vec3::X),
        strip(1.25, 1.75, Vec3::Y),
        strip(1.75, 3.0, Vec3::Z),
    ]);
    let mut pipeline = zbuffer().shaded(Shade::new(Shading::Unlit), Samples::Sixteen);
    let (image, stats) = pipeline.run_measured(&scene, &flat_camera((3, 1))).unwrap();
    assert_colour(image.colours()[1], vec3(0.25, 0.5, 0.25), 1.0);
    assert_eq!(stats.counter("points shaded"), 5);
}

#[test]
fn labels_are_never_blended() {
    let mut scene = Scene::new();
    let (far_off, crossing) = (pane((50.0, 0.0), (51.0, 0.0)), [(5.0, 0.3), (0.0, 4.0)]);
    for (from, to) in crossing {
        scene.add("unseen", far_off.clone()).unwrap();
        scene.add("quad", pane((0.3, from), (15.2, to))).unwrap();
    }
    let camera = flat_camera((16, 4));
    for strategy in Strategies::built_in().for_pixels() {
        let plain = || strategy.pipeline(&Options::default()).unwrap();
        let (mut plain, mut shaded) = (plain(), plain().shaded(Shade::default(), Samples::Eight));
        let image = shaded.run(&scene, &camera).unwrap();
        assert!(image.colours().iter().any(|it| (1..255).contains(&it[3])));
        assert_eq!(image.pixels(), plain.run(&scene, &camera).unwrap());
        let objects = image.pixels().triangles().iter().filter_map(|&it| scene.triangle(it));
        assert!(objects.into_iter().all(|it| [1, 3].contains(&it.object().index())));
    }
}

#[test]
fn nothing_of_an_earlier_view_stays() {
    let scene = shapes::scene([shapes::sphere(DVec3::ZERO, 1.0, 12)]);
    let shade = || Shade::default().with_background([9, 8, 7, 200]);
    let mut reused = zbuffer().shaded(shade(), Samples::Four);
    for shift in [0.0, 17.0, -90.0, -13.0] {
        let camera =
            Camera::framing(&scene, View::Iso, (45, 40)).shifted((shift, shift / 2.0).into());
        assert_eq!(
            reused.run(&scene, &camera).unwrap().colours(),
            colours(&scene, &camera, shade(), Samples::Four)
        );
    }
}

#[test]
fn threads_and_instruction_sets_change_no_byte() {
    let part = hither_fixtures::part();
    let mut scene = part.scene().clone();
    let mut opacities = [1.0, 0.5].into_iter().cycle();
    scene.change_materials(|material| material.with_opacity(opacities.next().unwrap()));
    let [first, others @ ..] =
        [(1, VectorWidth::Scalar), (2, VectorWidth::Widest), (5, VectorWidth::Bits128)].map(
            |(threads, width)| {
                let shade = Shade::default().with_shadows(zbuffer().into_stage());
                let mut pipeline = zbuffer().shaded(shade, Samples::Four).with_vector_width(width);
                let pool =
                    rayon_core::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
                pool.install(|| {
                    pipeline.run(&scene, &part.camera((150, 110))).unwrap().colours().to_vec()
                })
            },
        );
    assert!(others.iter().all(|other| *other == first));
}
