//! COLMAP's camera models.

use hither_geometry::glam::{DMat4, DVec2};
use hither_geometry::{Camera, CurvedLens, LensModel};

use super::Calibration;
use crate::cameras::{impossible, intrinsics, size_of};
use crate::error::{Error, Result};
use crate::text::quoted;

const REMEDY: &str =
    "undistort the images with COLMAP's image_undistorter, which gives PINHOLE cameras";

/// The parameters are one or two focal lengths, the principal point, and then the lens's coefficients in OpenCV's
/// order.
pub(super) struct Model {
    name: &'static str,
    pub(super) parameter_count: usize,
    /// With the number of its focal lengths. `None` if it is not supported.
    lens: Option<(LensModel, usize)>,
}

/// In the order of their ids.
const MODELS: [Model; 18] = [
    Model::new("SIMPLE_PINHOLE", 3, Some((LensModel::Pinhole, 1))),
    Model::new("PINHOLE", 4, Some((LensModel::Pinhole, 2))),
    Model::new("SIMPLE_RADIAL", 4, Some((LensModel::Pinhole, 1))),
    Model::new("RADIAL", 5, Some((LensModel::Pinhole, 1))),
    Model::new("OPENCV", 8, Some((LensModel::Pinhole, 2))),
    Model::new("OPENCV_FISHEYE", 8, Some((LensModel::Fisheye, 2))),
    Model::new("FULL_OPENCV", 12, Some((LensModel::Pinhole, 2))),
    Model::new("FOV", 5, None),
    Model::new("SIMPLE_RADIAL_FISHEYE", 4, Some((LensModel::Fisheye, 1))),
    Model::new("RADIAL_FISHEYE", 5, Some((LensModel::Fisheye, 1))),
    Model::new("THIN_PRISM_FISHEYE", 12, None),
    Model::new("RAD_TAN_THIN_PRISM_FISHEYE", 16, None),
    Model::new("SIMPLE_DIVISION", 4, None),
    Model::new("DIVISION", 5, None),
    Model::new("SIMPLE_FISHEYE", 3, Some((LensModel::Fisheye, 1))),
    Model::new("FISHEYE", 4, Some((LensModel::Fisheye, 2))),
    Model::new("EUCM", 6, None),
    Model::new("EQUIRECTANGULAR", 2, Some((LensModel::Equirectangular, 0))),
];

impl Model {
    const fn new(
        name: &'static str,
        parameter_count: usize,
        lens: Option<(LensModel, usize)>,
    ) -> Self {
        Self { name, parameter_count, lens }
    }

    pub(super) fn with_id(id: i32) -> Result<&'static Self> {
        let known = usize::try_from(id).ok().and_then(|index| MODELS.get(index));
        known.ok_or_else(|| unsupported(&format!("with the id {id}")))
    }

    pub(super) fn named(name: &[u8]) -> Result<&'static Self> {
        let known = MODELS.iter().find(|it| it.name.as_bytes().eq_ignore_ascii_case(name));
        known.ok_or_else(|| unsupported(&quoted(name)))
    }

    pub(super) fn check_count(&self, count: usize) -> Result<()> {
        let Self { name, parameter_count, .. } = *self;
        if count == parameter_count {
            return Ok(());
        }
        Err(Error::malformed(format!(
            "the model {name} takes {parameter_count} parameters, and there are {count}"
        )))
    }
}

impl Calibration {
    pub(super) fn camera(&self, extrinsics: DMat4) -> Result<Camera> {
        let (model, focal_count) = self.model.lens.ok_or_else(|| unsupported(self.model.name))?;
        let size = size_of(self.size[0], self.size[1])?;
        let (matrix, coefficients) = match (focal_count, self.parameters.as_slice()) {
            (1, &[focal, x, y, ref rest @ ..]) => {
                (intrinsics(DVec2::splat(focal), DVec2::new(x, y)), rest)
            }
            (2, &[across, down, x, y, ref rest @ ..]) => {
                (intrinsics(DVec2::new(across, down), DVec2::new(x, y)), rest)
            }
            (_, sides) if sides == self.size => (intrinsics(DVec2::ONE, DVec2::ZERO), &[][..]),
            _ => {
                return Err(Error::unsupported(
                    "the panorama's parameters are not the image's size",
                ));
            }
        };
        let lens = CurvedLens::new(model, coefficients).map_err(impossible)?;
        Ok(Camera::from_colmap(matrix, extrinsics, size).with_lens(lens))
    }
}

fn unsupported(model: &str) -> Error {
    Error::unsupported(format!("the camera model {model} is not supported")).with_remedy(REMEDY)
}
