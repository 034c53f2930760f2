//! Culling by bounding boxes and spheres.

use hither_cull::{BoundingVolume, Containment, Frustum, FrustumCull};
use hither_fixtures::shapes;
use hither_stage::geometry::glam::{DAffine3, DMat3, DMat4, DVec2, DVec3};
use hither_stage::geometry::{Aabb, Camera, Lens, Mesh, Projection, Scene, Sphere};
use proptest::prelude::*;

use crate::{camera, point, scene_of, seeded, survivors, transform};

const VOLUMES: [BoundingVolume; 2] = [BoundingVolume::Box, BoundingVolume::Sphere];

/// Looks along −z at depths from 1 to 10. At depth 5, both lenses show x to ±10 and y to ±5.
fn from_origin() -> [Camera; 2] {
    [Lens::Perspective(90.0), Lens::Parallel(10.0)].map(|lens| {
        let camera = Camera::look_at(DVec3::ZERO, DVec3::NEG_Z, DVec3::Y, lens, (200, 100));
        camera.with_near(1.0).with_far(10.0)
    })
}

fn is_in_view(projection: &Projection, point: DVec3) -> bool {
    let size = DVec2::new(projection.size().0.into(), projection.size().1.into());
    projection.project(point).is_some_and(|(position, depth)| {
        position == position.clamp(DVec2::ZERO, size)
            && (projection.near()..=projection.far()).contains(&depth)
    })
}

fn wall(half_side: f64, depth: f64) -> Mesh {
    let corners = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)];
    shapes::grid(corners.map(|(x, y)| DVec3::new(x * half_side, y * half_side, -depth)), 64)
}

#[test]
fn each_of_the_six_planes_is_where_the_camera_says() {
    let middle = DVec3::Z * -5.0;
    let [x, y, z] = DVec3::AXES;
    for camera in from_origin() {
        let frustum = Frustum::new(&camera.projection(&Scene::new()).unwrap());
        for to_plane in [x * 10.0, x * -10.0, y * 5.0, y * -5.0, z * 4.0, z * -5.0] {
            for (share, expected) in [
                (0.99, Containment::Inside),
                (1.0, Containment::Crossing),
                (1.01, Containment::Outside),
            ] {
                let centre = middle + to_plane * share;
                assert_eq!(frustum.test_sphere(&Sphere::new(centre, 0.01)), expected);
                assert_eq!(frustum.test_box(&Aabb::new(centre - 0.01, centre + 0.01)), expected);
            }
        }
        assert_eq!(frustum.test_box(&Aabb::EMPTY), Containment::Outside);
        let everything = Aabb::new(DVec3::NEG_INFINITY, DVec3::INFINITY);
        assert_eq!(frustum.test_box(&everything), Containment::Crossing);
    }
}

#[test]
fn an_off_centre_principal_point_shifts_the_frustum() {
    // The view axis meets the image's left edge, so only positive x is seen.
    let intrinsics =
        DMat3::from_cols(DVec3::X * 50.0, DVec3::Y * 80.0, DVec3::new(-0.5, 50.0, 1.0));
    let camera = Camera::from_opencv(intrinsics, DMat4::IDENTITY, (100, 100)).with_far(9.0);
    let frustum = Frustum::new(&camera.projection(&Scene::new()).unwrap());
    let is_kept = |x| {
        frustum.test_sphere(&Sphere::new(DVec3::new(x, 0.0, 2.0), 0.01)) != Containment::Outside
    };
    assert_eq!([-0.1, 0.1, 3.9, 4.1].map(is_kept), [false, true, true, false]);
}

#[test]
fn most_of_a_wall_that_is_far_wider_than_the_view_is_dropped() {
    let (ahead, behind) = (wall(100.0, 5.0), wall(1.0, -5.0));
    let [ahead, behind] = [ahead, behind].map(|mesh| scene_of(mesh, DAffine3::IDENTITY));
    for camera in from_origin() {
        for cull in VOLUMES.map(FrustumCull::new) {
            let kept = survivors(cull, &ahead, &camera).len();
            assert!(kept > 0 && kept < ahead.triangle_count() / 4);
            assert_eq!(survivors(cull, &behind, &camera), []);
        }
    }
}

#[test]
fn an_instance_that_is_flattened_into_view_is_kept() {
    let flatten = DAffine3::from_cols(DVec3::X, DVec3::Y, DVec3::ZERO, DVec3::Z * -5.0);
    let scene = scene_of(wall(1.0, -50.0), flatten);
    for camera in from_origin() {
        for cull in VOLUMES.map(FrustumCull::new) {
            assert_eq!(survivors(cull, &scene, &camera).len(), scene.triangle_count());
        }
    }
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn a_box_is_inside_just_if_all_its_corners_are(
        (camera, transform, centre) in (camera(), transform(), point(0.5)),
    ) {
        let projection = camera.with_near(0.5).with_far(6.0).projection(&Scene::new()).unwrap();
        let aabb = Aabb::new(centre - 0.2, centre + 0.2);
        let seen = aabb.corners().map(|it| is_in_view(&projection, transform.transform_point3(it)));
        let containment = Frustum::in_space_of(&projection, &transform).test_box(&aabb);
        prop_assert_eq!(containment == Containment::Inside, seen == [true; 8]);
        prop_assert!(containment != Containment::Outside || seen == [false; 8]);
    }

    #[test]
    fn no_triangle_with_a_point_in_view_is_dropped(camera in camera(), transform in transform()) {
        let scene = scene_of(shapes::sphere(DVec3::ZERO, 2.0, 64), transform);
        let projection = camera.projection(&scene).unwrap();
        for cull in VOLUMES.map(FrustumCull::new) {
            let kept = survivors(cull, &scene, &camera);
            for dropped in scene.triangles().filter(|it| kept.binary_search(&it.number()).is_err()) {
                let mut probes = dropped.in_world().0.into_iter().chain([dropped.in_world().centroid()]);
                prop_assert!(!probes.any(|probe| is_in_view(&projection, probe)));
            }
        }
    }
}
