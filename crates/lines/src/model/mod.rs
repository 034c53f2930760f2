//! All that the line stages need to know of a scene, and that no camera affects.

mod bends;
mod bonds;
mod doubles;
mod frame;
mod intersections;
mod meshes;
mod neighbours;
mod points;
mod resting;
mod revision;
mod shells;
mod solids;
mod surface;
mod t_junctions;
mod wing;

use hither_kit::base::adjacency::Twins;
use hither_kit::simd::Level;
use hither_kit::threads;
use hither_stage::Budget;
use hither_stage::geometry::{Instance, Scene};

pub(crate) use self::bends::{Bend, Bends, Seam};
pub(crate) use self::intersections::{Intersection, crossing};
use self::meshes::Keep;
pub(crate) use self::revision::Study;
use self::shells::Shells;
pub(crate) use self::solids::{Solid, Solids};
pub(crate) use self::surface::{Face, Surface};
pub(crate) use self::wing::Wing;
use crate::box_tree::{BoxTree, order};
use crate::{Error, LineStyle};

#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub(crate) surface: Surface,
    pub(crate) twins: Twins,
    pub(crate) bends: Bends,
    pub(crate) intersections: Vec<Intersection>,
    /// How many times the search for those held a face against others.
    intersection_tests: usize,
    pub(crate) solids: Solids,
    /// Only if the backs of solids are to be dropped.
    pub(crate) shells: Option<Shells>,
    /// The faces that no longer count, since their instances have been [studied again](revision).
    pub(crate) retired: Vec<u32>,
    /// The step above which a face is coarse.
    fine_step: f64,
    /// Each point that [rests](resting) on a coarse face, and that face.
    resting: Vec<[u32; 2]>,
}

/// All but the scene that a model depends on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub(crate) style: LineStyle,
    pub(crate) finds_shells: bool,
    pub(crate) level: Level,
    pub(crate) budget: Budget,
}

/// A place in each of a model's lists, from which on they hold what was added later.
#[derive(Clone, Copy, Debug, Default)]
struct Start {
    point: usize,
    /// The first of a run.
    face: usize,
    seam: usize,
    intersection: usize,
    solid: usize,
    shell: usize,
}

impl Model {
    /// The model of some of a scene's instances, in the coordinates of the `whole` that they are to join, if any.
    fn of(
        scene: &Scene,
        instances: &[&Instance],
        whole: Option<&Self>,
        settings: &Settings,
        keep: Keep,
    ) -> Result<Self, Error> {
        let Settings { ref style, finds_shells, level, .. } = *settings;
        if !(0.0..=180.0).contains(&style.crease_degrees) {
            return Err(Error::CreaseAngle(style.crease_degrees));
        }
        let mut surface = Surface::of(instances, whole.map(|it| &it.surface), keep)?;
        let mut links = Links::of(&mut surface, style);
        if doubles::cut_alike(&mut surface, &links.twins, &links.irregular) {
            // The new triangles may reach out of the boxes round the old.
            surface.runs.clear();
            links = Links::of(&mut surface, style);
        }
        let Links { twins, irregular, tree } = links;
        let fine_step = whole.map_or_else(|| resting::fine_step(&surface), |it| it.fine_step);
        let resting = resting::widen_tolerances(&mut surface, fine_step, level);

        let find_solids = || {
            let patches = twins.patches();
            let shells =
                finds_shells.then(|| Shells::outward(&surface, &twins, &irregular, &patches));
            (Solids::of(&surface, &twins, &patches), shells, patches)
        };
        let search = |tree| intersections::find(&surface, &twins, &irregular, &tree, settings);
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
            surface,
            twins,
            bends,
            intersections: found.intersections,
            intersection_tests: found.tests,
            solids,
            shells,
            retired: Vec::new(),
            fine_step,
            resting,
        })
    }

    /// Where more can be added.
    fn end(&self) -> Start {
        Start {
            point: self.surface.points.len(),
            face: self.surface.faces.len().next_multiple_of(order::RUN),
            seam: self.bends.seams.len(),
            intersection: self.intersections.len(),
            solid: self.solids.all.len(),
            shell: self.shells.as_ref().map_or(0, |it| it.bounds.len()),
        }
    }

    /// Puts a model that was made to join this one in place of all from `start` on.
    fn append_at(&mut self, start: &Start, other: &Self) {
        self.retired.retain(|&face| (face as usize) < start.face);
        self.retired.extend(self.surface.faces.len() as u32..start.face as u32);
        self.surface.append_at(start, &other.surface);
        self.twins.append_at(start.face, &other.twins);
        self.bends.append_at(start, &other.bends);
        self.intersections.truncate(start.intersection);
        self.intersections.extend(other.intersections.iter().map(|intersection| Intersection {
            faces: intersection.faces.map(|face| start.face as u32 + face),
            ..*intersection
        }));
        self.solids.append_at(start, &other.solids);
        if let Some((own, others)) = self.shells.as_mut().zip(other.shells.as_ref()) {
            own.append_at(start, others);
        }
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
