//! Shadows, against a ray from each point to the light.

use hither::geometry::{Aabb, Alpha, Gloss, Magnify, Material, Texture};
use hither::glam::{DAffine3, DVec3, DVec4, Vec3, dvec3};
use hither::raycast::{Bvh, Ray};
use hither::shade::{Light, Lighting, Samples, Shade, Shading};
use hither::{Camera, Lens, Pipeline, Scan, Scene};
use hither_fixtures::shapes;

use crate::studio::*;

/// `light` is a point with w = 1, or a direction with w = 0.
fn lit_by(shading: Shading, light: DVec4) -> Shade {
    let place = if light.w == 0.0 { Light::distant } else { Light::point };
    Shade::new(shading)
        .with_lighting(Lighting::ambient(Vec3::ZERO).with(place(light.truncate(), Vec3::ONE)))
}

/// Of the pixels that would be lit: how many the rays find in shadow, and at how many the picture disagrees.
fn against_rays(scene: &Scene, camera: &Camera, light: DVec4, strategy: &str) -> (usize, usize) {
    let unshadowed = colours(scene, camera, lit_by(Shading::Flat, light), Samples::One);
    let shade =
        lit_by(Shading::Flat, light).with_shadows(Pipeline::named(strategy).unwrap().into_stage());
    let mut pipeline = zbuffer().then(shade);
    let image = pipeline.run(scene, camera).unwrap();
    let (scan, bvh) = (Scan::new(scene, camera, image.pixels()).unwrap(), Bvh::new(scene));
    let size = scene.bounds().size().length();

    let (mut shadowed, mut wrong) = (0, 0);
    for point in scan.points() {
        let index = (point.pixel().1 * camera.size().0 + point.pixel().0) as usize;
        if unshadowed[index][..3].iter().any(|&channel| channel > 8) {
            let on_face = point.triangle().in_world().point_at(point.barycentrics());
            let end = if light.w == 0.0 {
                on_face + light.truncate().normalize() * size
            } else {
                light.truncate()
            };
            let is_shadowed = bvh.blocks(&Ray::between(on_face, end));
            shadowed += usize::from(is_shadowed);
            wrong += usize::from(is_shadowed != (image.colours()[index][..3] == [0; 3]));
        }
    }
    (shadowed, wrong)
}

