//! The `transforms.json` of NeRF, Instant NGP and nerfstudio.
//!
//! A frame's matrix leads from the camera to the world, with OpenGL's axes, and the first pixel's centre is at
//! (0.5, 0.5). Each frame may have its own calibration, and otherwise takes the file's.

use std::f64::consts::PI;
use std::fs::File;
use std::io::Read;

use hither_geometry::glam::{DMat4, DVec2, DVec4};
use hither_geometry::{Camera, CurvedLens, LensModel, NamedCamera};
use serde_json::Value;

use super::{impossible, intrinsics, json, label, size_of};
use crate::context::Context;
use crate::error::{Error, Location, Result};
use crate::text::quoted;
use crate::{picture, schema};

/// From x right, y down and z forward to OpenGL's axes.
const TO_OPENGL: DMat4 = DMat4::from_diagonal(DVec4::new(1.0, -1.0, -1.0, 1.0));

/// A photograph's size is looked for in so many of its first bytes, and then in that many.
const HEADER_LENGTHS: [u64; 2] = [1 << 12, 1 << 22];

schema::objects! {
    /// The whole file, or one of its frames.
    struct Section {
        frames: Vec<Section> = "frames",
        applied_transform: Option<Value> = "applied_transform",
        file_path: Option<String> = "file_path",
        matrix: Option<Value> = "transform_matrix",
        model: Option<String> = "camera_model",
        is_fisheye: Option<bool> = "is_fisheye",
        width: Option<f64> = "w",
        height: Option<f64> = "h",
        focal_x: Option<f64> = "fl_x",
        focal_y: Option<f64> = "fl_y",
        angle_x: Option<f64> = "camera_angle_x",
        angle_y: Option<f64> = "camera_angle_y",
        centre_x: Option<f64> = "cx",
        centre_y: Option<f64> = "cy",
        k1: Option<f64> = "k1",
        k2: Option<f64> = "k2",
        k3: Option<f64> = "k3",
        k4: Option<f64> = "k4",
        k5: Option<f64> = "k5",
        k6: Option<f64> = "k6",
        p1: Option<f64> = "p1",
        p2: Option<f64> = "p2",
        /// k1, k2, k3, k4, p1 and p2 as one list.
        distortion: Option<[f64; 6]> = "distortion_params",
    }
}

struct Frame<'f> {
    own: &'f Section,
    file: &'f Section,
}

pub(super) fn is_meant(text: &str) -> bool {
    text.trim_start().starts_with('{')
        && ["\"frames\"", "\"camera_angle_x\"", "\"fl_x\""].iter().any(|key| text.contains(key))
}

pub(super) fn read(
    text: &str,
    default_size: (u32, u32),
    context: &mut Context<'_>,
) -> Result<Vec<NamedCamera>> {
    let mut file = Section::default();
    if let Err(error) = schema::parse(text, &mut file) {
        let frame = file.frames.last().map(|last| last.label(file.frames.len() - 1));
        return Err(json::refusal(&error, text, frame.map(|label| format!("or after {label}"))));
    }
    if file.frames.is_empty() {
        return Err(Error::malformed("the file has no `frames`"));
    }
    let applied = file
        .applied_transform
        .as_ref()
        .map(|it| json::pose("applied_transform", it))
        .transpose()?;
    let applied = applied.filter(|&matrix| matrix != DMat4::IDENTITY);
    if applied.is_some() {
        context.warnings.add(
            "`applied_transform` is undone, so the cameras are in the world that they were \
                              reconstructed in; remove it if the model is in the file's own",
        );
    }
    let named = |(index, own): (usize, &Section)| {
        let camera = Frame { own, file: &file }.camera(applied, default_size, context);
        let camera = camera.map_err(|error| error.at(Location::Part(own.label(index))))?;
        Ok(NamedCamera::new(camera, own.file_path.clone()))
    };
    file.frames.iter().enumerate().map(named).collect()
}

impl Section {
    fn label(&self, index: usize) -> String {
        label("frame", index, self.file_path.as_deref())
    }

    fn check_calibration(&self) -> Result<()> {
        let Self { focal_x, focal_y, centre_x, centre_y, k1, k2, k3, k4, p1, p2, .. } = *self;
        let keys = ["fl_x", "fl_y", "cx", "cy", "k1", "k2", "k3", "k4", "p1", "p2"];
        let single =
            keys.into_iter().zip([focal_x, focal_y, centre_x, centre_y, k1, k2, k3, k4, p1, p2]);
        let listed =
            self.distortion.into_iter().flatten().map(|it| ("distortion_params", Some(it)));
        for (key, number) in single.chain(listed) {
            json::finite(key, number.unwrap_or_default())?;
        }
        if [self.k5, self.k6].into_iter().flatten().any(|it| it != 0.0) {
            return Err(Error::unsupported("`k5` and `k6` belong to no lens of this format")
                .with_remedy("use COLMAP's FULL_OPENCV, or a list of cameras with `distortion`"));
        }
        Ok(())
    }
}

