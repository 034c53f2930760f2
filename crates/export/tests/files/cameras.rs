//! Lists of cameras, and `transforms.json`.

use hither_export::cameras::{write_list, write_transforms};
use hither_stage::geometry::glam::{DMat3, DMat4, DVec3, dvec3};
use hither_stage::geometry::{Camera, CurvedLens, Lens, LensModel, NamedCamera};
use serde_json::{Value, json};

use crate::AWKWARD_NAME;

/// Its eye is at (−1, −2, −3).
fn calibrated() -> Camera {
    let intrinsics = DMat3::from_cols(DVec3::X * 50.0, DVec3::Y * 60.0, dvec3(49.5, 19.5, 1.0));
    Camera::from_opencv(intrinsics, DMat4::from_translation(dvec3(1.0, 2.0, 3.0)), (100, 40))
}

fn parallel() -> Camera {
    Camera::look_at(DVec3::Z, DVec3::ZERO, DVec3::Y, Lens::Parallel(2.5), (4, 3))
}

#[test]
fn a_list_has_matrices_by_rows_and_names_as_text() {
    let cameras = [
        NamedCamera::new(calibrated().with_near(0.5), Some(AWKWARD_NAME.to_owned())),
        NamedCamera::new(parallel(), None),
    ];
    let mut text = Vec::new();
    write_list(&mut text, &cameras).unwrap();
    let expected = json!([
        {"name": AWKWARD_NAME, "width": 100, "height": 40, "near": 0.5,
         "intrinsics": [[50.0, 0.0, 49.5], [0.0, 60.0, 19.5], [0.0, 0.0, 1.0]],
         "extrinsics": [[1.0, 0.0, 0.0, 1.0], [0.0, 1.0, 0.0, 2.0], [0.0, 0.0, 1.0, 3.0], [0.0, 0.0, 0.0, 1.0]]},
        {"width": 4, "height": 3, "eye": [0.0, 0.0, 1.0], "target": [0.0, 0.0, 0.0], "up": [0.0, 1.0, 0.0], "ortho": 2.5},
    ]);
    assert_eq!(serde_json::from_slice::<Value>(&text).unwrap(), expected);

    text.clear();
    write_list(&mut text, &[]).unwrap();
    assert_eq!(serde_json::from_slice::<Value>(&text).unwrap(), json!([]));
}

#[test]
fn transforms_have_poses_in_opengls_axes_and_count_from_the_images_corner() {
    let mut text = Vec::new();
    write_transforms(&mut text, &[NamedCamera::new(calibrated(), Some("a.png".to_owned()))])
        .unwrap();
    let file: Value = serde_json::from_slice(&text).unwrap();
    let numbers = ["fl_x", "fl_y", "cx", "cy", "w", "h"].map(|key| file[key].as_f64().unwrap());
    assert_eq!(numbers, [50.0, 60.0, 50.0, 20.0, 100.0, 40.0]);
    assert!((file["camera_angle_x"].as_f64().unwrap().to_degrees() - 90.0).abs() < 1e-12);
    let pose = [
        [1.0, 0.0, 0.0, -1.0],
        [0.0, -1.0, 0.0, -2.0],
        [0.0, 0.0, -1.0, -3.0],
        [0.0, 0.0, 0.0, 1.0],
    ];
    assert_eq!(file["frames"], json!([{"file_path": "a.png", "transform_matrix": pose}]));
}

#[test]
fn what_transforms_cannot_hold_is_refused_before_anything_is_written() {
    let divisor = CurvedLens::new(LensModel::Pinhole, &[0.0, 0.0, 0.0, 0.0, 0.0, 0.1, 0.0, 0.0]);
    for odd in [parallel(), calibrated().with_lens(divisor.unwrap())] {
        let mut text = Vec::new();
        let outcome =
            write_transforms(&mut text, &[calibrated(), odd].map(|it| NamedCamera::new(it, None)));
        assert!(outcome.unwrap_err().to_string().contains("camera 1") && text.is_empty());
    }
}
