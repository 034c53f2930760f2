//! Keeps a model up to date while a few instances move, appear or vanish.
//!
//! 1. The faces of those instances are retired, and so are those of any that they had [bonds](super::bonds) with.
//! 2. These instances get a small model of their own, which is added at the end of the large one.
//! 3. The new faces are held against their [neighbours](super::neighbours). If they would be welded to any, those
//!    join them, and it all starts again. Otherwise only the intersections are left to add.
//!
//! Retired faces keep their places, since closing the gaps would renumber everything and spoil the order that the
//! index depends on. Where this would not be much quicker than a new model, or too many have been retired, a new
//! model is made.

use hither_kit::base::adjacency::Twins;
use hither_stage::geometry::glam::DAffine3;
use hither_stage::geometry::{Instance, Scene};

use super::bonds::{Bonds, NOBODY};
use super::meshes::Keep;
use super::neighbours::Neighbours;
use super::surface::triangle_count;
use super::{Model, Settings, Start, intersections};
use crate::Error;

/// A revision may study one in this many of the scene's triangles, over all its rounds.
const LARGEST_SHARE: usize = 3;

/// It may test this many pairs of faces for each face of the model. The search in a new one is better at many.
const MOST_PAIRS: usize = 2;

/// An instance may move this far from the model's origin, in units of about the size that the scene had.
const FARTHEST: f64 = 4.0;

/// A model, and the state of the scene that it is of.
#[derive(Clone, Debug)]
pub(crate) struct Study {
    pub(crate) model: Model,
    /// What it took to come to this state.
    pub(crate) effort: Effort,
    /// Of the geometry and of the poses.
    revisions: [u64; 2],
    /// For each instance, unless it is hidden.
    poses: Vec<Option<DAffine3>>,
    /// They are found when the first instance moves.
    bonds: Option<Bonds>,
    /// Where each addition to the model starts.
    additions: Vec<Start>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Effort {
    pub(crate) instances_welded: usize,
    pub(crate) intersection_tests: usize,
}

impl Study {
    /// The study of a scene, from that of its last state if there is one.
    pub(crate) fn of(
        scene: &Scene,
        known: Option<Self>,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let keep = if known.is_some() { Keep::WithMeshes } else { Keep::Nothing };
        let known = known.filter(|it| it.revisions[0] == scene.geometry_revision());
        if let Some(revised) = known.and_then(|it| it.revised(scene, settings)) {
            return Ok(revised);
        }
        let shown: Vec<_> = scene.shown_instances().collect();
        let model = Model::of(scene, &shown, None, settings, keep)?;
        Ok(Self {
            effort: Effort {
                instances_welded: shown.len(),
                intersection_tests: model.intersection_tests,
            },
            model,
            revisions: revisions_of(scene),
            poses: scene.instances().iter().map(pose_of).collect(),
            bonds: None,
            additions: Vec::new(),
        })
    }

    pub(crate) fn is_of(&self, scene: &Scene) -> bool {
        self.revisions == revisions_of(scene)
    }

    /// `None` if a new model is called for. That also reports any error.
    fn revised(mut self, scene: &Scene, settings: &Settings) -> Option<Self> {
        let poses: Vec<_> = scene.instances().iter().map(pose_of).collect();
        let mut is_stale: Vec<_> =
            poses.iter().zip(&self.poses).map(|(now, then)| now != then).collect();
        let stale_ones = |is_stale: &[bool]| -> Vec<&Instance> {
            scene.shown_instances().filter(|it| is_stale[it.index()]).collect()
        };
        let live_faces = self.model.surface.faces.len() - self.model.retired.len();
        let mut triangles_left = live_faces / LARGEST_SHARE;
        if triangle_count(&stale_ones(&is_stale)) > triangles_left {
            return None;
        }

        let mut bonds = self.bonds.take().unwrap_or_else(|| Bonds::of(scene, &self.model));
        self.effort = Effort::default();
        loop {
            bonds.release(&mut is_stale);
            let instances = stale_ones(&is_stale);
            triangles_left = triangles_left.checked_sub(triangle_count(&instances))?;
            let start = self.retire(&mut bonds, &is_stale);
            self.add(start, scene, &instances, &mut bonds, settings)?;

            let neighbours = Neighbours::find(&self.model, &bonds, start, MOST_PAIRS * live_faces)?;
            let bonded = neighbours.bonded(settings.level);
            if bonded.is_empty() {
                if settings.style.has_intersections {
                    self.effort.intersection_tests += neighbours.pair_count();
                    let found = neighbours.intersections();
                    self.model.intersections.extend(found);
                }
                break;
            }
            for instance in bonded {
                is_stale[instance] = true;
            }
        }
        let is_lean = LARGEST_SHARE * self.model.retired.len() <= self.model.surface.faces.len()
            && self.model.intersections.len() <= intersections::most_intersections(settings);
        is_lean.then(|| Self { revisions: revisions_of(scene), poses, bonds: Some(bonds), ..self })
    }

    /// Retires the faces of the stale instances, and returns where new ones can go. That is in place of the latest
    /// additions if nothing is left of those, so a part that keeps moving does not make the model grow.
    fn retire(&mut self, bonds: &mut Bonds, is_stale: &[bool]) -> Start {
        for (face, owner) in (0..).zip(&mut bonds.owners) {
            if *owner != NOBODY && is_stale[*owner as usize] {
                *owner = NOBODY;
                self.model.retired.push(face);
            }
        }
        let live_end =
            bonds.owners.iter().rposition(|&owner| owner != NOBODY).map_or(0, |last| last + 1);
        let first_spent = self.additions.partition_point(|start| start.face < live_end);
        let start = self.additions.get(first_spent).copied().unwrap_or_else(|| self.model.end());
        self.additions.truncate(first_spent);
        start
    }

    fn add(
        &mut self,
        start: Start,
        scene: &Scene,
        instances: &[&Instance],
        bonds: &mut Bonds,
        settings: &Settings,
    ) -> Option<()> {
        let added =
            Model::of(scene, instances, Some(&self.model), settings, Keep::WithMeshes).ok()?;
        let is_near =
            added.surface.points.iter().all(|point| point.abs().max_element() <= FARTHEST);
        if !is_near || start.face + added.surface.faces.len() > Twins::MAX_FACES {
            return None;
        }
        self.model.append_at(&start, &added);
        bonds.append_at(&start, scene, &added);
        self.additions.push(start);
        self.effort.instances_welded += instances.len();
        self.effort.intersection_tests += added.intersection_tests;
        Some(())
    }
}

fn revisions_of(scene: &Scene) -> [u64; 2] {
    [scene.geometry_revision(), scene.pose_revision()]
}

fn pose_of(instance: &Instance) -> Option<DAffine3> {
    instance.is_shown().then(|| *instance.transform())
}
