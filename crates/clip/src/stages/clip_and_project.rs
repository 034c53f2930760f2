//! The stage that turns a scene's triangles into polygons in the image.

use hither_stage::bumpalo::collections::Vec;
use hither_stage::{Clusters, Error, Frame, Polygon, Polygons, VisibilityStage, counter, kind};

use crate::ViewClipper;

/// Clips each remaining triangle to the view and projects it. The polygons come in the order of
/// their triangles' numbers. Those that are edge-on, or show a side that was
/// [ruled out](hither_stage::Candidate::sides), are dropped.
#[derive(Clone, Copy, Debug, Default)]
pub struct ClipAndProject {
    guard_band: u32,
}

impl ClipAndProject {
    /// Lets polygons reach this many pixels past each side of the image, so that fewer are cut. By
    /// default they end exactly at its sides.
    #[must_use]
    pub fn with_guard_band(self, pixels: u32) -> Self {
        Self { guard_band: pixels }
    }
}

impl VisibilityStage for ClipAndProject {
    type Input = kind::Clusters;
    type Output = kind::Polygons;

    fn name(&self) -> &'static str {
        "clip-and-project"
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        clusters: Clusters<'f>,
    ) -> Result<Polygons<'f>, Error> {
        let (projection, arena) = (frame.projection(), frame.arena());
        let clipper = ViewClipper::new(projection).with_guard_band(self.guard_band);
        let mut polygons = Vec::with_capacity_in(clusters.triangle_count(), arena);
        for candidate in clusters.candidates() {
            let matrix = projection.matrix_for(candidate.instance().transform());
            polygons.extend(clipper.clip_cluster(candidate, &matrix).map(|(number, polygon)| {
                Polygon::new(number, arena.alloc_slice_copy(polygon.vertices()), polygon.plane())
            }));
        }
        polygons.sort_unstable_by_key(Polygon::triangle);
        frame.count(counter::POLYGONS, polygons.len());
        Ok(Polygons::new(polygons.into_bump_slice_mut()))
    }
}
