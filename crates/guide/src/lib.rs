#![doc = include_str!("../README.md")]

mod face_by_face;
mod nearest;

use hither::clip::ClipAndProject;
use hither::lines::{FindEdges, Join};
use hither::raster::GUARD_BAND;
use hither::{Strategies, Strategy, VisibilityStage};

pub use crate::face_by_face::FaceByFace;
pub use crate::nearest::Nearest;

/// Hither's strategies, and the two of this guide.
pub fn strategies() -> Strategies {
    let nearest = Strategy::new("nearest", "A z-buffer by bands of rows", |_| {
        ClipAndProject::default().with_guard_band(GUARD_BAND).then(Nearest::default())
    });
    let face_by_face = Strategy::new("face-by-face", "Each edge against each face", |options| {
        let style = options.line_style();
        FindEdges::new(style).then(FaceByFace).then(Join::new(style))
    });
    Strategies::built_in().with(nearest).with(face_by_face)
}
