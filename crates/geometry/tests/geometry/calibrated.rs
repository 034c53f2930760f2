//! Cameras in OpenCV's convention.

use hither_geometry::glam::{DAffine3, DMat3, DMat4, DVec2, DVec3};
use hither_geometry::{Camera, CameraError, Lens, Projection, Scene};
use proptest::prelude::*;

use crate::support::{point, rotation, seeded};

const SIZE: (u32, u32) = (640, 480);

fn by_rows(rows: [[f64; 3]; 3]) -> DMat3 {
    DMat3::from_cols_array_2d(&rows).transpose()
}

fn off_centre() -> DMat3 {
    by_rows([[500.0, 0.0, 300.0], [0.0, 400.0, 260.0], [0.0, 0.0, 1.0]])
}

fn projection(intrinsics: DMat3, extrinsics: DMat4) -> Result<Projection, CameraError> {
    Camera::from_opencv(intrinsics, extrinsics, SIZE).projection(&Scene::new())
}

#[test]
fn whole_opencv_coordinates_are_pixel_centres() {
    let projection = projection(off_centre(), DMat4::from_translation(DVec3::Z * 4.0)).unwrap();
    // OpenCV puts this at (500·1/4 + 300, 400·−2/4 + 260).
    let seen = projection.project(DVec3::new(1.0, -2.0, 0.0));
    assert_eq!(seen, Some((DVec2::new(425.5, 60.5), 4.0)));
}

#[test]
fn a_centred_calibration_is_the_aimed_camera() {
    let centred = by_rows([[240.0, 0.0, 319.5], [0.0, 240.0, 239.5], [0.0, 0.0, 1.0]]);
    let calibrated = projection(centred, DMat4::IDENTITY).unwrap();
    let aimed = Camera::look_at(DVec3::ZERO, DVec3::Z, DVec3::NEG_Y, Lens::Perspective(90.0), SIZE);
    let aimed = aimed.projection(&Scene::new()).unwrap();
    assert!(calibrated.matrix().abs_diff_eq(*aimed.matrix(), 1e-12));
}

#[test]
fn an_orbit_circles_the_origin() {
    let camera = Camera::from_opencv(off_centre(), DMat4::from_translation(DVec3::Z * 4.0), SIZE);
    let quarter_turn = camera.orbit(DVec3::Y, 4).nth(1).unwrap();
    let eye = quarter_turn.projection(&Scene::new()).unwrap().eye();
    assert!(eye.truncate().abs_diff_eq(DVec3::X * -4.0, 1e-12));
}

#[test]
fn the_usual_mistakes_are_refused() {
    let upside_down = off_centre() * DMat3::from_diagonal(DVec3::new(1.0, -1.0, 1.0));
    for intrinsics in [off_centre().transpose(), off_centre() * 2.0, upside_down, DMat3::NAN] {
        assert_eq!(projection(intrinsics, DMat4::IDENTITY), Err(CameraError::Intrinsics));
    }
    let by_columns = DMat4::from_translation(DVec3::Z).transpose();
    let [scaled, mirrored] = [DVec3::splat(1.1), DVec3::new(1.0, 1.0, -1.0)].map(DMat4::from_scale);
    for extrinsics in [by_columns, scaled, mirrored, DMat4::ZERO, DMat4::NAN] {
        assert_eq!(projection(off_centre(), extrinsics), Err(CameraError::Extrinsics));
    }
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn a_point_lands_where_the_matrices_put_it(
        (fx, fy, skew) in (100.0..2000.0, 100.0..2000.0, -20.0..20.0),
        (cx, cy) in (-100.0..700.0, -100.0..600.0),
        (rotation, translation, in_world) in (rotation(), point(2.0), point(2.0)),
    ) {
        // As a text file with three decimals would have it.
        let rotation = DMat3::from_cols_array(&rotation.to_cols_array().map(|it| (it * 1e3).round() / 1e3));
        let translation = translation + DVec3::Z * 8.0;
        let intrinsics = by_rows([[fx, skew, cx], [0.0, fy, cy], [0.0, 0.0, 1.0]]);
        let extrinsics = DAffine3::from_mat3_translation(rotation, translation).into();
        let projection = projection(intrinsics, extrinsics).unwrap();

        let opencv = intrinsics * (rotation * in_world + translation);
        let (position, depth) = projection.project(in_world).unwrap();
        prop_assert!((position - 0.5).abs_diff_eq(opencv.truncate() / opencv.z, 1e-9));
        prop_assert!((depth - opencv.z).abs() < 1e-12);
        prop_assert!(projection.unproject(position, depth).abs_diff_eq(in_world, 1e-9));
    }
}
