//! COLMAP's sparse reconstructions. The file `cameras` holds calibrations, and `images` a pose and a name for each
//! photograph. The points are not needed.

mod binary;
mod models;
mod text;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use hither_geometry::glam::{DMat4, DQuat, DVec3};
use hither_geometry::{Camera, NamedCamera};

use self::models::Model;
use super::{impossible, label};
use crate::context::Context;
use crate::error::{Error, ErrorKind, Location, Result};
use crate::input::Input;

/// Where a reconstruction may be, below the folder that is named.
const FOLDERS: [&str; 4] = ["", "sparse", "sparse/0", "0"];

/// Binary wins where there are both.
const EXTENSIONS: [&str; 2] = ["bin", "txt"];

/// An entry of `cameras`.
pub(super) struct Calibration {
    model: &'static Model,
    size: [f64; 2],
    parameters: Vec<f64>,
}

/// By their ids.
type Calibrations = HashMap<i64, Calibration>;

/// An entry of `images`.
struct Image {
    id: i64,
    /// From the world to the camera: a quaternion's w, x, y and z, and a translation.
    pose: [f64; 7],
    calibration: i64,
    name: String,
}

/// The files `cameras` and `images`, if the path is a folder or one of those.
pub(super) fn files_for(path: &Path) -> Result<Option<[PathBuf; 2]>> {
    let pair = |folder: &Path, extension: &str| {
        let files = ["cameras", "images"].map(|stem| folder.join(stem).with_extension(extension));
        files.iter().all(|file| file.is_file()).then_some(files)
    };
    if !path.is_dir() {
        let mut beside = EXTENSIONS.iter().filter_map(|extension| pair(path.parent()?, extension));
        return Ok(beside.find(|files| files.iter().any(|file| file == path)));
    }
    let within =
        |folder: &&str| EXTENSIONS.iter().find_map(|extension| pair(&path.join(folder), extension));
    FOLDERS.iter().find_map(within).map(Some).ok_or_else(|| {
        Error::new(
            ErrorKind::Io,
            "the folder has no `cameras` and `images` of COLMAP's, as .bin or .txt",
        )
        .with_remedy("name one such as sparse/0, or a JSON file")
        .in_file(path)
    })
}

pub(super) fn load(
    [cameras, images]: &[PathBuf; 2],
    context: &mut Context<'_>,
) -> Result<Vec<NamedCamera>> {
    let calibrations = Input::open(cameras, &context.limits).and_then(read_calibrations);
    let calibrations = calibrations.map_err(|error| error.in_file(cameras))?;
    let named =
        Input::open(images, &context.limits).and_then(|it| read_images(it, &calibrations, context));
    named.map_err(|error| error.in_file(images))
}

pub(super) fn read_calibrations(input: Input<'_>) -> Result<Calibrations> {
    let entries = if binary::is_meant(&input) {
        binary::calibrations(input)?
    } else {
        text::calibrations(input)?
    };
    if entries.is_empty() {
        return Err(Error::malformed("the reconstruction has no cameras"));
    }
    let mut calibrations = HashMap::new();
    for (id, calibration) in entries {
        if calibrations.insert(id, calibration).is_some() {
            return Err(Error::malformed(format!("there are two cameras with the id {id}")));
        }
    }
    Ok(calibrations)
}

pub(super) fn read_images(
    input: Input<'_>,
    calibrations: &Calibrations,
    context: &mut Context<'_>,
) -> Result<Vec<NamedCamera>> {
    let mut images = if binary::is_meant(&input) {
        binary::images(input)?
    } else {
        text::images(input, &mut context.warnings)?
    };
    if images.is_empty() {
        return Err(Error::malformed("the reconstruction has no images"));
    }
    images.sort_by(|a, b| a.name.cmp(&b.name));
    let named = |image: Image| {
        let camera =
            image.camera(calibrations).map_err(|error| error.at(Location::Part(image.label())))?;
        Ok(NamedCamera::new(camera, Some(image.name)))
    };
    images.into_iter().map(named).collect()
}

impl Image {
    fn label(&self) -> String {
        label("image", self.id, Some(&self.name))
    }

    fn camera(&self, calibrations: &Calibrations) -> Result<Camera> {
        let id = self.calibration;
        let calibration = calibrations
            .get(&id)
            .ok_or_else(|| Error::malformed(format!("there is no camera {id}")))?;
        let [w, x, y, z, translation @ ..] = self.pose;
        let rotation = DQuat::from_xyzw(x, y, z, w);
        if self.pose.iter().any(|it| !it.is_finite()) {
            return Err(Error::malformed("its pose holds a number that is not finite"));
        }
        if !rotation.length_squared().is_normal() {
            return Err(Error::malformed("its quaternion is no rotation"));
        }
        let extrinsics =
            DMat4::from_rotation_translation(rotation.normalize(), DVec3::from(translation));
        let camera =
            calibration.camera(extrinsics).and_then(|it| it.form().map(|_| it).map_err(impossible));
        camera.map_err(|error| error.within(&format!("its camera {id}")))
    }
}
