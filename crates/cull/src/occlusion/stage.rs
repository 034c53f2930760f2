//! The stage that drops what the scene's own large faces hide.

use hither_stage::geometry::Instance;
use hither_stage::{Candidate, Clusters, Error, Frame, VisibilityStage, counter, kind};

use super::{Extent, OcclusionBuffer};

/// A cluster is an occluder if its box has at least this many cells for each triangle.
const CELLS_FOR_A_TRIANGLE: f64 = 4.0;

/// Drops the clusters that lie behind the large, opaque faces among them.
///
/// It trusts that those faces will be drawn, so it belongs after any stage that takes faces away, other
/// than [`CullMode::Auto`](crate::CullMode::Auto). It pays before a strategy that works on every polygon;
/// the z-buffer and the ray caster skip what is hidden by themselves.
#[derive(Clone, Copy, Debug)]
pub struct OcclusionCull {
    cells: u32,
    most_triangles: usize,
}

impl Default for OcclusionCull {
    fn default() -> Self {
        Self { cells: OcclusionBuffer::USUAL_CELLS, most_triangles: 8192 }
    }
}

impl OcclusionCull {
    /// Has from 1 to 4,096 cells along the image's longer side.
    #[must_use]
    pub fn with_cells(self, cells: u32) -> Self {
        Self { cells, ..self }
    }

    /// Stops drawing occluders after about this many triangles, where the default is 8,192.
    #[must_use]
    pub fn with_triangle_budget(self, triangles: usize) -> Self {
        Self { most_triangles: triangles, ..self }
    }
}

impl VisibilityStage for OcclusionCull {
    type Input = kind::Clusters;
    type Output = kind::Clusters;

    fn name(&self) -> &'static str {
        "occlusion-cull"
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        mut clusters: Clusters<'f>,
    ) -> Result<Clusters<'f>, Error> {
        let (scene, projection) = (frame.scene(), frame.projection());
        let suits = |candidate: &Candidate, extent: &Extent| {
            extent.area() >= CELLS_FOR_A_TRIANGLE * f64::from(candidate.slots().count_ones())
                && candidate.is_opaque(scene)
        };
        let mut buffer = OcclusionBuffer::empty(projection, self.cells);
        let drawn = buffer.draw(clusters.candidates(), self.most_triangles, suits);

        let may_show =
            |bounds: &_, matrix: &_| buffer.may_show(&Extent::of(bounds, matrix, buffer.cell_size));
        let matrix_if_seen = |instance: &Instance| {
            Some(projection.matrix_for(instance.transform()))
                .filter(|it| may_show(&instance.mesh().bounds(), it))
        };
        let dropped = clusters.retain_by_instance(matrix_if_seen, |matrix, candidate| {
            matrix.as_ref().is_some_and(|it| may_show(candidate.cluster().bounds(), it))
        });
        if dropped > 0 {
            frame.assume_closed_solids();
        }
        frame.count(counter::OCCLUDING_TRIANGLES, drawn);
        frame.count(counter::CLUSTERS_OCCLUDED, dropped);
        Ok(clusters)
    }
}
