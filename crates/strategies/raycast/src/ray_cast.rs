//! The stage.

use hither_raster::SeeThrough;
use hither_stage::{Clusters, Error, Frame, Pixels, VisibilityStage, kind};

use crate::allowance::DEFAULT_BUDGET;
use crate::lens::ThroughLens;
use crate::packet::Packets;

pub(crate) const NAME: &str = "raycast";

/// Casts a ray through each pixel's centre, on all of rayon's threads. It keeps its hierarchy until
/// the scene changes, and then rebuilds only what it must.
///
/// Surfaces that have holes or are translucent take [a slower path](SeeThrough). It also follows a
/// [curved lens](hither_stage::geometry::Camera::with_lens), under which it always lists its fragments.
#[derive(Debug)]
pub struct RayCast {
    packets: SeeThrough<Packets>,
    through_lens: ThroughLens,
}

impl Default for RayCast {
    fn default() -> Self {
        Self::within(DEFAULT_BUDGET)
    }
}

impl RayCast {
    /// Sets how many tests of a ray against a triangle a view may take, for each of its pixels and
    /// each of its triangles. A view that needs more is an error. Entering a box counts as eight.
    /// The default is 4,096.
    #[must_use]
    pub fn with_step_budget(self, budget: usize) -> Self {
        Self::within(budget)
    }

    fn within(budget: usize) -> Self {
        Self {
            packets: SeeThrough::new(Packets::new(budget)),
            through_lens: ThroughLens::new(budget),
        }
    }
}

impl VisibilityStage for RayCast {
    type Input = kind::Clusters;
    type Output = kind::Pixels;

    fn name(&self) -> &'static str {
        NAME
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        clusters: Clusters<'f>,
    ) -> Result<Pixels<'f>, Error> {
        if frame.projection().is_curved() {
            self.through_lens.run_traced(frame, clusters)
        } else {
            self.packets.run(frame, clusters)
        }
    }

    fn run_traced<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        clusters: Clusters<'f>,
    ) -> Result<Pixels<'f>, Error> {
        self.run(frame, clusters)
    }

    fn sees_through(&self) -> bool {
        true
    }

    fn follows_lenses(&self) -> bool {
        true
    }
}
