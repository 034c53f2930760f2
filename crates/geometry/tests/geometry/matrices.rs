//! Cameras in COLMAP's and OpenGL's conventions.

use hither_geometry::glam::{DMat3, DMat4, DVec2, DVec3, dvec3};
use hither_geometry::{Camera, CameraError, Scene};

const SIZE: (u32, u32) = (640, 480);

fn by_rows(rows: [[f64; 4]; 4]) -> DMat4 {
    DMat4::from_cols_array_2d(&rows).transpose()
}

/// `glFrustum(-1, 3, -2, 1, 2, 10)`.
fn frustum() -> DMat4 {
    by_rows([
        [1.0, 0.0, 0.5, 0.0],
        [0.0, 4.0 / 3.0, -1.0 / 3.0, 0.0],
        [0.0, 0.0, -1.5, -5.0],
        [0.0, 0.0, -1.0, 0.0],
    ])
}

/// `glOrtho(-1, 3, -2, 1, 2, 10)`.
fn ortho() -> DMat4 {
    by_rows([
        [0.5, 0.0, 0.0, -0.5],
        [0.0, 2.0 / 3.0, 0.0, 1.0 / 3.0],
        [0.0, 0.0, -0.25, -1.5],
        [0.0, 0.0, 0.0, 1.0],
    ])
}

#[test]
fn colmap_is_opencv_but_for_half_a_pixel() {
    let intrinsics =
        DMat3::from_cols(dvec3(500.0, 0.0, 0.0), dvec3(0.0, 400.0, 0.0), dvec3(300.0, 260.0, 1.0));
    let projection =
        Camera::from_colmap(intrinsics, DMat4::IDENTITY, SIZE).projection(&Scene::new()).unwrap();
    assert_eq!(projection.project(dvec3(1.0, -2.0, 4.0)), Some((DVec2::new(425.0, 60.0), 4.0)));
}

#[test]
fn opengl_matrices_give_opengls_window_coordinates() {
    let view = DMat4::from_translation(dvec3(0.5, 0.0, -5.0))
        * DMat4::from_mat3(DMat3::from_cols(DVec3::Y, DVec3::Z, DVec3::X));
    for matrix in [frustum(), ortho(), frustum() * 3.0] {
        let projection = Camera::from_opengl(matrix, view, SIZE).projection(&Scene::new()).unwrap();
        assert!((projection.near() - 2.0).abs() < 1e-12 && (projection.far() - 10.0).abs() < 1e-12);
        let point = dvec3(0.3, -0.7, 0.9);
        let window = (matrix * view).project_point3(point) / 2.0 + 0.5;
        let (position, depth) = projection.project(point).unwrap();
        assert!(position.abs_diff_eq(DVec2::new(window.x * 640.0, (1.0 - window.y) * 480.0), 1e-9));
        assert!((projection.window_depth(depth) - window.z).abs() < 1e-12);
        assert!((projection.depth_from_window(window.z) - depth).abs() < 1e-12);
    }
}

#[test]
fn other_matrices_are_refused() {
    let refusal = |projection, view| {
        Camera::from_opengl(projection, view, SIZE).projection(&Scene::new()).unwrap_err()
    };
    assert_eq!(refusal(frustum(), DMat4::from_scale(DVec3::splat(2.0))), CameraError::ViewMatrix);
    for matrix in [frustum().transpose(), DMat4::ZERO, DMat4::NAN] {
        assert_eq!(refusal(matrix, DMat4::IDENTITY), CameraError::ProjectionMatrix);
    }
}
