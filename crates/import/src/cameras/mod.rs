//! Cameras: our own lists, COLMAP's folders, and the `transforms.json` of NeRF and nerfstudio.

mod colmap;
mod json;
mod list;
mod transforms;

use std::path::{Path, PathBuf};

use hither_geometry::glam::{DMat3, DVec2, DVec3};
use hither_geometry::{Camera, NamedCamera};

use crate::context::Context;
use crate::error::{Error, Result};
use crate::input::Input;
use crate::text::quoted;
use crate::{Importer, Warning};

/// At least one camera, and what was learnt in reading them.
#[derive(Clone, Debug)]
pub struct CameraSet {
    cameras: Vec<NamedCamera>,
    warnings: Vec<Warning>,
    files: Vec<PathBuf>,
}

/// What stands in for what a file leaves out.
#[derive(Clone, Copy)]
struct Defaults {
    size: (u32, u32),
    up: DVec3,
}

impl CameraSet {
    /// The cameras, in the file's order. COLMAP's are sorted by name.
    pub fn cameras(&self) -> &[NamedCamera] {
        &self.cameras
    }

    /// What had to be assumed.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The files that were read and the photographs that they name, which a program should not write over.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    fn new(cameras: Vec<NamedCamera>, context: Context<'_>) -> Self {
        Self {
            cameras,
            warnings: context.warnings.into_vec(),
            files: context.references.into_files(),
        }
    }

    fn without_names(&self) -> Vec<Camera> {
        self.cameras.iter().map(|named| *named.camera()).collect()
    }
}

impl Importer {
    /// Reads cameras with their names, from a list of [our own](load_cameras), a `transforms.json` or a COLMAP folder.
    /// The content decides which it is. `default_size` and `default_up` stand in where it gives none.
    ///
    /// # Errors
    ///
    /// If the cameras cannot be read, are damaged, have a lens that is not supported, or are none at all. The message
    /// names the camera.
    pub fn load_camera_set(
        &self,
        path: impl AsRef<Path>,
        default_size: (u32, u32),
        default_up: DVec3,
    ) -> Result<CameraSet> {
        let path = path.as_ref();
        if let Some(files) = colmap::files_for(path)? {
            let mut context = self.context(None, "");
            let cameras = colmap::load(&files, &mut context)?;
            return Ok(CameraSet { files: files.into(), ..CameraSet::new(cameras, context) });
        }
        let context = self.context(Some(path), "");
        Input::open(path, &context.limits)
            .and_then(|input| {
                read_json(input, Defaults { size: default_size, up: default_up }, context)
            })
            .map_err(|error| error.in_file(path))
    }

    /// Reads a list of our own or a `transforms.json` from memory.
    ///
    /// # Errors
    ///
    /// As [`load_camera_set`](Self::load_camera_set).
    pub fn load_camera_set_bytes(
        &self,
        bytes: &[u8],
        default_size: (u32, u32),
        default_up: DVec3,
    ) -> Result<CameraSet> {
        let defaults = Defaults { size: default_size, up: default_up };
        read_json(Input::from_bytes(bytes)?, defaults, self.context(None, ""))
    }

    /// Reads COLMAP's files `cameras` and `images` from memory, as text or in binary.
    ///
    /// # Errors
    ///
    /// As [`load_camera_set`](Self::load_camera_set).
    pub fn load_colmap_bytes(&self, cameras: &[u8], images: &[u8]) -> Result<CameraSet> {
        let mut context = self.context(None, "");
        let calibrations = colmap::read_calibrations(Input::from_bytes(cameras)?)?;
        let cameras = colmap::read_images(Input::from_bytes(images)?, &calibrations, &mut context)?;
        Ok(CameraSet::new(cameras, context))
    }
}

