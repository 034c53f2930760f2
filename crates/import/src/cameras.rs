//! Lists of cameras, in JSON.

use std::path::Path;

use hither_geometry::glam::{DMat3, DMat4, DVec3};
use hither_geometry::{Camera, Lens};

use crate::Limits;
use crate::error::{Error, Location};
use crate::input::Input;
use crate::schema::{self, Ignored};
use crate::text::{BYTE_ORDER_MARK, decode, json, without_utf16};

const FORMS: &str = "write a list of cameras, each with `eye`, `target` and `fov` or `ortho`, \
                     or with `intrinsics` and `extrinsics`";

#[derive(Default)]
struct Entry {
    eye: Option<[f64; 3]>,
    target: Option<[f64; 3]>,
    up: Option<[f64; 3]>,
    fov: Option<f64>,
    ortho: Option<f64>,
    intrinsics: Option<[[f64; 3]; 3]>,
    extrinsics: Option<[[f64; 4]; 4]>,
    near: Option<f64>,
    far: Option<f64>,
    /// For the user's own reference.
    name: Ignored,
}

// Unknown keys are refused, because a misspelt one would silently give another view.
schema::keys!(Entry closed "a camera in braces" {
    eye = "eye",
    target = "target",
    up = "up",
    fov = "fov",
    ortho = "ortho",
    intrinsics = "intrinsics",
    extrinsics = "extrinsics",
    near = "near",
    far = "far",
    name = "name",
});

/// Reads a JSON list of cameras, for images of `size`. Each entry has one of three forms:
///
/// ```json
/// {"eye": [3, 2, 5], "target": [0, 0, 0], "up": [0, 1, 0], "fov": 40, "near": 0.1, "far": 100}
/// {"eye": [3, 2, 5], "target": [0, 0, 0], "ortho": 4.5}
/// {"intrinsics": [[500, 0, 319.5], [0, 500, 239.5], [0, 0, 1]],
///  "extrinsics": [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 5], [0, 0, 0, 1]]}
/// ```
///
/// The third is [OpenCV's](Camera::from_opencv), by rows. `fov`, `near` and `far` may be left out, and
/// so may `up`, for which `default_up` then stands. An entry may have a `name`, which is ignored.
/// The file may have comments and trailing commas, and keys in any letter case.
/// Whether a camera is possible shows when it meets a scene.
///
/// # Errors
///
/// If the file cannot be read, is not such a list, or is an empty one.
pub fn load_cameras(
    path: impl AsRef<Path>,
    size: (u32, u32),
    default_up: DVec3,
) -> Result<Vec<Camera>, Error> {
    let path = path.as_ref();
    Input::open(path, &Limits::default())
        .and_then(|input| read(input, size, default_up))
        .map_err(|error| error.in_file(path))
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
) -> Result<Vec<Camera>, Error> {
    read(Input::from_bytes(bytes)?, size, default_up)
}

fn read(input: Input<'_>, size: (u32, u32), default_up: DVec3) -> Result<Vec<Camera>, Error> {
    let mut cameras = Vec::new();
    for (index, entry) in entries(input)?.iter().enumerate() {
        let place = || Location::Part(format!("camera {index}"));
        cameras.push(entry.camera(size, default_up).map_err(|cause| refusal(cause).at(place()))?);
    }
    Ok(cameras)
}

fn entries(input: Input<'_>) -> Result<Vec<Entry>, Error> {
    let bytes = without_utf16(input)?.into_bytes()?;
    let text = decode(bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&bytes));
    let text = json::made_strict(&text)?;
    if text.trim().is_empty() {
        return Err(refusal("the file is empty"));
    }
    let mut entries = Vec::<Entry>::new();
    schema::parse(&text, &mut entries).map_err(|error| {
        let message = error.to_string();
        let fault = message.rsplit_once(" at line ").map_or(&*message, |(fault, _)| fault);
        let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
        let has_inner_comma =
            line.as_bytes().windows(3).any(|it| matches!(it, [b'0'..=b'9', b',', b'0'..=b'9']));
        let hint = if has_inner_comma && error.is_syntax() {
            ", as a decimal comma would cause"
        } else {
            ""
        };
        refusal(&format!("{fault}{hint}")).at(Location::Line(error.line() as u64))
    })?;
    if entries.is_empty() { Err(refusal("the list has no cameras")) } else { Ok(entries) }
}

fn refusal(cause: &str) -> Error {
    Error::malformed(cause).with_remedy(FORMS)
}

impl Entry {
    fn camera(&self, size: (u32, u32), default_up: DVec3) -> Result<Camera, &'static str> {
        let lens = match (self.fov, self.ortho) {
            (Some(_), Some(_)) => return Err("it has both `fov` and `ortho`"),
            (fov, ortho) => fov.map(Lens::Perspective).or(ortho.map(Lens::Parallel)),
        };
        let camera = match (self.eye, self.target, self.intrinsics, self.extrinsics) {
            (Some(eye), Some(target), None, None) => {
                let up = self.up.map_or(default_up, DVec3::from);
                Camera::look_at(eye.into(), target.into(), up, lens.unwrap_or_default(), size)
            }
            (None, None, Some(_), Some(_)) if lens.is_some() || self.up.is_some() => {
                return Err("its matrices leave no room for `up`, `fov` or `ortho`");
            }
            (None, None, Some(intrinsics), Some(extrinsics)) => Camera::from_opencv(
                DMat3::from_cols_array_2d(&intrinsics).transpose(),
                DMat4::from_cols_array_2d(&extrinsics).transpose(),
                size,
            ),
            _ => {
                return Err("it lacks a key, or mixes two forms");
            }
        };
        let camera = self.near.map_or(camera, |near| camera.with_near(near));
        Ok(self.far.map_or(camera, |far| camera.with_far(far)))
    }
}
