//! Scattered rays and lines of sight, against a search of every triangle.

use hither_fixtures::{Random, shapes, small};
use hither_raycast::{Bvh, Hit, Ray};
use hither_stage::geometry::glam::{DAffine3, DMat3, DMat4, DVec3, dvec3};
use hither_stage::geometry::{Aabb, Camera, CurvedLens, Lens, Mesh, Placement, Scene};

use crate::square;

const SURVEY: DVec3 = dvec3(408_201.0, 4_080_928.0, 0.0);

fn scattered(bounds: &Aabb, count: usize) -> Vec<Ray> {
    let mut random = Random::seeded(2009);
    let ray = |_| Ray::new(random.point_in(bounds), random.direction() * bounds.size().length());
    (0..count).map(ray).collect()
}

fn by_brute_force(scene: &Scene, ray: &Ray) -> Option<f64> {
    let crossings =
        scene.triangles().filter_map(|it| it.in_world().crossing(ray.origin(), ray.direction()));
    crossings
        .map(|(distance, _)| distance)
        .filter(|it| ray.distances().contains(it))
        .min_by(f64::total_cmp)
}

/// Returns how many of the rays hit.
fn check(bvh: &Bvh, rays: &[Ray]) -> usize {
    let (hits, blocked) = (bvh.nearest_hits(rays), bvh.blocked(rays));
    for ((ray, hit), is_blocked) in rays.iter().zip(&hits).zip(blocked) {
        assert_eq!((*hit, hit.is_some()), (bvh.nearest_hit(ray), is_blocked), "{ray:?}");
        match (hit, by_brute_force(bvh.scene(), ray)) {
            (Some(hit), Some(wanted)) => {
                assert!((hit.distance() - wanted).abs() <= 2e-5 * wanted + 1e-8);
            }
            (found, wanted) => assert_eq!(found.map(|it| it.distance()), wanted, "{ray:?}"),
        }
    }
    hits.iter().flatten().count()
}

/// Long, thin triangles that lie across each other.
fn straws(count: u32) -> Mesh {
    let (mut random, cube) = (Random::seeded(2013), Aabb::new(-DVec3::ONE, DVec3::ONE));
    let straw = |_| {
        let (from, to) = (random.point_in(&cube), random.point_in(&cube));
        [from, to, to + random.direction() * 0.03]
    };
    let corners: Vec<_> = (0..count).flat_map(straw).collect();
    Mesh::new(corners, (0..count).map(|it| [3 * it, 3 * it + 1, 3 * it + 2]).collect()).unwrap()
}

/// Two meshes that share a tree, and one that is placed in every awkward way.
fn assembly() -> Scene {
    let mut scene = shapes::scene([straws(60), shapes::sphere(DVec3::X, 0.5, 8)]);
    let ball = scene.add_mesh(shapes::sphere(SURVEY, 0.4, 8)).unwrap();
    let shear =
        DMat3::from_cols(dvec3(1.0, 0.3, 0.0), dvec3(-0.4, 0.8, 0.5), dvec3(0.2, 0.0, -1.1));
    let scales = [DVec3::ONE, dvec3(2.0, 1.0, 0.0), dvec3(1e-7, 1.0, 1.0), dvec3(1.0, 1e-3, -2.0)];
    for (scale, step) in scales.into_iter().zip([-0.75, -0.25, 0.25, 0.75]) {
        let pose =
            DAffine3::from_mat3_translation(shear * DMat3::from_diagonal(scale), DVec3::Y * step);
        let placement = Placement::new(scene.add_object("ball"), ball);
        scene.place(placement.with_transform(pose * DAffine3::from_translation(-SURVEY))).unwrap();
    }
    scene
}

#[test]
fn batches_single_rays_and_brute_force_agree() {
    let fixtures = small().into_iter().map(|it| it.scene().clone());
    for scene in fixtures.chain([shapes::scene([straws(300)]), assembly()]) {
        let count = (2_000_000 / scene.triangle_count()).min(1500);
        assert!(check(&Bvh::new(&scene), &scattered(&scene.bounds(), count)) > count / 50);
    }
}

#[test]
fn scale_place_and_strays_do_not_matter() {
    for (scale, place) in [(1e-30, DVec3::ZERO), (1e30, DVec3::ZERO), (1.0, SURVEY)] {
        let ball = shapes::sphere(place, scale, 12);
        let rays = scattered(&ball.bounds(), 400);
        let stray = shapes::quad(square(scale, 1e15 * scale));
        for scene in [shapes::scene([ball.clone()]), shapes::scene([ball, stray])] {
            assert!(check(&Bvh::new(&scene), &rays) > 200);
        }
    }
}

#[test]
fn rays_from_afar_and_along_axes_slip_through_no_edge() {
    let bvh = Bvh::new(&shapes::scene([shapes::grid(square(8.0, 0.0), 32)]));
    for from in [DVec3::Z, DVec3::Z * 1e9, dvec3(3e8, -1e8, 2e8), dvec3(1.0, 0.0, 1.0)] {
        let targets =
            (-30..=30).flat_map(|x| (-30..=30).map(move |y| dvec3(x.into(), y.into(), 0.0) / 4.0));
        let rays: Vec<_> = targets.map(|target| Ray::new(target + from, -from)).collect();
        assert!(
            bvh.nearest_hits(&rays).iter().all(|hit| (hit.unwrap().distance() - 1.0).abs() < 1e-12)
        );
        assert!(!bvh.blocked(&rays).contains(&false));
    }
}

