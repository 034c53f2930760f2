//! What all the stages of one view share.

use std::time::Duration;

use bumpalo::Bump;
use hither_base::Stopwatch;
use hither_geometry::{Camera, Projection, Scene};

use crate::listing::Listing;
use crate::{Budget, Error, Stats};

/// The widest vector instructions that stages may use, if the processor has them. It changes their
/// speed, never their results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum VectorWidth {
    /// Whatever the processor has, AVX-512 included.
    #[default]
    Widest,
    /// Up to AVX2.
    Bits256,
    /// Up to SSE4.2 or NEON.
    Bits128,
    /// Only what every processor of the target has: SSE2 on x86-64, NEON on 64-bit ARM, and plain code elsewhere.
    Scalar,
}

/// One view of a scene, with an arena for the stages' results and a record of their work.
#[derive(Debug)]
pub struct Frame<'f> {
    scene: &'f Scene,
    camera: Camera,
    projection: Projection,
    arena: &'f Bump,
    vector_width: VectorWidth,
    assumes_closed_solids: bool,
    defers_fragments: bool,
    budget: Budget,
    listing: &'f Listing,
    stats: Stats,
}

impl<'f> Frame<'f> {
    /// A frame for one view. Reset the arena between frames to reuse its memory.
    ///
    /// # Errors
    ///
    /// If the camera is impossible, or has a [curved lens](Camera::with_lens).
    pub fn new(scene: &'f Scene, camera: &Camera, arena: &'f Bump) -> Result<Self, Error> {
        Ok(Self::of(scene, camera, &camera.projection(scene)?, arena))
    }

    /// As [`new`](Self::new), also for a camera with a curved lens. Call stages with
    /// [`run_traced`](crate::VisibilityStage::run_traced), so that one which cannot follow it says so.
    ///
    /// # Errors
    ///
    /// If the camera is impossible.
    pub fn through_lens(scene: &'f Scene, camera: &Camera, arena: &'f Bump) -> Result<Self, Error> {
        Ok(Self::of(scene, camera, &camera.projection_through_lens(scene)?, arena))
    }

    fn of(scene: &'f Scene, camera: &Camera, projection: &Projection, arena: &'f Bump) -> Self {
        Self {
            scene,
            camera: *camera,
            projection: *projection,
            arena,
            vector_width: VectorWidth::default(),
            assumes_closed_solids: false,
            defers_fragments: false,
            budget: Budget::default(),
            listing: arena.alloc(Listing::default()),
            stats: Stats::default(),
        }
    }

    /// Limits the vector instructions that stages use.
    #[must_use]
    pub fn with_vector_width(self, vector_width: VectorWidth) -> Self {
        Self { vector_width, ..self }
    }

    /// Sets whether stages may [defer](crate::Pixels::deferred) translucent surfaces, rather than list
    /// their fragments.
    #[must_use]
    pub fn with_deferred_fragments(self, defers_fragments: bool) -> Self {
        Self { defers_fragments, ..self }
    }

    /// Whether [they may](Self::with_deferred_fragments).
    pub fn defers_fragments(&self) -> bool {
        self.defers_fragments
    }

    /// Runs `work` on another view of the scene, such as that from a light, in a frame and an arena
    /// of its own. Its time counts towards the stage that asks, and its counters are dropped.
    ///
    /// # Errors
    ///
    /// If the camera is impossible, or `work` fails.
    pub fn other_view<'o, T>(
        &mut self,
        camera: &Camera,
        arena: &'o Bump,
        work: impl FnOnce(&mut Frame<'o>) -> Result<T, Error>,
    ) -> Result<T, Error>
    where
        'f: 'o,
    {
        let mut other =
            Frame::through_lens(self.scene, camera, arena)?.with_vector_width(self.vector_width);
        other.assumes_closed_solids = self.assumes_closed_solids;
        other.defers_fragments = self.defers_fragments;
        other.budget = self.budget;
        let result = work(&mut other);
        self.stats.add_preparation_of(&other.into_stats());
        result
    }

    /// The scene.
    #[inline]
    pub fn scene(&self) -> &'f Scene {
        self.scene
    }

    /// The camera, as it was given.
    pub fn camera(&self) -> &Camera {
        &self.camera
    }

    /// The camera's map from the world to the image.
    #[inline]
    pub fn projection(&self) -> &Projection {
        &self.projection
    }

    /// Memory that lasts as long as the frame. It is not `Sync`: allocate on the calling thread,
    /// and hand other threads disjoint slices.
    #[inline]
    pub fn arena(&self) -> &'f Bump {
        self.arena
    }

    /// The widest vector instructions that stages may use.
    pub fn vector_width(&self) -> VectorWidth {
        self.vector_width
    }

    /// What a stage should [scale](Budget::scale) its own limits by.
    pub fn budget(&self) -> Budget {
        self.budget
    }

    pub(crate) fn set_budget(&mut self, budget: Budget) {
        self.budget = budget;
    }

    /// Records that faces were dropped because others hide them, such as the rest of their solid.
    pub fn assume_closed_solids(&mut self) {
        self.assumes_closed_solids = true;
    }

    /// Whether a stage has [said so](Self::assume_closed_solids). If so, cutting a solid open would
    /// now give a wrong picture.
    pub fn assumes_closed_solids(&self) -> bool {
        self.assumes_closed_solids
    }

    /// Adds to a [named counter](crate::counter).
    pub fn count(&mut self, counter: &'static str, amount: usize) {
        self.collect_listing();
        self.stats.count(counter, amount as u64);
    }

    /// Does work that no camera affects, such as building a tree. Its time counts as
    /// [preparation](Stats::preparation), and not towards the stage or the view.
    pub fn prepare<T>(&mut self, work: impl FnOnce() -> T) -> T {
        let _span = tracing::debug_span!("prepare").entered();
        self.collect_listing();
        let start = Stopwatch::start();
        let result = work();
        let clustering = self.collect_listing();
        self.stats.add_preparation(start.elapsed().saturating_sub(clustering));
        result
    }

    /// What the stages have recorded so far.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }

    /// Ends the frame. Results that borrow from the arena or a stage stay valid.
    pub fn into_stats(mut self) -> Stats {
        self.collect_listing();
        self.stats
    }

    /// Does a stage's work inside a `tracing` span, and records its time under this name.
    pub fn trace<T>(&mut self, name: &'static str, work: impl FnOnce(&mut Self) -> T) -> T {
        let (mut work, mut result) = (Some(work), None);
        self.trace_erased(name, &mut |frame| result = work.take().map(|work| work(frame)));
        result.unwrap_or_else(|| unreachable!("the work is called once"))
    }

    /// It is compiled once, and not for each stage.
    fn trace_erased(&mut self, name: &'static str, work: &mut dyn FnMut(&mut Self)) {
        let _span = tracing::info_span!("stage", name).entered();
        self.collect_listing();
        let prepared_before = self.stats.preparation();
        let start = Stopwatch::start();
        work(self);
        self.collect_listing();
        let preparing = self.stats.preparation().saturating_sub(prepared_before);
        self.stats.add_stage(name, start.elapsed().saturating_sub(preparing));
    }

    pub(crate) fn listing(&self) -> &'f Listing {
        self.listing
    }

    /// Records the work of any list of clusters that was made since the last call, and returns its time.
    pub(crate) fn collect_listing(&mut self) -> Duration {
        let Some(listed) = self.listing.collect() else { return Duration::ZERO };
        self.stats.add_listing(listed);
        listed.clustering
    }
}
