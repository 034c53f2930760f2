//! What is the same for every pixel of a view.

use hither_kit::simd::Level;
use hither_stage::geometry::{Projection, Scene};

use crate::parts::Sampled;
use crate::rig::Rig;
use crate::shadows::Shadows;
use crate::smoothing::SceneNormals;

pub(crate) struct Subject<'v> {
    pub(crate) scene: &'v Scene,
    pub(crate) projection: &'v Projection,
    /// The rows that are to be painted.
    pub(crate) sampled: Sampled<'v>,
    /// `None` leaves every triangle flat.
    pub(crate) normals: Option<&'v SceneNormals>,
    /// `None` leaves every surface unlit.
    pub(crate) rig: Option<&'v Rig>,
    pub(crate) shadows: Option<&'v Shadows>,
    pub(crate) background: [u8; 4],
    pub(crate) level: Level,
}
