//! What all the stages of one view share.

use std::time::{Duration, Instant};

use bumpalo::Bump;
use hither_geometry::{Camera, Projection, Scene};

use crate::{Error, Stats};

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
    /// Portable code only.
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
    stats: Stats,
}

impl<'f> Frame<'f> {
    /// A frame for one view. Reset the arena between frames to reuse its memory.
    ///
    /// # Errors
    ///
    /// If the camera is impossible.
    pub fn new(scene: &'f Scene, camera: &Camera, arena: &'f Bump) -> Result<Self, Error> {
        Ok(Self {
            scene,
            camera: *camera,
            projection: camera.projection(scene)?,
            arena,
            vector_width: VectorWidth::default(),
            assumes_closed_solids: false,
            defers_fragments: false,
            stats: Stats::default(),
        })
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

    /// Has `work` compute another view of the scene, such as that from a light, in a frame and an arena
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
        let mut other = Frame::new(self.scene, camera, arena)?.with_vector_width(self.vector_width);
        other.assumes_closed_solids = self.assumes_closed_solids;
        other.defers_fragments = self.defers_fragments;
        let result = work(&mut other);
        self.stats.add_preparation(other.stats.preparation());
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

    /// Makes `buffer` hold one value for each pixel. If its length had to change,
    /// every value is now the default.
    ///
    /// # Errors
    ///
    /// If the system refuses the memory, where `Vec::resize` would abort the process.
    #[doc(hidden)]
    pub fn fit_to_image<T: Clone + Default>(&self, buffer: &mut Vec<T>) -> Result<(), Error> {
        let size = self.projection.size();
        let length = (size.0 as usize).saturating_mul(size.1 as usize);
        if buffer.len() == length {
            return Ok(());
        }
        *buffer = Vec::new();
        // Asking first and then allocating anew keeps what `vec!` does for zeros: it takes fresh
        // pages from the system, which cost nothing until they are written.
        Vec::<T>::new().try_reserve_exact(length).map_err(|_| Error::OutOfMemory { size })?;
        *buffer = vec![T::default(); length];
        Ok(())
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

    /// Adds to a named counter.
    pub fn count(&mut self, counter: &'static str, amount: usize) {
        self.stats.count(counter, amount as u64);
    }

    /// Does work that no camera affects, such as building a tree. Its time counts as
    /// [preparation](Stats::preparation), and not towards the stage or the view.
    pub fn prepare<T>(&mut self, work: impl FnOnce() -> T) -> T {
        let _span = tracing::debug_span!("prepare").entered();
        let start = Stopwatch::start();
        let result = work();
        self.stats.add_preparation(start.elapsed());
        result
    }

    /// What the stages have recorded so far.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }

    /// Ends the frame. Results that borrow from the arena or a stage stay valid.
    pub fn into_stats(self) -> Stats {
        self.stats
    }

    /// Does a stage's work inside a `tracing` span, and records its time under this name.
    pub fn trace<T>(&mut self, name: &'static str, work: impl FnOnce(&mut Self) -> T) -> T {
        let _span = tracing::info_span!("stage", name).entered();
        let (start, prepared_before) = (Stopwatch::start(), self.stats.preparation());
        let result = work(self);
        let preparing = self.stats.preparation().saturating_sub(prepared_before);
        self.stats.add_stage(name, start.elapsed().saturating_sub(preparing));
        result
    }
}

/// In a browser there is no clock to ask, and `Instant` would panic. Times are then zero.
struct Stopwatch(Option<Instant>);

impl Stopwatch {
    fn start() -> Self {
        Self((!cfg!(all(target_family = "wasm", target_os = "unknown"))).then(Instant::now))
    }

    fn elapsed(&self) -> Duration {
        self.0.map_or(Duration::ZERO, |start| start.elapsed())
    }
}
