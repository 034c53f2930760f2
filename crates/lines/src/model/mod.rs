//! All that the line stages need to know of a scene, and that no camera affects.

mod adjacency;
mod bends;
mod intersections;
mod solids;
mod surface;
mod t_junctions;

use hither_stage::geometry::Scene;
use hither_stage::geometry::threads;

pub(crate) use self::adjacency::{HalfEdge, Twins};
pub(crate) use self::bends::Bends;
pub(crate) use self::intersections::{Intersection, crossing};
pub(crate) use self::solids::Solids;
pub(crate) use self::surface::Surface;
use crate::{Error, LineStyle};

#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub(crate) revision: u64,
    pub(crate) surface: Surface,
    pub(crate) twins: Twins,
    pub(crate) bends: Bends,
    pub(crate) intersections: Vec<Intersection>,
    pub(crate) solids: Solids,
}

impl Model {
    pub(crate) fn of(scene: &Scene, style: &LineStyle) -> Result<Self, Error> {
        if !(0.0..=180.0).contains(&style.crease_degrees) {
            return Err(Error::CreaseAngle(style.crease_degrees));
        }
        let surface = Surface::of(scene)?;
        let twins = Twins::of(&surface);
        let (intersections, (bends, solids)) = threads::join(
            || style.has_intersections.then(|| intersections::find(&surface, &twins)).transpose(),
            || (Bends::of(scene, &surface, &twins, style), Solids::of(&surface, &twins)),
        );
        let intersections = intersections?.unwrap_or_default();
        Ok(Self { revision: scene.revision(), surface, twins, bends, intersections, solids })
    }
}