#[test]
fn a_spiral_of_ever_smaller_triangles_fits_the_stack() {
    let sizes = std::iter::successors(Some(1.0), |size| Some(size * 0.98));
    let corners: Vec<_> =
        sizes.take(3000).flat_map(|it| DVec3::AXES.map(|axis| axis * it)).collect();
    let indices = (0..3000).map(|it| [3 * it, 3 * it + 1, 3 * it + 2]).collect();
    let bvh = Bvh::new(&shapes::scene([Mesh::new(corners, indices).unwrap()]));
    assert_eq!(bvh.nearest_hit(&Ray::new(DVec3::ZERO, DVec3::ONE)).unwrap().triangle(), 2999);
}

#[test]
fn a_pile_goes_to_its_lowest_number_in_a_batch_too() {
    let pile = Mesh::new(square(9.0, 0.0).into(), vec![[0, 1, 2]; 300]).unwrap();
    let rays = vec![Ray::new(dvec3(5.0, -5.0, 1.0), dvec3(0.1, 0.2, -1.0)); 20];
    let hits = Bvh::new(&shapes::scene([pile])).nearest_hits(&rays);
    assert!(hits.iter().all(|hit| hit.unwrap().triangle() == 0));
}

#[test]
fn a_filter_reaches_what_lies_behind_a_refused_hit() {
    let bvh = Bvh::new(&shapes::scene([0.0, 1.0, 2.0].map(|z| shapes::quad(square(1.0, z)))));
    let ray = Ray::new(dvec3(0.5, 0.1, 4.0), DVec3::NEG_Z);
    for object in 0..4 {
        let counts = |hit: &Hit| hit.object().index() == object;
        let distance = bvh.nearest_hit_where(&ray, counts).map(|it| it.distance());
        assert_eq!(distance, [Some(4.0), Some(3.0), Some(2.0), None][object]);
        assert_eq!(bvh.blocks_where(&ray, counts), object < 3);
    }
}

#[test]
fn the_hierarchy_follows_moves_out_of_the_shared_tree() {
    let mut scene = assembly();
    let (mut bvh, rays) = (Bvh::new(&scene), scattered(&scene.bounds(), 300));
    for instance in [2, 0, 1] {
        scene.set_transform(instance, DAffine3::from_translation(DVec3::Z * 0.3)).unwrap();
        scene.set_shown(instance + 3, false).unwrap();
        bvh.update(&scene);
        assert!(check(&bvh, &rays) > 20);
    }
}

#[test]
fn points_on_a_surface_are_not_hidden_by_it_at_any_angle() {
    let tilted = |x: f64, y: f64| dvec3(x, y, 0.3 * x - 0.7 * y);
    let normal = dvec3(-0.3, 0.7, 1.0).normalize();
    let as_f32: fn(DVec3) -> DVec3 = |point| point.as_vec3().as_dvec3();
    for (place, stored) in [(DVec3::splat(100.0), as_f32), (SURVEY, std::convert::identity)] {
        let corners = [(-9.0, -9.0), (9.0, -9.0), (9.0, 9.0), (-9.0, 9.0)];
        let bvh =
            Bvh::new(&shapes::scene([shapes::grid(corners.map(|(x, y)| place + tilted(x, y)), 7)]));
        let mut random = Random::seeded(5430);
        let mut on_it = || place + tilted(random.between(-8.0, 8.0), random.between(-8.0, 8.0));
        for height in [0.0, 1e-4, 1e-2, 1.0] {
            let rays: Vec<_> = (0..300)
                .map(|_| Ray::between(stored(on_it()), stored(on_it() + normal * height)))
                .collect();
            assert!(!bvh.blocked(&rays).contains(&true), "{place}, {height}");
        }
        let through =
            |_| Ray::between(stored(on_it() - normal * 1e-3), stored(on_it() + normal * 1e-3));
        assert!(!bvh.blocked(&(0..300).map(through).collect::<Vec<_>>()).contains(&false));
    }
}

#[test]
fn each_camera_sees_the_points_that_are_in_view_and_free() {
    let bvh =
        Bvh::new(&shapes::scene([shapes::quad(square(1.0, 0.0)), shapes::quad(square(0.2, 1.0))]));
    // On the floor, under the lid, on the lid, far below, in the air, out to the side, and behind the eye.
    let points = [
        (0.9, 0.0, 0.0),
        (0.0, 0.0, 0.0),
        (0.1, 0.1, 1.0),
        (40.0, 0.0, -100.0),
        (0.0, 0.0, 3.9),
        (9.0, 0.0, 0.0),
        (0.0, 0.0, 5.0),
    ];
    let perspective = crate::from_above(Lens::Perspective(60.0));
    let panorama =
        Camera::from_opencv(DMat3::IDENTITY, DMat4::from_translation(DVec3::Z * -4.0), (8, 4));
    let cameras = [
        perspective,
        perspective.with_near(3.5).with_far(50.0),
        crate::from_above(Lens::Parallel(100.0)),
        panorama.with_lens(CurvedLens::EQUIRECTANGULAR),
    ];
    let seen = bvh.visible(&points.map(DVec3::from), &cameras).unwrap();
    let marks =
        |row: &Vec<bool>| row.iter().map(|&it| if it { 'x' } else { '.' }).collect::<String>();
    assert_eq!(
        seen.iter().map(marks).collect::<Vec<_>>(),
        ["x.xxx..", "xx.....", "x.xxxx.", "x.xxxxx"]
    );
    assert!(bvh.visible(&[], &[perspective.with_near(-1.0)]).is_err());
}
