//! The stage that finds the edges worth drawing.

mod eclipse;
mod facing;
mod select;
mod view;

use hither_kit::vector_level;
use hither_stage::{Clusters, Frame, VisibilityStage, counter};

pub(crate) use self::facing::Facing;
pub(crate) use self::view::Viewpoint;
use crate::keep::keep;
use crate::model::{Settings, Study};
use crate::{Edges, LineStyle, kind, tolerance};

/// Finds the silhouettes, borders, creases, intersections and sections of a view, clipped to the
/// image. One that lies exactly behind others may be left out, since it could add no ink. It counts
/// its [`EDGES`](counter::EDGES), and in a view for which it studies the scene, the
/// [`INSTANCES_WELDED`](counter::INSTANCES_WELDED) and [`INTERSECTION_TESTS`](counter::INTERSECTION_TESTS).
///
/// It welds the scene and studies it once, and after that [only what changes](crate#cost). It needs no cull
/// before it. Faces that an earlier stage does cull draw no edges and hide none.
#[derive(Clone, Debug, Default)]
pub struct FindEdges {
    style: LineStyle,
    drops_backs: bool,
    study: Option<Study>,
}

impl FindEdges {
    /// A stage that finds the edges of this style.
    pub fn new(style: LineStyle) -> Self {
        Self { style, ..Self::default() }
    }

    /// Whether to keep the faces that solids turn away from the eye, as it does by default. Without them
    /// the visible lines are the same and are found sooner, but hidden ones go missing. Only those faces are
    /// dropped that are proved to be hidden.
    #[must_use]
    pub fn with_backs_of_solids(self, keeps: bool) -> Self {
        Self { drops_backs: !keeps, study: None, ..self }
    }
}

impl VisibilityStage for FindEdges {
    type Input = hither_stage::kind::Clusters;
    type Output = kind::Edges;

    fn name(&self) -> &'static str {
        "find-edges"
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        clusters: Clusters<'f>,
    ) -> Result<Edges<'f>, hither_stage::Error> {
        let (scene, level) = (frame.scene(), vector_level(frame.vector_width()));
        let study = match self.study.take() {
            Some(study) if study.is_of(scene) => study,
            outdated => {
                let finds_shells = self.drops_backs;
                let settings =
                    Settings { style: self.style, finds_shells, level, budget: frame.budget() };
                let study = frame.prepare(|| Study::of(scene, outdated, &settings));
                let study = study.map_err(|cause| cause.in_stage(self.name()))?;
                frame.count(counter::INTERSECTION_TESTS, study.effort.intersection_tests);
                frame.count(counter::INSTANCES_WELDED, study.effort.instances_welded);
                study
            }
        };
        let model = &self.study.insert(study).model;

        let view = Viewpoint::new(&model.surface, frame.projection(), clusters.cuts());
        let facing = facing::of_faces(model, &view, &clusters, scene.triangle_count());
        // The backs that this stage drops must leave no outline where they were.
        let culled = if clusters.is_whole() { Facing::Back } else { Facing::Culled };
        let (mut lines, mut backings) = select::worth_drawing(model, &view, &facing, culled);
        tolerance::assign(&mut lines, backings.iter().map(|it| it.tolerance));
        if eclipse::is_likely(&facing) {
            let survivors = eclipse::survivors(&lines);
            keep(&mut lines, &survivors);
            keep(&mut backings, &survivors);
        }
        frame.count(counter::EDGES, lines.len());
        Ok(Edges { model, view, facing, lines, backings, level })
    }
}
