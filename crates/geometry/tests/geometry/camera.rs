//! Aimed cameras and their projections.

use hither_geometry::glam::{DAffine3, DVec2, DVec3, DVec4};
use hither_geometry::{Camera, CameraError, Lens, Scene};
use proptest::prelude::*;

use crate::support::{cuboid, point, scene_of, seeded, transform, unit_cube};

const SIZE: (u32, u32) = (200, 100);
const LENSES: [Lens; 2] = [Lens::Perspective(90.0), Lens::Parallel(10.0)];

/// From 5 along z, where both of the [`LENSES`] show the plane z = 0 at ten pixels to the unit.
fn from_the_front(lens: Lens) -> Camera {
    Camera::look_at(DVec3::Z * 5.0, DVec3::ZERO, DVec3::Y, lens, SIZE)
}

#[track_caller]
fn refusal(camera: &Camera) -> CameraError {
    camera.projection(&scene_of(&unit_cube())).unwrap_err()
}

#[test]
fn x_runs_right_and_y_down_and_depth_along_the_axis() {
    for lens in LENSES {
        let projection = from_the_front(lens).projection(&Scene::new()).unwrap();
        let (position, depth) = projection.project(DVec3::new(3.0, 2.0, 0.0)).unwrap();
        assert!(position.abs_diff_eq(DVec2::new(130.0, 30.0), 1e-12));
        assert_eq!(depth, 5.0);
        assert_eq!(projection.plane_at_depth(2.0).unwrap().distance(DVec3::ZERO), 3.0);
    }
}

#[test]
fn only_perspective_has_an_eye_to_be_behind() {
    let [perspective, parallel] =
        LENSES.map(|lens| from_the_front(lens).projection(&Scene::new()).unwrap());
    assert_eq!((perspective.eye(), parallel.eye()), (DVec4::new(0.0, 0.0, 5.0, 1.0), DVec4::Z));
    assert_eq!(perspective.project(DVec3::Z * 6.0), None);
    assert_eq!(parallel.project(DVec3::Z * 6.0), Some((DVec2::new(100.0, 50.0), -1.0)));
}

#[test]
fn only_the_directions_of_target_and_up_matter() {
    for length in [1e-200, 1e200] {
        let (target, up) = (DVec3::NEG_Z * length, DVec3::Y * length);
        let aimed = |target, up| {
            Camera::look_at(DVec3::ZERO, target, up, LENSES[0], SIZE).projection(&Scene::new())
        };
        assert_eq!(aimed(target, up), Ok(aimed(DVec3::NEG_Z, DVec3::Y).unwrap()));
    }
}

#[test]
fn given_planes_are_kept_and_the_other_makes_way() {
    let scene = scene_of(&unit_cube());
    for camera in LENSES.map(from_the_front) {
        for distance in [1e-3, 4.5, 1e3] {
            assert_eq!(camera.with_near(distance).projection(&scene).unwrap().near(), distance);
            assert_eq!(camera.with_far(distance).projection(&scene).unwrap().far(), distance);
        }
        assert_eq!(camera.with_far(f64::INFINITY).projection(&scene).unwrap().far(), 1e24);
    }
}

#[test]
fn inside_a_scene_the_near_plane_is_next_to_the_eye() {
    let room = scene_of(&cuboid(DVec3::splat(-10.0), DVec3::splat(10.0)));
    let [perspective, parallel] = LENSES.map(|it| from_the_front(it).projection(&room).unwrap());
    assert!(perspective.near() > 0.0 && perspective.near() < 1e-5);
    assert_eq!(parallel.near(), 0.0);
}

#[test]
fn an_impossible_pose_is_named() {
    let aimed = |eye, target, up| refusal(&Camera::look_at(eye, target, up, LENSES[0], SIZE));
    let [zero, y, z] = [DVec3::ZERO, DVec3::Y, DVec3::Z];
    assert_eq!(aimed(z, z, y), CameraError::EyeAtTarget);
    assert_eq!(aimed(y, zero, y), CameraError::UpAlongView);
    assert_eq!(aimed(z, zero, zero), CameraError::UpAlongView);
    assert_eq!(aimed(DVec3::NAN, zero, y), CameraError::NotFinite("eye"));
    assert_eq!(aimed(z, DVec3::INFINITY, y), CameraError::NotFinite("target"));
    assert_eq!(aimed(z, zero, DVec3::NAN), CameraError::NotFinite("up"));
    assert_eq!(aimed(z * 1e30, zero, y), CameraError::OutOfRange);
    assert_eq!(aimed(z * 1e200, zero, y), CameraError::OutOfRange);
}

