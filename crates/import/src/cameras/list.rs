//! Our own lists of cameras.

use hither_geometry::glam::{DMat3, DMat4, DVec3, DVec4};
use hither_geometry::{Camera, CurvedLens, Lens, LensModel, NamedCamera};
use serde_json::Value;

use super::{Defaults, impossible, json, label, size_of};
use crate::error::{Error, ErrorKind, Location, Result};
use crate::schema;
use crate::text::quoted;

const FORMS: &str = "write a list of cameras, each with `eye`, `target` and `fov` or `ortho`, \
                     or with `intrinsics` and `extrinsics`";

#[derive(Default)]
struct Entry {
    eye: Option<[f64; 3]>,
    target: Option<[f64; 3]>,
    up: Option<[f64; 3]>,
    fov: Option<f64>,
    ortho: Option<f64>,
    intrinsics: Option<Value>,
    extrinsics: Option<Value>,
    near: Option<f64>,
    far: Option<f64>,
    name: Value,
    width: Option<f64>,
    height: Option<f64>,
    model: Option<String>,
    distortion: Option<Value>,
    eighth_power: Option<f64>,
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
    width = "width",
    height = "height",
    model = "model",
    distortion = "distortion",
    eighth_power = "eighth_power",
});

pub(super) fn read(text: &str, defaults: Defaults) -> Result<Vec<NamedCamera>> {
    if text.trim().is_empty() {
        return Err(refusal("the file is empty"));
    }
    let mut entries = Vec::<Entry>::new();
    if let Err(error) = schema::parse(text, &mut entries) {
        let camera = entries.last().map(|last| last.label(entries.len() - 1));
        let refusal = json::refusal(&error, text, camera);
        return Err(if refusal.kind() == ErrorKind::Truncated {
            refusal
        } else {
            refusal.with_remedy(FORMS)
        });
    }
    if entries.is_empty() {
        return Err(refusal("the list has no cameras"));
    }
    let named = |(index, entry): (usize, &Entry)| {
        let camera =
            entry.camera(defaults).map_err(|error| error.at(Location::Part(entry.label(index))))?;
        Ok(NamedCamera::new(camera, entry.name()))
    };
    entries.iter().enumerate().map(named).collect()
}

fn refusal(cause: &str) -> Error {
    Error::malformed(cause).with_remedy(FORMS)
}

impl Entry {
    fn name(&self) -> Option<String> {
        self.name.as_str().map(str::to_owned).or_else(|| Some(self.name.as_f64()?.to_string()))
    }

    fn label(&self, index: usize) -> String {
        label("camera", index, self.name().as_deref())
    }

    fn camera(&self, defaults: Defaults) -> Result<Camera> {
        let size = match (self.width, self.height) {
            (Some(width), Some(height)) => size_of(width, height)?,
            (None, None) => defaults.size,
            _ => return Err(Error::malformed("it has only one of `width` and `height`")),
        };
        let curved = self.curved_lens()?;
        let lens = match (self.fov, self.ortho) {
            (Some(_), Some(_)) => return Err(refusal("it has both `fov` and `ortho`")),
            (fov, ortho) => fov.map(Lens::Perspective).or(ortho.map(Lens::Parallel)),
        };
        let is_panorama = curved.model() == LensModel::Equirectangular;
        let camera = match (self.eye, self.target, &self.intrinsics, &self.extrinsics) {
            (Some(_), Some(_), None, None) if curved.model() == LensModel::Fisheye => {
                return Err(refusal("a fisheye needs `intrinsics` and `extrinsics`"));
            }
            (Some(eye), Some(target), None, None) => {
                let up = self.up.map_or(defaults.up, DVec3::from);
                Camera::look_at(eye.into(), target.into(), up, lens.unwrap_or_default(), size)
            }
            (None, None, _, Some(_)) if lens.is_some() || self.up.is_some() => {
                return Err(refusal("its matrices leave no room for `up`, `fov` or `ortho`"));
            }
            (None, None, matrix, Some(extrinsics)) if matrix.is_some() || is_panorama => {
                let intrinsics = matrix.as_ref().map_or(Ok(DMat3::IDENTITY), intrinsics)?;
                Camera::from_opencv(intrinsics, json::pose("extrinsics", extrinsics)?, size)
            }
            _ => return Err(refusal("it lacks a key, or mixes two forms")),
        };
        let camera = self.near.map_or(camera, |near| camera.with_near(near));
        Ok(self.far.map_or(camera, |far| camera.with_far(far)).with_lens(curved))
    }

    fn curved_lens(&self) -> Result<CurvedLens> {
        let name = self.model.as_deref().unwrap_or(LensModel::default().name());
        let model = LensModel::ALL
            .iter()
            .find(|it| it.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| {
                Error::unsupported(format!("there is no `model` {}", quoted(name)))
                    .with_remedy("choose pinhole, fisheye or equirectangular")
            })?;
        let coefficients =
            self.distortion.as_ref().map(|it| json::numbers("distortion", it)).transpose()?;
        let lens =
            CurvedLens::new(*model, &coefficients.unwrap_or_default()).map_err(impossible)?;
        match self.eighth_power {
            Some(_) if *model != LensModel::Pinhole => {
                Err(Error::malformed("only a pinhole takes `eighth_power`"))
            }
            Some(factor) => lens.with_eighth_power(factor).map_err(impossible),
            None => Ok(lens),
        }
    }
}

/// A matrix of 3×3 by rows, or of 4×4 that only pads one.
fn intrinsics(value: &Value) -> Result<DMat3> {
    let numbers = json::numbers("intrinsics", value)?;
    match numbers.len() {
        9 => Ok(DMat3::from_cols_slice(&numbers).transpose()),
        16 => {
            let padded = DMat4::from_cols_slice(&numbers).transpose();
            // A fourth column would move the eye, as in the matrix of a stereo pair's second camera.
            let is_padding =
                padded.w_axis.truncate() == DVec3::ZERO && padded.row(3).with_w(1.0) == DVec4::W;
            let fault =
                || Error::malformed("the fourth row and column of `intrinsics` must be 0, 0, 0, 1");
            is_padding.then(|| DMat3::from_mat4(padded)).ok_or_else(fault)
        }
        count => Err(Error::malformed(format!(
            "`intrinsics` has {count} numbers, but must be 3×3 or 4×4"
        ))),
    }
}
