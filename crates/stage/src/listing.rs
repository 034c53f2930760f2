//! Lists a scene's clusters, whenever a stage first asks for them.
//!
//! That stage has no frame at hand to record the work in. So the work is noted here, and the frame collects it.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use hither_base::Stopwatch;
use hither_geometry::Scene;

use crate::Candidate;

/// What the frame has not collected yet.
#[derive(Debug, Default)]
pub(crate) struct Listing(Mutex<Option<Listed>>);

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Listed {
    pub(crate) clusters: usize,
    /// The time that it took to build those that were lacking.
    pub(crate) clustering: Duration,
}

impl Listing {
    pub(crate) fn list<'f>(&self, scene: &'f Scene) -> Vec<Candidate<'f>> {
        let start = Stopwatch::start();
        tracing::debug_span!("prepare").in_scope(|| scene.prepare());
        let clustering = start.elapsed();

        let count = scene.shown_instances().map(|it| it.mesh().clusters().len()).sum();
        let mut candidates = Vec::with_capacity(count);
        for instance in scene.shown_instances() {
            let clusters = instance.mesh().clusters().iter();
            candidates.extend(clusters.map(|cluster| Candidate::whole(instance, cluster)));
        }

        let mut noted = self.noted();
        let noted = noted.get_or_insert_default();
        // Each branch of a pipeline makes its own list, of the same clusters.
        noted.clusters = count;
        noted.clustering += clustering;
        candidates
    }

    pub(crate) fn collect(&self) -> Option<Listed> {
        self.noted().take()
    }

    fn noted(&self) -> MutexGuard<'_, Option<Listed>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
