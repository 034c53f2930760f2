//! Cuts the facets down to their visible regions, where searching them as they are would take too long.
//!
//! A long face behind a fan passes under each of its blades, and a point beside a tilted stack is compared
//! with every layer. [`Pairwise`] has the structure for those. It is not always used, since it finds all
//! that shows of a face where one point would do, and that can be n² pieces. Regions do not overlap, so
//! among them every probe is quick.

use hither_geometry::glam::DVec2;
use hither_pairwise::Pairwise;
use hither_stage::{Frame, Polygons, VisibilityStage};

use super::facet::{Body, Facet};
use super::occluders::Occluders;
use super::{Allowance, faces};

/// From so many comparisons for each facet, finding the regions is quicker. Ordinary meshes take some
/// hundreds.
const TOO_MANY_COMPARISONS: usize = 1024;

/// One in so many facets is tried.
const STRIDE: usize = 61;

/// The trial has the budget of so many more, so that a small scene is left as it is.
const SPARE_FACETS: usize = 16;

/// In pixels: more than the gaps between regions.
const BETWEEN_REGIONS: f64 = 4e-8;

/// Whether a sample of the facets takes too many comparisons.
pub(super) fn is_needed(facets: &[Facet], occluders: &Occluders) -> bool {
    let mut sample = facets.iter().step_by(STRIDE);
    let budget = Allowance::new(TOO_MANY_COMPARISONS, sample.len() + SPARE_FACETS);
    sample.any(|facet| faces::is_visible(facet, occluders, &budget).is_err())
}

/// The regions of the solid facets, and the others as they are. `None` if there are too many regions.
pub(super) fn thinned<'f>(frame: &mut Frame<'f>, facets: &[Facet<'f>]) -> Option<Vec<Facet<'f>>> {
    let (arena, projection) = (frame.arena(), *frame.projection());
    let (mut solid, mut kept): (Vec<Facet>, Vec<_>) =
        facets.iter().partition(|it| it.body == Body::Solid);
    solid.sort_by_key(|facet| facet.polygon.triangle());
    let polygons = arena.alloc_slice_fill_iter(solid.iter().map(|facet| facet.polygon));
    let regions =
        arena.alloc(Pairwise::default()).run_traced(frame, Polygons::new(polygons)).ok()?;
    for patch in regions.as_slice() {
        let place = solid.binary_search_by_key(&patch.triangle(), |facet| facet.polygon.triangle());
        let whole = &solid[place.ok()?];
        let lifted = |corner: &DVec2| corner.extend(whole.polygon.plane().at(*corner));
        let vertices = arena.alloc_slice_fill_iter(patch.rings().first()?.iter().map(lifted));
        let depth = projection.depth_from_screen(vertices.iter().map(|it| it.z).reduce(f64::max)?);
        kept.push(whole.part(vertices, BETWEEN_REGIONS * projection.pixel_size_at(depth).abs()));
    }
    Some(kept)
}