#[test]
fn an_impossible_size_lens_or_range_is_named() {
    for size in [(0, 1), (1, 0), (Camera::MAX_SIDE + 1, 1)] {
        let camera = Camera::look_at(DVec3::Z, DVec3::ZERO, DVec3::Y, LENSES[0], size);
        assert_eq!(refusal(&camera), CameraError::Size(size.0, size.1));
    }
    let with_lens = |lens| refusal(&from_the_front(lens));
    let camera = from_the_front(LENSES[0]);
    for bad in [0.0, -1.0, f64::INFINITY, f64::NAN] {
        assert!(matches!(with_lens(Lens::Perspective(bad)), CameraError::FieldOfView(_)));
        assert!(matches!(with_lens(Lens::Parallel(bad)), CameraError::ViewHeight(_)));
        assert!(matches!(refusal(&camera.with_near(bad)), CameraError::Near(_)));
    }
    for bad in [0.0, -1.0, f64::NAN] {
        assert!(matches!(refusal(&camera.with_far(bad)), CameraError::Far(..)));
    }
    assert_eq!(with_lens(Lens::Perspective(180.0)), CameraError::FieldOfView(180.0));
    assert_eq!(refusal(&camera.with_near(2.0).with_far(2.0)), CameraError::Far(2.0, 2.0));
    assert_eq!(refusal(&camera.with_near(1e-30)), CameraError::OutOfRange);
}

#[test]
fn an_orbit_runs_anticlockwise_round_the_target() {
    let camera = Camera::look_at(DVec3::X + DVec3::Z, DVec3::X, DVec3::Y, LENSES[0], SIZE);
    let cameras: Vec<_> = camera.orbit(DVec3::Y * 7.0, 4).collect();
    assert_eq!((cameras.len(), cameras[0]), (4, camera));
    for (camera, offset) in cameras.iter().zip([DVec3::Z, DVec3::X, DVec3::NEG_Z, DVec3::NEG_X]) {
        let eye = camera.projection(&Scene::new()).unwrap().eye();
        assert!(eye.truncate().abs_diff_eq(DVec3::X + offset, 1e-12));
    }
}

#[test]
fn an_orbit_without_an_axis_gives_no_false_views() {
    for axis in [DVec3::ZERO, DVec3::NAN] {
        let mut later = from_the_front(LENSES[0]).orbit(axis, 3).skip(1);
        assert!(later.all(|camera| camera.projection(&Scene::new()).is_err()));
    }
}

/// From 2 above a floor, along it to a unit cube at a distance of 5.
fn near_plane_among(others: &[[DVec3; 3]], height: f64, has_clusters: bool) -> f64 {
    let scene = scene_of(&[&unit_cube()[..], others].concat());
    if has_clusters {
        scene.prepare();
    }
    let eye = DVec3::new(0.5, height, 6.0);
    let camera = Camera::look_at(eye, eye - DVec3::Z, DVec3::Y, Lens::default(), SIZE);
    camera.projection(&scene).unwrap().near()
}

#[test]
fn what_is_far_away_does_not_push_the_near_plane_into_what_is_close() {
    for (far, has_clusters) in [(1e9, false), (1e9, true), (1e20, true), (1e30, false)] {
        let speck =
            |z: f64| [DVec3::X, DVec3::Y, DVec3::ONE].map(|it| it * 1e-3 * far + DVec3::Z * z);
        let near = near_plane_among(&[speck(-far), speck(far)], 0.5, has_clusters);
        assert!((4.0..5.0).contains(&near), "{near} beside {far}");
    }
    let floor = [DVec3::NEG_Z, DVec3::Z - DVec3::X, DVec3::Z + DVec3::X].map(|it| it * 1e9);
    assert!((1.5..2.0).contains(&near_plane_among(&[floor], 2.0, false)));
    assert!((4.0..5.0).contains(&near_plane_among(&[floor], 0.0, false)), "the floor is edge-on");
}

#[test]
fn an_eye_among_ordinary_things_has_its_near_plane_at_a_share_of_the_far_one() {
    let behind = [DVec3::X, DVec3::Y, DVec3::ONE].map(|it| it + DVec3::Z * 9.0);
    assert_eq!(near_plane_among(&[behind], 0.5, false), 6.0 * (65.0 / 64.0) * 1e-7);
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn the_matrices_and_the_rays_agree(
        [eye, target, up] in prop::array::uniform3(point(10.0)),
        (x, y, depth) in (0.0..200.0, 0.0..100.0, 0.1..100.0),
        lens in prop::sample::select(&LENSES[..]),
    ) {
        let camera = Camera::look_at(eye, target, up, lens, SIZE);
        let projection = camera.projection(&Scene::new()).unwrap();
        let in_world = projection.unproject(DVec2::new(x, y), depth);
        let expected = DVec3::new(x, y, projection.screen_depth(depth));
        prop_assert!(projection.matrix().project_point3(in_world).abs_diff_eq(expected, 1e-9));
        let placed = projection.matrix_for(&DAffine3::from_translation(in_world));
        prop_assert!(placed.project_point3(DVec3::ZERO).abs_diff_eq(expected, 1e-9));
        prop_assert!((projection.depth_from_screen(expected.z) - depth).abs() < 1e-12);
    }

    #[test]
    fn fitted_planes_cut_nothing_in_front_of_the_eye(
        [eye, target, up] in prop::array::uniform3(point(6.0)),
        transform in transform(),
        lens in prop::sample::select(&LENSES[..]),
    ) {
        let mut scene = scene_of(&unit_cube());
        scene.set_transform(0, transform).unwrap();
        let projection = Camera::look_at(eye, target, up, lens, SIZE).projection(&scene).unwrap();
        for corner in scene.triangles().flat_map(|triangle| triangle.in_world().0) {
            let depth = (corner - eye).dot((target - eye).normalize());
            prop_assert!(depth < 0.0 || (projection.near() < depth && depth < projection.far()));
        }
    }
}