fn ground(reach: f64, cells: u32) -> hither::Mesh {
    shapes::grid(
        [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(|(x, y)| dvec3(x, y, 0.0) * reach),
        cells,
    )
}

fn looking_from(eye: DVec3) -> Camera {
    Camera::look_at(eye, DVec3::Z * 0.5, DVec3::Z, Lens::Perspective(50.0), (200, 150))
}

fn lights() -> [DVec4; 4] {
    [(1.0, 0.6, 1.0, 0.0), (-1.0, 0.3, 0.2, 0.0), (1.5, 1.2, 3.0, 1.0), (-1.4, 0.2, 0.8, 1.0)]
        .map(DVec4::from)
}

#[test]
fn the_shadow_of_a_block_has_no_gap_no_speckle_and_an_exact_edge() {
    let scene = shapes::scene([
        ground(5.0, 9),
        shapes::cuboid(Aabb::new(dvec3(-0.5, -0.5, 0.0), dvec3(0.5, 0.5, 1.0))),
    ]);
    for (light, strategy) in lights().into_iter().zip(["zbuffer", "raycast", "zbuffer", "scanline"])
    {
        let (shadowed, wrong) =
            against_rays(&scene, &looking_from(dvec3(-1.0, -4.0, 3.0)), light, strategy);
        assert!(shadowed > 300 && wrong * 100 < shadowed, "{wrong} of {shadowed} from {light}");
    }
}

#[test]
fn nothing_convex_or_flat_shadows_itself() {
    for mesh in [ground(2.0, 150), shapes::sphere(DVec3::ZERO, 0.9, 150)] {
        let scene = shapes::scene([mesh]);
        for light in lights() {
            assert_eq!(
                against_rays(&scene, &looking_from(dvec3(0.5, -3.0, 2.5)), light, "zbuffer"),
                (0, 0),
                "{light}"
            );
        }
    }
}

#[test]
fn fine_meshes_and_far_horizons_are_within_three_in_a_hundred() {
    let balls = (0..6).map(|index| {
        shapes::sphere(dvec3(0.0, f64::from(index * index) * 1.5, 0.6), 0.6, 160 >> (index / 2))
    });
    let scene = shapes::scene(balls.chain([ground(1000.0, 3)]));
    for light in lights() {
        let (shadowed, wrong) =
            against_rays(&scene, &looking_from(dvec3(1.0, -3.5, 1.8)), light, "zbuffer");
        assert!(shadowed > 300 && wrong * 100 < shadowed * 3, "{wrong} of {shadowed} from {light}");
    }
}

#[test]
fn the_fixtures_are_within_three_in_a_hundred() {
    for fixture in [hither_fixtures::part(), hither_fixtures::piercing(), hither_fixtures::room()] {
        let (scene, bounds) = (fixture.scene(), fixture.scene().bounds());
        let lamp = bounds.centre() + bounds.size() * dvec3(0.21, 0.33, 0.37);
        for light in [lamp.extend(1.0), DVec4::new(-0.5, 0.8, 0.6, 0.0)] {
            let (shadowed, wrong) =
                against_rays(scene, &fixture.camera((240, 180)), light, "zbuffer");
            assert!(
                shadowed > 100 && wrong * 100 < shadowed * 3,
                "{wrong} of {shadowed} on {} from {light}",
                fixture.name()
            );
        }
    }
}

#[test]
fn scale_and_place_do_not_matter() {
    for (scale, place) in
        [(1e-6, DVec3::ZERO), (1e9, DVec3::ZERO), (0.1, dvec3(408_201.0, 4_080_928.0, 0.0))]
    {
        let moved = DAffine3::from_translation(place) * DAffine3::from_scale(DVec3::splat(scale));
        let mut scene = shapes::scene([ground(4.0, 5), shapes::sphere(DVec3::Z * 0.6, 0.6, 30)]);
        (0..2).for_each(|index| scene.set_transform(index, moved).unwrap());
        let [eye, target] =
            [dvec3(-1.0, -4.0, 3.0), DVec3::ZERO].map(|it| moved.transform_point3(it));
        let camera = Camera::look_at(eye, target, DVec3::Z, Lens::Perspective(50.0), (200, 150));
        for light in [lights()[0], moved.transform_point3(lights()[2].truncate()).extend(1.0)] {
            let (shadowed, wrong) = against_rays(&scene, &camera, light, "zbuffer");
            assert!(
                shadowed > 300 && wrong * 100 < shadowed * 3,
                "{wrong} of {shadowed} at {scale}"
            );
        }
    }
}

#[test]
fn light_fades_out_smoothly_on_a_coarse_ball() {
    let (scene, camera) = (
        shapes::scene([shapes::sphere(DVec3::Z * 0.5, 1.0, 16)]),
        looking_from(dvec3(0.3, -3.5, 1.0)),
    );
    let shade = || lit_by(Shading::Smooth, DVec4::new(1.0, 0.1, 0.4, 0.0));
    let plain = colours(&scene, &camera, shade(), Samples::One);
    let shadowed =
        colours(&scene, &camera, shade().with_shadows(zbuffer().into_stage()), Samples::One);
    let changed = plain.iter().zip(&shadowed).filter(|(a, b)| a[1].abs_diff(b[1]) > 30).count();
    assert!(changed < 10, "{changed}");
}

#[test]
fn holes_and_glass_let_light_through() {
    let texture =
        Texture::new((2, 1), vec![[0, 0, 0, 255], [0; 4]]).unwrap().with_magnify(Magnify::Nearest);
    let scene = scene_of([
        (wall(0.0), paint(Vec3::ONE).with_gloss(Gloss::MATT)),
        (
            pane((8.0, 6.0), (12.0, 6.0)),
            Material::new("fence").with_texture(texture).with_alpha(Alpha::Mask(0.5)),
        ),
        (pane((12.0, 6.0), (14.0, 6.0)), Material::new("glass").with_opacity(0.25)),
    ]);
    let shade =
        lit_by(Shading::Flat, DVec4::new(4.0, 0.0, 3.0, 0.0)).with_shadows(zbuffer().into_stage());
    let row = colours(&scene, &flat_camera((8, 1)), shade, Samples::One);
    for (x, share) in [0.0, 0.0, 1.0, 1.0, 0.75, 0.75, 1.0, 1.0].into_iter().enumerate() {
        assert_colour(row[x], Vec3::splat(0.6 * share), 1.0);
    }
}
