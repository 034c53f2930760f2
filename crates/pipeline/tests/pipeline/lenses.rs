//! Pixels, pictures and exact visibility through curved lenses.

use hither::clip::ClipToPlanes;
use hither::cull::CullMode;
use hither::geometry::{Aabb, Alpha, CurvedLens, LensModel, Plane, Texture};
use hither::glam::{DMat3, DMat4, DVec3, Vec3, dvec2, dvec3};
use hither::shade::{Light, Lighting, Samples, Shade, Shading};
use hither::stage::DepthMeasure;
use hither::{Camera, Lens, Options, Pipeline, Scan, Scene, Strategies};
use hither_fixtures::{shapes, small};

use crate::studio::{add, paint, textured};

fn lens(model: LensModel, coefficients: &[f64]) -> CurvedLens {
    CurvedLens::new(model, coefficients).unwrap()
}

/// It takes the way of a curved lens, and bends nothing that could be seen.
fn faint() -> CurvedLens {
    lens(LensModel::Pinhole, &[1e-12])
}

/// At the origin, along z. The fisheye's corners lie outside its circle.
fn cameras() -> [Camera; 3] {
    let with = |focal: f64, lens| {
        let intrinsics =
            DMat3::from_cols(DVec3::X * focal, DVec3::Y * focal, dvec3(31.0, 22.0, 1.0));
        Camera::from_opencv(intrinsics, DMat4::IDENTITY, (64, 48)).with_lens(lens)
    };
    [
        with(45.0, lens(LensModel::Pinhole, &[-0.25, 0.08, 0.002, -0.001])),
        with(20.0, lens(LensModel::Fisheye, &[-0.01, -0.005])),
        with(1.0, CurvedLens::EQUIRECTANGULAR),
    ]
}

fn room() -> Aabb {
    Aabb::new(dvec3(-3.0, -4.0, -5.0), dvec3(4.0, 3.0, 6.0))
}

fn raycast() -> Pipeline {
    Pipeline::named("raycast").unwrap()
}

fn picture(scene: &Scene, camera: &Camera, shade: Shade) -> Vec<[u8; 4]> {
    raycast().shaded(shade, Samples::Four).run(scene, camera).unwrap().colours().to_vec()
}

#[test]
fn each_pixel_shows_the_wall_on_its_ray() {
    let scene = shapes::scene([shapes::cuboid(room())]);
    for (camera, (blanks, sees_behind)) in
        cameras().iter().zip([(0..1, false), (20..400, true), (0..1, true)])
    {
        let (mut pipeline, projection) =
            (raycast(), camera.projection_through_lens(&scene).unwrap());
        let scan = Scan::new(&scene, camera, pipeline.run(&scene, camera).unwrap()).unwrap();
        let (depths, ranges) =
            (scan.depths(DepthMeasure::AlongAxis), scan.depths(DepthMeasure::AlongRay));
        for point in scan.points() {
            let ((x, y), position) = (point.pixel(), point.position());
            let to_walls = (position - room().min()).min(room().max() - position);
            assert!(to_walls.min_element().abs() < 1e-5);
            assert!(
                projection
                    .project(position)
                    .unwrap()
                    .0
                    .abs_diff_eq(dvec2(x.into(), y.into()) + 0.5, 1e-6)
            );
            assert!(
                point
                    .triangle()
                    .in_world()
                    .point_at(point.barycentrics())
                    .abs_diff_eq(position, 1e-5)
            );
            let index = (y * 64 + x) as usize;
            assert_eq!(depths.values()[index], point.depth());
            assert!((f64::from(point.depth()) - position.z).abs() < 1e-5);
            assert!((f64::from(ranges.values()[index]) - position.length()).abs() < 1e-5);
        }
        assert!(blanks.contains(&(64 * 48 - scan.points().count())), "{}", scan.points().count());
        assert_eq!(depths.values().iter().any(|&it| it < 0.0), sees_behind);
    }
}

#[test]
fn near_and_far_are_spheres_round_a_wide_lens() {
    let (scene, camera) =
        (shapes::scene([shapes::cuboid(room())]), cameras()[2].with_near(3.5).with_far(5.5));
    let mut pipeline = raycast();
    let scan = Scan::new(&scene, &camera, pipeline.run(&scene, &camera).unwrap()).unwrap();
    assert!(scan.points().all(|it| (3.5..=5.500_001).contains(&it.position().length())));
    assert!(
        scan.points().any(|it| it.depth() < -4.9) && scan.points().any(|it| it.depth().abs() < 0.5)
    );
}

#[test]
fn every_other_strategy_refuses() {
    let (scene, options) = (shapes::scene([shapes::cuboid(room())]), Options::default());
    for strategy in Strategies::built_in().for_pixels() {
        let outcome = strategy.pipeline(&options).unwrap().run(&scene, &cameras()[0]).map(drop);
        assert_eq!(
            outcome.is_ok(),
            strategy.has(hither::Capability::FollowsLenses),
            "{}",
            strategy.name()
        );
    }
    for strategy in Strategies::built_in().for_lines() {
        let error = strategy
            .line_drawing(&options)
            .unwrap()
            .run(&scene, &cameras()[1])
            .map(drop)
            .unwrap_err();
        assert!(error.to_string().contains("only ray casting"), "{error}");
    }
}

