//! Runs stages on a scene, view after view.

use std::fmt;

use hither_geometry::{Camera, Instance, Scene};
use hither_raster::TieBreaker;
#[cfg(feature = "shade")]
use hither_shade::{Multisample, Samples, Shade};
use hither_stage::bumpalo::Bump;
use hither_stage::{
    BoxedStage, Clusters, Data, Error, Frame, Kind, PixelBuffer, Stats, Takes, VectorWidth,
    VisibilityStage, kind,
};

use crate::overlay::Overlay;
use crate::{Options, Strategies, StrategyError};

/// Stages that lead from a whole scene to a result of the kind `Output`, and the memory that they
/// work in. Keep it for further views: they reuse its buffers.
pub struct Pipeline<Output: Kind = kind::Pixels> {
    stages: BoxedStage<kind::Clusters, Output>,
    arena: Bump,
    vector_width: VectorWidth,
    defers_fragments: bool,
}

impl Pipeline {
    /// The ready-made pipeline of a [built-in](Strategies::built_in) strategy, with the default
    /// [`Options`].
    ///
    /// # Errors
    ///
    /// If no strategy has that name; the message lists those that exist.
    pub fn named(name: &str) -> Result<Self, StrategyError> {
        Strategies::built_in().get(name)?.pipeline(&Options::default())
    }

    /// The pipeline that draws the triangles in the order of their numbers, for the depth formats and tests
    /// whose result depends on it. Those can show any face, so [`Auto`](hither_cull::CullMode::Auto) drops none.
    #[cfg(feature = "zbuffer")]
    pub fn in_order(zbuffer: hither_zbuffer::InOrderZBuffer, options: &Options) -> Self {
        use hither_clip::ClipAndProject;
        use hither_cull::{CullMode, FaceCull, FrustumCull};
        use hither_raster::GUARD_BAND;

        let mode =
            Some(options.cull_mode()).filter(|&it| it != CullMode::Auto).unwrap_or(CullMode::None);
        let culls = FrustumCull::default().then(FaceCull::new(mode));
        let project = ClipAndProject::default().with_guard_band(GUARD_BAND);
        options.budgeted(Self::new(culls.then(project).then(zbuffer)))
    }

    /// The pipeline that makes a picture with so many samples in each pixel.
    #[cfg(feature = "shade")]
    pub fn shaded(self, shade: Shade, samples: Samples) -> Pipeline<kind::Image> {
        self.wrapped(|stages| Multisample::new(stages, shade, samples))
    }

    /// Draws only some instances, and [merges](PixelBuffer::merge) them into what has been drawn before.
    ///
    /// The scene may have grown since. Give the camera its near and far planes then, or they are fitted
    /// anew.
    ///
    /// # Errors
    ///
    /// As [`run`](Self::run), or if the buffer holds an image of another size.
    pub fn draw_into(
        &mut self,
        buffer: &mut PixelBuffer,
        scene: &Scene,
        camera: &Camera,
        mut is_drawn: impl FnMut(&Instance) -> bool,
    ) -> Result<(), Error> {
        // Finished pixels do not say how steep they are, so this leaves room for the steepest.
        const DOUBT: f32 = 1.0 / 128.0;
        // A buffer keeps only fragments that are listed.
        let defers_fragments = false;
        let (pixels, _) = self.run_on(scene, camera, defers_fragments, |frame| {
            let mut clusters = Clusters::on_demand(frame);
            clusters.retain_by_instance(&mut is_drawn, |&keep, _| keep);
            clusters
        })?;
        let mut tie_breaker = TieBreaker::new(scene, &camera.projection_through_lens(scene)?);
        buffer.merge_by(&pixels, |new, old| tie_breaker.hides(new, old, DOUBT * new.0.abs()))
    }
}

impl Pipeline<kind::Drawing> {
    /// The pipeline that draws this one's strokes over the other's faces.
    #[must_use]
    pub fn over(self, faces: Self) -> Self {
        Self { stages: Overlay { strokes: self.stages, faces: faces.stages }.boxed(), ..self }
    }
}

impl<Output: Kind> Pipeline<Output> {
    /// A pipeline of exactly these stages, joined with [`then`](VisibilityStage::then).
    pub fn new(stages: impl Takes<kind::Clusters, Output = Output> + 'static) -> Self {
        Self {
            stages: stages.boxed(),
            arena: Bump::new(),
            vector_width: VectorWidth::default(),
            defers_fragments: false,
        }
    }

