//! Curved lenses, against points that are projected by hand.

use glam::{DMat3, DMat4, DVec2, DVec3, dvec2, dvec3};
use hither_geometry::{
    Camera, CameraError, CameraForm, CurvedLens, Lens, LensModel, Projection, Scene,
};

/// The axis meets (100, 50) of an image of 200 × 100.
fn camera(focal: (f64, f64), lens: CurvedLens) -> Camera {
    let intrinsics =
        DMat3::from_cols(DVec3::X * focal.0, DVec3::Y * focal.1, dvec3(99.5, 49.5, 1.0));
    Camera::from_opencv(intrinsics, DMat4::IDENTITY, (200, 100)).with_lens(lens)
}

fn projection(focal: (f64, f64), lens: CurvedLens) -> Projection {
    camera(focal, lens).projection_through_lens(&Scene::new()).unwrap()
}

fn assert_lands(projection: &Projection, point: DVec3, position: DVec2, depth: f64) {
    let found = projection.project(point).unwrap();
    assert!(found.0.abs_diff_eq(position, 1e-9) && (found.1 - depth).abs() < 1e-12, "{found:?}");
    assert!(projection.unproject(position, depth).abs_diff_eq(point, 1e-9));
}

#[test]
fn opencv_distortion() {
    // x = 0.3, y = −0.4, r² = 0.25. The factor is (1 − 0.05 + 0.005 − 0.003) / (1 + 0.1 + 0.01 + 0.01) = 0.85.
    // x′ = 0.255 − 0.0024 − 0.0086 = 0.244, and y′ = −0.34 + 0.0057 + 0.0048 = −0.3295.
    let coefficients = [-0.2, 0.08, 0.01, -0.02, -0.192, 0.4, 0.16, 0.64];
    let lens = CurvedLens::new(LensModel::Pinhole, &coefficients).unwrap();
    assert_lands(
        &projection((200.0, 100.0), lens),
        dvec3(0.6, -0.8, 2.0),
        dvec2(148.8, 17.05),
        2.0,
    );
    assert_eq!(lens.coefficients(), coefficients);
}

#[test]
fn nerfstudios_eighth_power() {
    // r⁸ = 1/256, so the factor is 1.01.
    let lens = CurvedLens::new(LensModel::Pinhole, &[]).unwrap().with_eighth_power(2.56).unwrap();
    assert_lands(&projection((100.0, 100.0), lens), dvec3(0.3, -0.4, 1.0), dvec2(130.3, 9.6), 1.0);
}

#[test]
fn a_fisheye_sees_behind_itself() {
    // θ = 2, or 115°: θ′ = 2 (1 + 0.04 − 0.08 + 0.064 + 0.0256) = 2.0992, towards (0.8, −0.6).
    let lens = CurvedLens::new(LensModel::Fisheye, &[0.01, -0.005, 0.001, 0.0001]).unwrap();
    let (sine, cosine) = libm::sincos(2.0);
    let wide = projection((30.0, 30.0), lens);
    assert_lands(
        &wide,
        dvec3(0.8 * sine, -0.6 * sine, cosine) * 5.0,
        dvec2(150.3808, 12.2144),
        5.0,
    );
    assert!(wide.is_wide() && !projection((300.0, 300.0), lens).is_wide());
}

#[test]
fn a_panorama() {
    let panorama = projection((1.0, 1.0), CurvedLens::EQUIRECTANGULAR);
    // 135° to the right is 7/8 of the width; 45° up is a quarter of the height.
    assert_lands(&panorama, dvec3(1.0, 0.0, -1.0), dvec2(175.0, 50.0), 2.0_f64.sqrt());
    assert_lands(&panorama, dvec3(0.0, -1.0, 1.0), dvec2(100.0, 25.0), 2.0_f64.sqrt());
}

#[test]
fn a_lens_ends_where_its_radius_turns_round() {
    // r − r³/3 is greatest at r = 1, where it is 2/3.
    let lens = CurvedLens::new(LensModel::Pinhole, &[-1.0 / 3.0]).unwrap();
    let barrel = projection((120.0, 120.0), lens);
    assert!((barrel.ray_in_view(dvec2(179.999, 50.0)).1.x - 1.0).abs() < 0.01);
    assert!(barrel.ray_in_view(dvec2(180.001, 50.0)).1.is_nan());
    assert_eq!(barrel.project(dvec3(1.5, 0.0, 1.0)), None);
}

#[test]
fn every_ray_lands_where_it_was_taken() {
    let lenses: [(_, &[f64]); 5] = [
        (LensModel::Pinhole, &[-0.4, 0.15, 0.01, -0.02]),
        (LensModel::Pinhole, &[0.6, 2.0, -0.03, 0.01, 1.0]),
        (LensModel::Pinhole, &[-0.3, 0.0, 0.02, 0.02]),
        (LensModel::Pinhole, &[8.0, 3.0, 0.0, 0.0, 0.1, 8.3, 5.5, 0.6]),
        (LensModel::Fisheye, &[-0.04, 0.002, 0.0, -0.0001]),
    ];
    for (model, coefficients) in lenses {
        let projection = projection((90.0, 80.0), CurvedLens::new(model, coefficients).unwrap());
        let positions = (0..200 * 100).map(|it| dvec2((it % 200).into(), (it / 200).into()));
        let rays =
            positions.map(|it| (it, projection.ray_in_view(it).1)).filter(|it| it.1.is_finite());
        let lands = |(position, step): &(DVec2, DVec3)| {
            assert!(
                projection.project(*step).unwrap().0.abs_diff_eq(*position, 1e-8),
                "{position}"
            );
        };
        assert!(rays.inspect(lands).count() > 9000, "{coefficients:?}");
    }
}

#[test]
fn what_needs_a_matrix_refuses_a_lens() {
    let scene = Scene::new();
    let fisheye = CurvedLens::new(LensModel::Fisheye, &[]).unwrap();
    assert_eq!(camera((9.0, 9.0), fisheye).projection(&scene), Err(CameraError::NeedsRays));
    let straight = CurvedLens::new(LensModel::Pinhole, &[0.0; 14]).unwrap();
    assert!(camera((9.0, 9.0), straight).projection(&scene).is_ok());

    let parallel = Camera::look_at(DVec3::Z, DVec3::ZERO, DVec3::Y, Lens::Parallel(1.0), (9, 9));
    assert_eq!(
        parallel.with_lens(fisheye).projection_through_lens(&scene),
        Err(CameraError::ParallelLens)
    );
    assert_eq!(CurvedLens::new(LensModel::Fisheye, &[0.1; 5]), Err(CameraError::Distortion(4)));
    assert!(CurvedLens::new(LensModel::Pinhole, &[f64::NAN]).is_err());
}

#[test]
fn a_camera_is_made_again_from_its_form() {
    let aimed = Camera::look_at(
        dvec3(3.1, 2.7, 5.9),
        DVec3::X,
        DVec3::Y,
        Lens::Perspective(37.0),
        (33, 20),
    );
    let Ok(Some(CameraForm::Calibrated { intrinsics, extrinsics, .. })) = aimed.form() else {
        panic!()
    };
    let again = Camera::from_opencv(intrinsics, extrinsics, aimed.size());
    assert_eq!(again.projection(&Scene::new()), aimed.projection(&Scene::new()));
}
