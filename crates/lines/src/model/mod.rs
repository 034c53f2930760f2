//! All that the line stages need to know of a scene, and that no camera affects.

mod bends;
mod doubles;
mod frame;
mod intersections;
mod points;
mod resting;
mod shells;
mod solids;
mod surface;
mod t_junctions;

use hither_kit::base::adjacency::Twins;
use hither_kit::simd::Level;
use hither_kit::threads;
use hither_stage::geometry::Scene;

pub(crate) use self::bends::{Bend, Bends, Seam, Wing};
pub(crate) use self::intersections::{Intersection, crossing};
use self::shells::Shells;
pub(crate) use self::solids::{Solid, Solids};
pub(crate) use self::surface::{Face, Surface};
use crate::box_tree::BoxTree;
use crate::{Error, LineStyle};

#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub(crate) revision: u64,
    pub(crate) surface: Surface,
    pub(crate) twins: Twins,
    pub(crate) bends: Bends,
    pub(crate) intersections: Vec<Intersection>,
    /// How many times the search for those held a face against others.
    pub(crate) intersection_tests: usize,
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
        let mut links = Links::of(&mut surface, style);
        if doubles::cut_alike(&mut surface, &links.twins, &links.irregular) {
            // The new triangles may reach out of the boxes round the old.
            surface.runs.clear();
            links = Links::of(&mut surface, style);
        }
        let Links { twins, irregular, tree } = links;
        resting::widen_tolerances(&mut surface, level);

        let find_solids = || {
            let patches = twins.patches();
            let shells =
                finds_shells.then(|| Shells::outward(&surface, &twins, &irregular, &patches));
            (Solids::of(&surface, &twins, &patches), shells, patches)
        };
        let search = |tree| intersections::find(&surface, &twins, &irregular, &tree, level);
        let (((solids, shells, patches), bends), found) = threads::join(
            || (find_solids(), Bends::of(scene, &surface, &twins, style, level)),
            || tree.map(search).transpose(),
        );
        let found = found?;
        let shells = shells.map(|shells| match found.as_ref().filter(|it| !it.lacks_contacts) {
            Some(found) => {
                let crossings = found.intersections.iter().map(|it| it.faces);
                let pairs = crossings.chain(found.contacts.iter().copied());
                shells.proved_by_search(&surface, &twins, &patches, pairs)
            }
            None => shells.only_convex(&solids),
        });
        let found = found.unwrap_or_default();
        Ok(Self {
            revision: scene.revision(),
            surface,
            twins,
            bends,
            intersections: found.intersections,
            intersection_tests: found.tests,
            solids,
            shells,
        })
    }
}

/// What follows from the faces' corners.
struct Links {
    twins: Twins,
    /// The faces that lack one of three ordinary neighbours.
    irregular: Vec<usize>,
    /// The index in which to search for intersections.
    tree: Option<BoxTree>,
}

impl Links {
    /// It also fills in the faces' normals.
    fn of(surface: &mut Surface, style: &LineStyle) -> Self {
        let count = surface.faces.len();
        let connect = || {
            let corners = |face: usize| surface.faces[face].proper_corners();
            let twins = Twins::of(count, surface.points.len(), corners);
            let irregular = (0..count).filter(|&it| twins.ordinary_neighbours(it).is_none());
            (irregular.collect(), twins)
        };
        let index = || style.has_intersections.then(|| intersections::index(surface));
        let ((irregular, twins), (normals, tree)) =
            threads::join(connect, || (surface.find_normals(), index()));
        surface.normals = normals;
        Self { twins, irregular, tree }
    }
}