    /// Limits the vector instructions that the stages use. That never changes a result.
    #[must_use]
    pub fn with_vector_width(self, vector_width: VectorWidth) -> Self {
        Self { vector_width, ..self }
    }

    /// Sets whether translucent surfaces are [deferred](hither_stage::Pixels::deferred), so that memory does
    /// not grow with layers times pixels. Depths and ids are the same, and so are pictures and their shadows,
    /// whose fragments are then worked out pixel by pixel; only where glass would make a light's shadow maps
    /// together larger than the largest single one are they coarser.
    ///
    /// The result lists no [fragments](hither_stage::Pixels::fragments), so leave it off to read them, to
    /// count what is [visible](hither_stage::Scan::visible), or for a stage of your own that copies pixels.
    #[must_use]
    pub fn with_deferred_fragments(self, defers_fragments: bool) -> Self {
        Self { defers_fragments, ..self }
    }

    /// Adds a stage at the start, such as one that cuts the scene open.
    #[must_use]
    pub fn preceded_by(
        self,
        first: impl VisibilityStage<Input = kind::Clusters, Output = kind::Clusters> + 'static,
    ) -> Self {
        Self { stages: first.then(self.stages).boxed(), ..self }
    }

    /// Adds a stage at the end.
    pub fn then<Next>(self, next: Next) -> Pipeline<Next::Output>
    where
        Next: Takes<Output> + 'static,
    {
        self.wrapped(|stages| stages.then(next))
    }

    /// All its stages as one, such as for [`Shade::with_shadows`].
    pub fn into_stage(self) -> BoxedStage<kind::Clusters, Output> {
        self.stages
    }

    pub(crate) fn wrapped<Whole>(
        self,
        wrap: impl FnOnce(BoxedStage<kind::Clusters, Output>) -> Whole,
    ) -> Pipeline<Whole::Output>
    where
        Whole: VisibilityStage<Input = kind::Clusters> + 'static,
    {
        let Self { stages, arena, vector_width, defers_fragments } = self;
        Pipeline { stages: wrap(stages).boxed(), arena, vector_width, defers_fragments }
    }

    /// Computes one view. The result borrows the pipeline's memory until the next, unless you keep it
    /// in a [`PixelBuffer`], an [`ImageBuffer`](hither_stage::ImageBuffer) or a
    /// [`DrawingBuffer`](hither_stage::DrawingBuffer).
    ///
    /// The stages work on the current [rayon](https://docs.rs/rayon) thread pool; call this within
    /// `ThreadPool::install` to choose another.
    ///
    /// # Errors
    ///
    /// If the camera is impossible, or a stage fails.
    pub fn run<'f>(
        &'f mut self,
        scene: &'f Scene,
        camera: &Camera,
    ) -> Result<Data<'f, Output>, Error> {
        self.run_measured(scene, camera).map(|(result, _)| result)
    }

    /// As [`run`](Self::run), and also gives the stages' times and counters.
    ///
    /// # Errors
    ///
    /// As [`run`](Self::run).
    pub fn run_measured<'f>(
        &'f mut self,
        scene: &'f Scene,
        camera: &Camera,
    ) -> Result<(Data<'f, Output>, Stats), Error> {
        self.run_on(scene, camera, self.defers_fragments, Clusters::on_demand)
    }

    fn run_on<'f>(
        &'f mut self,
        scene: &'f Scene,
        camera: &Camera,
        defers_fragments: bool,
        start: impl FnOnce(&Frame<'f>) -> Clusters<'f>,
    ) -> Result<(Data<'f, Output>, Stats), Error> {
        self.arena.reset();
        let mut frame = Frame::through_lens(scene, camera, &self.arena)?
            .with_vector_width(self.vector_width)
            .with_deferred_fragments(defers_fragments);
        let clusters = start(&frame);
        let result = self.stages.run_traced(&mut frame, clusters)?;
        Ok((result, frame.into_stats()))
    }
}

impl<Output: Kind> fmt::Debug for Pipeline<Output> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .debug_struct("Pipeline")
            .field("last", &self.stages.name())
            .finish_non_exhaustive()
    }
}
