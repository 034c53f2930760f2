//! The stage that finds the edges worth drawing.

mod eclipse;
mod facing;
mod select;
mod view;

use hither_kit::vector_level;
use hither_stage::{Clusters, Frame, VisibilityStage, counter};

pub(crate) use self::facing::Facing;
pub(crate) use self::view::View;
use crate::keep::keep;
use crate::model::Model;
use crate::{Edges, LineStyle, kind, tolerance};

/// Finds the silhouettes, borders, creases, intersections and sections of a view, clipped to the
/// image. One that lies exactly behind others may be left out, since it could add no ink. It counts
/// its `"edges"`, and in a view for which it studies the scene, its `"intersection tests"`.
///
/// It welds the scene and studies it once, and again only when the scene changes. It needs no cull
/// before it. Faces that an earlier stage does cull draw no edges and hide none.
#[derive(Clone, Debug, Default)]
pub struct FindEdges {
    style: LineStyle,
    drops_backs: bool,
    model: Option<Model>,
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
        Self { drops_backs: !keeps, model: None, ..self }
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
        let known = self.model.take().filter(|it| it.revision == scene.revision());
        let is_new = known.is_none();
        let study = || Model::of(scene, &self.style, self.drops_backs, level);
        let model = known.map_or_else(|| frame.prepare(study), Ok);
        let model = model.map_err(|cause| hither_stage::Error::in_stage(self.name(), cause))?;
        let model = &*self.model.insert(model);
        if is_new {
            frame.count(counter::INTERSECTION_TESTS, model.intersection_tests);
        }

        let view = View::new(&model.surface, frame.projection(), clusters.cuts());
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
