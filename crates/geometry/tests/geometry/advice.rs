//! The likely causes of empty views, and intrinsics that do not suit their image.

use glam::{DMat3, DMat4, DQuat, DVec3, DVec4, dvec3};
use hither_geometry::{Camera, Lens, Mesh, Scene};

fn triangle() -> Scene {
    let corners = vec![dvec3(-1.0, -1.0, 0.0), dvec3(1.0, -1.0, 0.0), DVec3::Y];
    let mut scene = Scene::new();
    scene.add("triangle", Mesh::new(corners, vec![[0, 1, 2]]).unwrap()).unwrap();
    scene
}

fn calibrated(centre: (f64, f64), extrinsics: DMat4) -> Camera {
    let intrinsics =
        DMat3::from_cols(DVec3::X * 900.0, DVec3::Y * 900.0, dvec3(centre.0, centre.1, 1.0));
    Camera::from_opencv(intrinsics, extrinsics, (640, 480))
}

#[test]
fn each_mistake_gets_its_cause() {
    let to_camera = DMat4::from_rotation_translation(DQuat::from_rotation_y(1.2), DVec3::Z * 9.0);
    let flip = DMat4::from_diagonal(DVec4::new(1.0, -1.0, -1.0, 1.0));
    let posed = |extrinsics| calibrated((319.5, 239.5), extrinsics);
    let aimed = |eye, target| Camera::look_at(eye, target, DVec3::Y, Lens::default(), (64, 48));
    for (camera, words) in [
        (posed(flip * to_camera), "have OpenGL's axes"),
        (posed(to_camera.inverse()), "from the camera to the world"),
        (posed(to_camera.inverse() * flip), "a pose in OpenGL's axes"),
        (posed(to_camera).with_near(1.0).with_far(2.0), "near and far"),
        (aimed(DVec3::Z, DVec3::Z * 2.0), "behind"),
        (aimed(dvec3(50.0, 0.0, 9.0), DVec3::X * 50.0), "outside"),
        (aimed(DVec3::Z * 9000.0, DVec3::ZERO), "smaller than a pixel"),
        (aimed(DVec3::X * 9.0, DVec3::ZERO), "edge-on"),
    ] {
        let cause = camera.why_empty(&triangle());
        assert!(cause.contains(words), "{words}: {cause}");
    }
}

#[test]
fn intrinsics_are_doubted_only_far_from_the_middle() {
    let doubt = |centre| calibrated(centre, DMat4::IDENTITY).doubt_about_intrinsics();
    assert_eq!(doubt((345.0, 221.0)), None);
    assert!(doubt((959.5, 539.5)).unwrap().ends_with("about 1920x1080"));
    assert!(doubt((0.5, 0.5)).unwrap().ends_with("not be in pixels"));
}
