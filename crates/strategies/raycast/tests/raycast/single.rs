//! Picking and lines of sight.

use hither_fixtures::{Judge, shapes, small};
use hither_raycast::{Bvh, Ray};
use hither_stage::Pixels;
use hither_stage::geometry::glam::{DMat3, DVec3, dvec2, dvec3};

use crate::square;

#[test]
fn picking_every_pixel_gives_a_right_image() {
    for fixture in small() {
        let (scene, camera) = (fixture.scene(), fixture.camera((48, 36)));
        let (bvh, projection) = (Bvh::new(scene), camera.projection(scene).unwrap());
        let pick = |index: u32| {
            let ray =
                Ray::through(&projection, dvec2((index % 48).into(), (index / 48).into()) + 0.5);
            let hit = bvh.nearest_hit(&ray);
            assert_eq!(bvh.blocks(&ray), hit.is_some());
            let Some(hit) = hit else { return (0.0, Pixels::NOTHING) };
            let [a, b, c] = scene.triangle(hit.triangle()).unwrap().in_world().0;
            let point = DMat3::from_cols(a, b, c) * hit.barycentrics();
            assert!(point.distance(ray.at(hit.distance())) < 1e-9 * hit.distance());
            (hit.distance() as f32, hit.triangle())
        };
        let (depths, triangles): (Vec<_>, Vec<_>) = (0..48 * 36).map(pick).unzip();
        let pixels = Pixels::new((48, 36), &depths, &triangles).unwrap();
        assert_eq!(Judge::new(scene, &camera).unwrap().wrong_pixels(&pixels), []);
    }
}

#[test]
fn no_ray_leaves_a_closed_mesh_through_a_vertex_or_an_edge() {
    for centre in [DVec3::ZERO, dvec3(408_201.0, 4_080_928.0, 0.0)] {
        let scene = shapes::scene([shapes::sphere(centre, 0.7, 30)]);
        let bvh = Bvh::new(&scene);
        for origin in [centre, centre + dvec3(0.1, -0.2, 0.3)] {
            for [a, b, _] in scene.triangles().map(|it| it.in_world().0) {
                for target in [a, a.midpoint(b)] {
                    let hit = bvh.nearest_hit(&Ray::new(origin, target - origin)).unwrap();
                    assert!((hit.distance() - 1.0).abs() < 1e-7);
                }
            }
        }
    }
}

#[test]
fn a_line_of_sight_is_not_blocked_by_its_ends() {
    let bvh = Bvh::new(&shapes::scene([0.0, 1.0, 2.0].map(|z| shapes::quad(square(1.0, z)))));
    let from = dvec3(0.1, 0.3, 0.0);
    assert!(!bvh.blocks(&Ray::between(from, dvec3(0.7, -0.2, 1.0))));
    assert!(bvh.blocks(&Ray::between(from, dvec3(0.7, -0.2, 1.001))));
}

#[test]
fn the_nearest_hit_in_range_has_the_lowest_number() {
    let bvh = Bvh::new(&shapes::scene([0.0, 2.0, 2.0, 1.0].map(|z| shapes::quad(square(1.0, z)))));
    let ray = Ray::new(dvec3(0.5, 0.1, 4.0), DVec3::Z * -2.0);
    let found = |ray| bvh.nearest_hit(&ray).map(|hit| (hit.triangle() / 2, hit.distance()));
    assert_eq!(found(ray), Some((1, 1.0)));
    assert_eq!(found(ray.within(1.1..=1.5)), Some((3, 1.5)));
    assert_eq!(found(ray.within(1.1..=1.4)), None);
}

#[test]
fn an_impossible_ray_hits_nothing() {
    let bvh = Bvh::new(&shapes::scene([shapes::sphere(DVec3::ZERO, 1.0, 8)]));
    for bad in [DVec3::NAN, DVec3::INFINITY, dvec3(f64::INFINITY, 0.0, 1.0)] {
        assert!(!bvh.blocks(&Ray::new(bad, DVec3::X)) && !bvh.blocks(&Ray::new(DVec3::ZERO, bad)));
    }
    assert!(!bvh.blocks(&Ray::between(DVec3::ZERO, DVec3::ZERO)));
    assert!(!bvh.blocks(&Ray::new(DVec3::ZERO, DVec3::X).within(f64::NAN..=9.0)));
}
