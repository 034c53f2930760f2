//! Cameras as JSON, with all their digits.

use std::io::{self, Write};

use hither_stage::geometry::glam::{DMat3, DMat4, DVec4};
use hither_stage::geometry::{Camera, CameraForm, CurvedLens, LensModel, NamedCamera};

use crate::Error;
use crate::json::write_string;

/// Writes Hither's own list, from which each camera gives the same bytes again. A perspective has `intrinsics` and
/// `extrinsics` in OpenCV's convention, and a parallel view `eye`, `target`, `up` and `ortho`.
///
/// ```json
/// [
/// {"name": "front", "width": 640, "height": 480, "intrinsics": [[500.0, 0.0, 319.5], [0.0, 500.0, 239.5], [0.0, 0.0, 1.0]],
///  "extrinsics": [[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 5.0], [0.0, 0.0, 0.0, 1.0]]}
/// ]
/// ```
///
/// # Errors
///
/// If a camera is impossible or has no [form](Camera::form); nothing has then been written. Also if `out` fails.
pub fn write_list(mut out: impl Write, cameras: &[NamedCamera]) -> Result<(), Error> {
    let forms = forms(cameras, |_, form| Ok(form))?;
    for (index, (named, form)) in cameras.iter().zip(forms).enumerate() {
        write!(out, "{}\n{{", if index == 0 { "[" } else { "," })?;
        if let Some(name) = named.name() {
            write!(out, r#""name": "#)?;
            write_string(&mut out, name)?;
            write!(out, ", ")?;
        }
        write_entry(&mut out, named.camera(), &form)?;
        write!(out, "}}")?;
    }
    Ok(writeln!(out, "{}\n]", if cameras.is_empty() { "[" } else { "" })?)
}

/// Writes the `transforms.json` of nerfstudio, with each camera's name as its `file_path`. A calibration that all
/// share stands once, with the `camera_angle_x` of NeRF. It is right only to rounding, and leaves out near and far.
///
/// # Errors
///
/// If a camera is impossible, parallel or skewed, or its distortion has a divisor; nothing has then been written. Also
/// if `out` fails.
pub fn write_transforms(mut out: impl Write, cameras: &[NamedCamera]) -> Result<(), Error> {
    const TO_OPENGL: DMat4 = DMat4::from_diagonal(DVec4::new(1.0, -1.0, -1.0, 1.0));
    let frames = forms(cameras, |camera, form| match form {
        CameraForm::Calibrated { intrinsics, extrinsics, .. } => {
            Ok((calibration(camera, &intrinsics)?, extrinsics.inverse() * TO_OPENGL))
        }
        _ => Err("it is parallel"),
    })?;
    let shared = frames
        .first()
        .map(|(first, _)| first)
        .filter(|&first| frames.iter().all(|it| it.0 == *first));
    write!(out, "{{{}\"frames\": [", shared.map_or_else(String::new, |keys| format!("{keys},\n")))?;
    for (index, (named, (keys, to_world))) in cameras.iter().zip(&frames).enumerate() {
        write!(out, "{}\n{{\"file_path\": ", if index == 0 { "" } else { "," })?;
        write_string(&mut out, &named.name().map_or_else(|| index.to_string(), str::to_owned))?;
        if shared.is_none() {
            write!(out, ", {keys}")?;
        }
        write!(out, r#", "transform_matrix": {:?}}}"#, to_world.transpose().to_cols_array_2d())?;
    }
    Ok(writeln!(out, "\n]}}")?)
}

/// What `convert` makes of each camera's form.
fn forms<T>(
    cameras: &[NamedCamera],
    convert: impl Fn(&Camera, CameraForm) -> Result<T, &'static str>,
) -> Result<Vec<T>, Error> {
    let converted = |camera: &Camera| {
        let form = camera.form().map_err(|cause| cause.to_string())?;
        let form = form.ok_or("it is a parallel view that was shifted or made from a matrix")?;
        let (near, far) = camera.given_range();
        if near.is_some_and(|it| !it.is_finite()) || far.is_some_and(f64::is_nan) {
            return Err("its near or far distance is not a number".to_owned());
        }
        Ok(convert(camera, form)?)
    };
    let numbered = cameras.iter().enumerate();
    numbered
        .map(|(index, it)| converted(it.camera()).map_err(|cause| Error::Camera { index, cause }))
        .collect()
}

fn write_entry(out: &mut impl Write, camera: &Camera, form: &CameraForm) -> io::Result<()> {
    let (width, height) = camera.size();
    write!(out, r#""width": {width}, "height": {height}"#)?;
    let model = camera.curved_lens().map(CurvedLens::model);
    if let CameraForm::Calibrated { intrinsics, extrinsics, .. } = form {
        if model != Some(LensModel::Equirectangular) {
            write!(out, r#", "intrinsics": {:?}"#, intrinsics.transpose().to_cols_array_2d())?;
        }
        write!(out, ",\n \"extrinsics\": {:?}", extrinsics.transpose().to_cols_array_2d())?;
    } else if let CameraForm::Parallel { eye, target, up, height, .. } = form {
        let [eye, target, up] = [eye.to_array(), target.to_array(), up.to_array()];
        write!(
            out,
            r#", "eye": {eye:?}, "target": {target:?}, "up": {up:?}, "ortho": {height:?}"#
        )?;
    }
    if let Some(lens) = camera.curved_lens() {
        write!(
            out,
            ",\n \"model\": \"{}\", \"distortion\": {:?}",
            lens.model().name(),
            lens.coefficients()
        )?;
        if lens.model() == LensModel::Pinhole && lens.eighth_power() != 0.0 {
            write!(out, r#", "eighth_power": {:?}"#, lens.eighth_power())?;
        }
    }
    let (near, far) = camera.given_range();
    near.map_or(Ok(()), |near| write!(out, r#", "near": {near:?}"#))?;
    // JSON has no infinity.
    far.map_or(Ok(()), |far| write!(out, r#", "far": {:?}"#, far.clamp(f64::MIN, f64::MAX)))
}

/// The keys of `transforms.json` that do not change with the pose.
fn calibration(camera: &Camera, intrinsics: &DMat3) -> Result<String, &'static str> {
    if intrinsics.y_axis.x != 0.0 {
        return Err("its pixels are skewed");
    }
    let (width, height) = camera.size();
    let (mut focal_x, mut focal_y) = (intrinsics.x_axis.x, intrinsics.y_axis.y);
    let [centre_x, centre_y] = (intrinsics.z_axis.truncate() + 0.5).to_array();
    let lens = camera.curved_lens();
    let model = match (lens.map(CurvedLens::model), lens.map(CurvedLens::coefficients).as_deref()) {
        (None, _) => {
            let angle = 2.0 * libm::atan(f64::from(width) / 2.0 / focal_x);
            format!(r#""PINHOLE", "camera_angle_x": {angle:?}"#)
        }
        (Some(LensModel::Pinhole), Some(&[k1, k2, p1, p2, k3, 0.0, 0.0, 0.0])) => {
            let k4 = lens.map_or(0.0, CurvedLens::eighth_power);
            format!(
                r#""OPENCV", "k1": {k1:?}, "k2": {k2:?}, "k3": {k3:?}, "k4": {k4:?}, "p1": {p1:?}, "p2": {p2:?}"#
            )
        }
        (Some(LensModel::Fisheye), Some(&[k1, k2, k3, k4])) => {
            format!(r#""OPENCV_FISHEYE", "k1": {k1:?}, "k2": {k2:?}, "k3": {k3:?}, "k4": {k4:?}"#)
        }
        (Some(LensModel::Equirectangular), _) => {
            // There a focal length spans half a turn.
            (focal_x, focal_y) = (f64::from(width) / 2.0, height.into());
            r#""EQUIRECTANGULAR""#.to_owned()
        }
        _ => return Err("its distortion has k4, k5 or k6"),
    };
    Ok(format!(
        r#""camera_model": {model}, "w": {width}, "h": {height}, "fl_x": {focal_x:?}, "fl_y": {focal_y:?}, "cx": {centre_x:?}, "cy": {centre_y:?}"#
    ))
}