#[test]
fn a_faint_lens_gives_the_pinholes_picture() {
    let mut panes = Scene::new();
    let at = |z: f64| {
        textured(
            [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(|(x, y)| dvec3(x + z, y, z)),
        )
    };
    let texels = (0..64).map(|it| [it * 4, 200, 255 - it * 4, if it % 8 < 3 { 0 } else { 255 }]);
    let texture = Texture::new((8, 8), texels.collect()).unwrap();
    add(&mut panes, at(-0.5), paint(Vec3::ONE));
    add(&mut panes, at(0.0), paint(Vec3::ONE).with_texture(texture).with_alpha(Alpha::Mask(0.5)));
    for _ in 0..2 {
        add(&mut panes, at(0.5), paint(Vec3::X).with_opacity(0.4).with_alpha(Alpha::Blend));
    }
    let before_panes = Camera::look_at(
        dvec3(0.3, 0.4, 4.0),
        DVec3::ZERO,
        DVec3::Y,
        Lens::Perspective(40.0),
        (80, 60),
    );
    let fixtures = small().into_iter().map(|it| (it.scene().clone(), it.camera((80, 60))));
    for (scene, camera) in fixtures.chain([(panes, before_panes)]) {
        if camera.projection(&scene).unwrap().is_parallel() {
            continue;
        }
        let shade =
            || Shade::default().with_shadows(Pipeline::named("zbuffer").unwrap().into_stage());
        let (straight, curved) = (
            picture(&scene, &camera, shade()),
            picture(&scene, &camera.with_lens(faint()), shade()),
        );
        let differs =
            |(a, b): &(&[u8; 4], &[u8; 4])| a.iter().zip(*b).any(|(a, b)| a.abs_diff(*b) > 2);
        let count = straight.iter().zip(&curved).filter(differs).count();
        assert!(count < 24 && curved.iter().filter(|it| it[3] == 255).count() > 400, "{count}");
    }
}

#[test]
fn a_lamp_lights_what_is_behind_a_panorama_as_what_is_before_it() {
    let scene = shapes::scene([shapes::cuboid(Aabb::new(DVec3::splat(-2.0), DVec3::splat(2.0)))]);
    let lighting = Lighting::ambient(Vec3::ZERO).with(Light::point(DVec3::Y, Vec3::splat(0.8)));
    let colours = picture(&scene, &cameras()[2], Shade::new(Shading::Flat).with_lighting(lighting));
    for row in colours.chunks(64) {
        // A quarter turn about y changes nothing.
        assert!(
            (0..64).all(|x| row[x][0].abs_diff(row[(x + 16) % 64][0]) <= 3 && row[x][0] > 60),
            "{row:?}"
        );
    }
}

#[test]
fn culls_and_cuts_apply() {
    let scene = shapes::scene([shapes::cuboid(room()), shapes::sphere(DVec3::NEG_Z * 3.0, 1.0, 8)]);
    let seen = |mut pipeline: Pipeline| {
        let scan =
            Scan::new(&scene, &cameras()[2], pipeline.run(&scene, &cameras()[2]).unwrap()).unwrap();
        scan.points().map(|it| (it.triangle().object().index(), it.position())).collect::<Vec<_>>()
    };
    let options = Options::default().with_cull_mode(CullMode::Back);
    let fronts = seen(Strategies::built_in().get("raycast").unwrap().pipeline(&options).unwrap());
    assert!(fronts.len() > 20 && fronts.iter().all(|it| it.0 == 1 && it.1.z > -3.0));
    let cut = ClipToPlanes::new(Plane::new(DVec3::NEG_Z * 3.0, DVec3::NEG_Z));
    let behind = seen(raycast().preceded_by(cut));
    assert!(behind.iter().all(|it| it.1.z < -2.999) && behind.iter().any(|it| it.0 == 1));
}

#[test]
fn the_exact_set_is_what_the_lens_takes_in() {
    // Specks all round, far smaller than a pixel, and a wall that hides those beyond x = 1.
    let mut random = hither_fixtures::Random::seeded(7);
    let directions: Vec<_> = (0..300).map(|_| random.direction()).collect();
    let speck = |it: &DVec3| {
        let (u, v) = it.any_orthonormal_pair();
        shapes::quad([u, v, -u, -v].map(|side| *it * 2.0 + side * 1e-5))
    };
    let wall = shapes::quad(
        [(-9.0, -9.0), (9.0, -9.0), (9.0, 9.0), (-9.0, 9.0)].map(|(y, z)| dvec3(1.0, y, z)),
    );
    let scene = shapes::scene(directions.iter().map(speck).chain([wall]));
    for camera in cameras() {
        let projection = camera.projection_through_lens(&scene).unwrap();
        let is_seen = |index: &u32| {
            let point = directions[*index as usize] * 2.0;
            let in_image = |(at, _): (hither::glam::DVec2, f64)| {
                at.min_element() > 0.0 && at.x < 64.0 && at.y < 48.0
            };
            point.x < 1.0 && projection.project(point).is_some_and(in_image)
        };
        let wanted: Vec<u32> = (0..300).filter(is_seen).collect();
        let found = Pipeline::exactly_visible(&Options::default()).run(&scene, &camera).unwrap();
        let faces = wanted.iter().flat_map(|it| [2 * it, 2 * it + 1]);
        assert!(
            found.faces().iter().copied().filter(|&it| it < 600).eq(faces) && wanted.len() > 20
        );
        assert_eq!(found.vertices().iter().filter(|&&it| it < 1200).count(), 4 * wanted.len());
    }
}