/// Reads a JSON list of cameras, for images of `size`. Each entry has one of these forms:
///
/// ```json
/// {"eye": [3, 2, 5], "target": [0, 0, 0], "up": [0, 1, 0], "fov": 40, "near": 0.1, "far": 100}
/// {"eye": [3, 2, 5], "target": [0, 0, 0], "ortho": 4.5}
/// {"intrinsics": [[500, 0, 319.5], [0, 500, 239.5], [0, 0, 1]],
///  "extrinsics": [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 5], [0, 0, 0, 1]]}
/// ```
///
/// The third is [OpenCV's](Camera::from_opencv), by rows. Its intrinsics may also be 4×4 and its extrinsics 3×4,
/// and either may be one list of numbers. `fov`, `near` and `far` may be left out, and so may `up`, for which
/// `default_up` then stands. An entry may also have:
///
/// | Key | Value |
/// |---|---|
/// | `name` | Anything. A text or a number is the camera's [name](Importer::load_camera_set) |
/// | `width`, `height` | Its own size |
/// | `model` | `pinhole`, `fisheye`, or `equirectangular`, which needs no intrinsics |
/// | `distortion` | The model's [coefficients](hither_geometry::CurvedLens::new), in OpenCV's order |
/// | `eighth_power` | A pinhole's [further one](hither_geometry::CurvedLens::with_eighth_power) |
///
/// The file may have comments and trailing commas, and keys in any letter case. Whether a camera is possible shows
/// when it meets a scene. The path may also lead to anything else that [`Importer::load_camera_set`] reads, which
/// keeps the names and the warnings too.
///
/// # Errors
///
/// If the file cannot be read, is not such a list, or is an empty one.
pub fn load_cameras(
    path: impl AsRef<Path>,
    size: (u32, u32),
    default_up: DVec3,
) -> Result<Vec<Camera>> {
    Ok(Importer::new().load_camera_set(path, size, default_up)?.without_names())
}

/// Reads a list of cameras from memory, as [`load_cameras`] does from a file.
///
/// ```
/// use hither_import::geometry::glam::DVec3;
///
/// let list = br#"[{"eye": [3, 2, 5], "target": [0, 0, 0], "fov": 40}]"#;
/// let cameras = hither_import::load_cameras_bytes(list, (640, 480), DVec3::Y)?;
/// assert_eq!(cameras.len(), 1);
/// # Ok::<(), hither_import::Error>(())
/// ```
///
/// # Errors
///
/// If the bytes are not such a list, or are an empty one.
pub fn load_cameras_bytes(
    bytes: &[u8],
    size: (u32, u32),
    default_up: DVec3,
) -> Result<Vec<Camera>> {
    Ok(Importer::new().load_camera_set_bytes(bytes, size, default_up)?.without_names())
}

fn read_json(input: Input<'_>, defaults: Defaults, mut context: Context<'_>) -> Result<CameraSet> {
    let text = json::strict_text(input)?;
    let cameras = if transforms::is_meant(&text) {
        transforms::read(&text, defaults.size, &mut context)?
    } else {
        list::read(&text, defaults)?
    };
    Ok(CameraSet::new(cameras, context))
}

/// How a message names one of a file's cameras, which it calls `what`.
fn label(what: &str, number: impl std::fmt::Display, name: Option<&str>) -> String {
    name.map_or_else(
        || format!("{what} {number}"),
        |name| format!("{what} {number} ({})", quoted(name)),
    )
}

fn intrinsics(focal: DVec2, centre: DVec2) -> DMat3 {
    DMat3::from_cols(DVec3::X * focal.x, DVec3::Y * focal.y, centre.extend(1.0))
}

fn size_of(width: f64, height: f64) -> Result<(u32, u32)> {
    let is_possible =
        |side: f64| side.fract() == 0.0 && (1.0..=Camera::MAX_SIDE.into()).contains(&side);
    if is_possible(width) && is_possible(height) {
        return Ok((width as u32, height as u32));
    }
    let most = Camera::MAX_SIDE;
    Err(Error::malformed(format!(
        "the size is {width:?} by {height:?}, but each side must be a whole number from 1 to {most}"
    )))
}

fn impossible(cause: impl std::fmt::Display) -> Error {
    Error::malformed(cause.to_string())
}
