//! The stage that finds the edges worth drawing.

mod eclipse;
mod facing;
mod select;
mod view;

use hither_raster::level_for;
use hither_stage::{Clusters, Frame, VisibilityStage};

pub(crate) use self::facing::Facing;
pub(crate) use self::view::View;
use crate::keep::keep;
use crate::model::Model;
use crate::{Edges, LineStyle, kind};

/// Finds the silhouettes, borders, creases, intersections and sections of a view, clipped to the
/// image. One that lies exactly behind others may be left out, since it could add no ink. It counts
/// its `"edges"`.
///
/// It welds the scene and studies it once, and again only when the scene changes. Faces that an
/// earlier stage has culled draw no edges and hide none, so put no automatic face cull before it if
/// the hidden lines are wanted.
#[derive(Clone, Debug, Default)]
pub struct FindEdges {
    style: LineStyle,
    model: Option<Model>,
}

impl FindEdges {
    /// A stage that finds the edges of this style.
    pub fn new(style: LineStyle) -> Self {
        Self { style, model: None }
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
        let (scene, level) = (frame.scene(), level_for(frame.vector_width()));
        let known = self.model.take().filter(|it| it.revision == scene.revision());
        let model =
            known.map_or_else(|| frame.prepare(|| Model::of(scene, &self.style, level)), Ok);
        let model = model.map_err(|cause| hither_stage::Error::in_stage(self.name(), cause))?;
        let model = &*self.model.insert(model);

        let view = View::new(&model.surface, frame.projection(), clusters.cuts());
        let facing = facing::of_faces(&model.surface, &view, &clusters, scene.triangle_count());
        let (mut lines, mut is_on_front) = select::worth_drawing(model, &view, &facing);
        if eclipse::is_likely(&facing) {
            let survivors = eclipse::survivors(&lines);
            keep(&mut lines, &survivors);
            keep(&mut is_on_front, &survivors);
        }
        frame.count("edges", lines.len());
        Ok(Edges { model, view, facing, lines, is_on_front, level })
    }
}
