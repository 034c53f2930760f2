//! Two drawings of one view as one.

use hither_stage::{BoxedStage, Clusters, Drawing, Error, Frame, VisibilityStage, kind};

pub(crate) struct Overlay {
    pub(crate) strokes: BoxedStage<kind::Clusters, kind::Drawing>,
    pub(crate) faces: BoxedStage<kind::Clusters, kind::Drawing>,
}

impl VisibilityStage for Overlay {
    type Input = kind::Clusters;
    type Output = kind::Drawing;

    fn name(&self) -> &'static str {
        self.strokes.name()
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        clusters: Clusters<'f>,
    ) -> Result<Drawing<'f>, Error> {
        let copy = clusters.copied(frame);
        let drawing = self.strokes.run_traced(frame, copy)?;
        Ok(drawing.with_faces(self.faces.run_traced(frame, clusters)?.faces()))
    }

    fn run_traced<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        clusters: Clusters<'f>,
    ) -> Result<Drawing<'f>, Error> {
        self.run(frame, clusters)
    }
}
