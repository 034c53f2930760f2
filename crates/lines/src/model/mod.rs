//! All that the line stages need to know of a scene, and that no camera affects.

mod bends;
mod bundle;
mod intersections;
mod solids;
mod surface;
mod t_junctions;

use fearless_simd::Level;
use hither_stage::geometry::adjacency::Twins;
use hither_stage::geometry::{Scene, Shells, Triangle, threads};

pub(crate) use self::bends::{Bend, Bends, Seam, Wing};
pub(crate) use self::intersections::{Intersection, crossing};
pub(crate) use self::solids::{Solid, Solids};
pub(crate) use self::surface::{Face, Surface};
use crate::{Error, LineStyle};

#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub(crate) revision: u64,
    pub(crate) surface: Surface,
    pub(crate) twins: Twins,
    pub(crate) bends: Bends,
    pub(crate) intersections: Vec<Intersection>,
    pub(crate) solids: Solids,
    /// Only if the backs of solids are to be dropped.
    pub(crate) shells: Option<Shells>,
}

impl Model {
    pub(crate) fn of(
        scene: &Scene,
        style: &LineStyle,
        finds_shells: bool,
        level: Level,
    ) -> Result<Self, Error> {
        if !(0.0..=180.0).contains(&style.crease_degrees) {
            return Err(Error::CreaseAngle(style.crease_degrees));
        }
        let mut surface = Surface::of(scene)?;
        let corners = |face: usize| surface.faces[face].proper_corners();
        let (twins, (normals, tree)) = threads::join(
            || Twins::of(surface.faces.len(), surface.points.len(), corners),
            || {
                (
                    surface.find_normals(),
                    style.has_intersections.then(|| intersections::index(&surface)),
                )
            },
        );
        surface.normals = normals;
        let find_solids = || {
            let (patches, corners) =
                (twins.patches(), |face: usize| surface.faces[face].proper_corners());
            let shells =
                || Shells::of(&twins, &patches, corners, |it| Triangle(surface.corners(it)));
            (Solids::of(&surface, &twins, &patches), finds_shells.then(shells))
        };
        let (((solids, shells), bends), intersections) = threads::join(
            || (find_solids(), Bends::of(scene, &surface, &twins, style, level)),
            || tree.map(|tree| intersections::find(&surface, &twins, &tree, level)).transpose(),
        );
        let (revision, intersections) = (scene.revision(), intersections?.unwrap_or_default());
        Ok(Self { revision, surface, twins, bends, intersections, solids, shells })
    }
}