impl Frame<'_> {
    fn camera(
        &self,
        applied: Option<DMat4>,
        default_size: (u32, u32),
        context: &mut Context<'_>,
    ) -> Result<Camera> {
        self.file.check_calibration()?;
        self.own.check_calibration()?;
        let matrix = self
            .own
            .matrix
            .as_ref()
            .ok_or_else(|| Error::malformed("it has no `transform_matrix`"))?;
        let to_world = json::pose("transform_matrix", matrix)? * TO_OPENGL;
        let from_world = applied.map_or(to_world.inverse(), |applied| to_world.inverse() * applied);

        let photographs =
            self.own.file_path.iter().flat_map(|path| [path.clone(), format!("{path}.png")]);
        let photographs: Vec<String> = photographs.collect();
        for name in &photographs {
            context.references.mention(None, name);
        }
        let size = match (self.get(|it| it.width), self.get(|it| it.height)) {
            (Some(width), Some(height)) => size_of(width, height)?,
            _ => size_of_photograph(&photographs, default_size, context)?,
        };
        let sides = DVec2::new(size.0.into(), size.1.into());
        let centre = DVec2::new(
            self.get(|it| it.centre_x).unwrap_or(sides.x / 2.0),
            self.get(|it| it.centre_y).unwrap_or(sides.y / 2.0),
        );
        let lens = self.lens()?;
        let focal = if lens.model() == LensModel::Equirectangular {
            DVec2::ONE
        } else {
            self.focal(sides)?
        };
        let camera =
            Camera::from_colmap(intrinsics(focal, centre), from_world, size).with_lens(lens);
        camera.form().map(|_| camera).map_err(impossible)
    }

    /// The frame's own value, or else the file's.
    fn get<T>(&self, key: impl Fn(&Section) -> Option<T>) -> Option<T> {
        key(self.own).or_else(|| key(self.file))
    }

    fn focal(&self, sides: DVec2) -> Result<DVec2> {
        let along =
            |key: &str, (focal, angle): (Option<f64>, Option<f64>), side: f64| match (focal, angle)
            {
                (None, Some(angle)) if angle > 0.0 && angle < PI => {
                    Some(Ok(side / 2.0 / libm::tan(angle / 2.0)))
                }
                (None, Some(_)) => Some(Err(Error::malformed(format!(
                    "`{key}` must be in radians, between 0 and π"
                )))),
                _ => focal.map(Ok),
            };
        let across = self
            .get(|it| along("camera_angle_x", (it.focal_x, it.angle_x), sides.x))
            .transpose()?;
        let down = self
            .get(|it| along("camera_angle_y", (it.focal_y, it.angle_y), sides.y))
            .transpose()?;
        let both = across.or(down).zip(down.or(across));
        both.map(DVec2::from)
            .ok_or_else(|| Error::malformed("it has neither `fl_x` nor `camera_angle_x`"))
    }

    fn lens(&self) -> Result<CurvedLens> {
        let name = self.get(|it| it.model.clone()).unwrap_or_default().to_ascii_uppercase();
        let model = match name.as_str() {
            "OPENCV_FISHEYE" => LensModel::Fisheye,
            "EQUIRECTANGULAR" => return Ok(CurvedLens::EQUIRECTANGULAR),
            "" | "OPENCV" if self.get(|it| it.is_fisheye) == Some(true) => LensModel::Fisheye,
            "" | "OPENCV" | "PINHOLE" | "SIMPLE_PINHOLE" | "RADIAL" | "SIMPLE_RADIAL" => {
                LensModel::Pinhole
            }
            _ => {
                return Err(Error::unsupported(format!(
                    "the `camera_model` {} is not supported",
                    quoted(name)
                ))
                .with_remedy("use OPENCV, OPENCV_FISHEYE or EQUIRECTANGULAR"));
            }
        };
        let [k1, k2, k3, k4, p1, p2] = [0, 1, 2, 3, 4, 5].map(|index| {
            let in_section = |it: &Section| [it.k1, it.k2, it.k3, it.k4, it.p1, it.p2][index];
            self.get(|it| it.distortion.map(|all| all[index]).or(in_section(it))).unwrap_or(0.0)
        });
        let lens = match model {
            LensModel::Fisheye => CurvedLens::new(model, &[k1, k2, k3, k4, p1, p2]),
            _ => CurvedLens::new(model, &[k1, k2, p1, p2, k3])
                .and_then(|it| it.with_eighth_power(k4)),
        };
        lens.map_err(impossible)
    }
}

/// That of the first of these names that is a picture. Without one it is the default, with a warning.
fn size_of_photograph(
    names: &[String],
    default: (u32, u32),
    context: &mut Context<'_>,
) -> Result<(u32, u32)> {
    let read = |name: &String| -> Result<(u32, u32)> {
        let (mut file, mut header) = (File::open(context.references.resolve(name)?)?, Vec::new());
        let mut size_within = |length: u64| {
            file.by_ref().take(length).read_to_end(&mut header)?;
            picture::size(&header)
        };
        size_within(HEADER_LENGTHS[0]).or_else(|_| size_within(HEADER_LENGTHS[1]))
    };
    if let Some((width, height)) = names.iter().find_map(|name| read(name).ok()) {
        return size_of(width.into(), height.into());
    }
    context.warnings.add(format_args!(
        "there is no `w` and `h`, and no picture in the file's folder to take them from; the size is {}x{}",
        default.0, default.1
    ));
    Ok(default)
}
