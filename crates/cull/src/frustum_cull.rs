//! The stage that drops what lies outside the view.

use hither_stage::geometry::Instance;
use hither_stage::{Clusters, Error, Frame, VisibilityStage, counter, kind};

use crate::{Containment, Frustum};

/// The shape that stands in for the triangles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BoundingVolume {
    /// A box along the mesh's own axes, which fits walls and machined parts closely.
    #[default]
    Box,
    /// A sphere, which is quicker to test.
    Sphere,
}

/// Drops the clusters that lie outside the view. It tests each instance as a whole, and its
/// clusters only if it crosses the boundary. A curved lens has no frustum, so under one it drops nothing.
#[derive(Clone, Copy, Debug, Default)]
pub struct FrustumCull {
    volume: BoundingVolume,
}

impl FrustumCull {
    /// Culls by this kind of bounds.
    pub fn new(volume: BoundingVolume) -> Self {
        Self { volume }
    }
}

impl VisibilityStage for FrustumCull {
    type Input = kind::Clusters;
    type Output = kind::Clusters;

    fn name(&self) -> &'static str {
        "frustum-cull"
    }

    fn follows_lenses(&self) -> bool {
        true
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        mut clusters: Clusters<'f>,
    ) -> Result<Clusters<'f>, Error> {
        if frame.projection().is_curved() {
            return Ok(clusters);
        }
        let test_instance = |instance: &Instance| {
            let frustum = Frustum::in_space_of(frame.projection(), instance.transform());
            let bounds = instance.mesh().bounds();
            match self.volume {
                BoundingVolume::Box => match frustum.test_box(&bounds) {
                    Containment::Crossing => (frustum.crossing(&bounds), Containment::Crossing),
                    whole => (frustum, whole),
                },
                BoundingVolume::Sphere => (frustum, frustum.test_sphere(&bounds.bounding_sphere())),
            }
        };
        let dropped = clusters.retain_by_instance(test_instance, |(frustum, whole), candidate| {
            let cluster = candidate.cluster();
            let containment = match (whole, self.volume) {
                (Containment::Crossing, BoundingVolume::Box) => frustum.test_box(cluster.bounds()),
                (Containment::Crossing, BoundingVolume::Sphere) => {
                    frustum.test_sphere(cluster.sphere())
                }
                _ => *whole,
            };
            containment != Containment::Outside
        });
        frame.count(counter::CLUSTERS_OUTSIDE_THE_VIEW, dropped);
        Ok(clusters)
    }
}
