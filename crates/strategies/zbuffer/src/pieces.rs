//! Finds where each cluster falls in the image, and clips the few that need it.

use hither_clip::ViewClipper;
use hither_kit::threads;
use hither_raster::{GUARD_BAND, Rect, SnappedTriangle};
use hither_stage::geometry::glam::{DMat4, DVec3, DVec4};
use hither_stage::geometry::{Aabb, Projection};
use hither_stage::{Candidate, Frame};

use crate::tile::DepthTile;

/// Fewer clusters than this are not worth handing to another thread.
const PARALLEL_CLUSTERS: usize = 256;

/// A cluster as this view has it.
pub(crate) struct ScreenCluster<'v> {
    /// Round all its pixels, and within the image.
    pub(crate) bounds: Rect,
    /// No sample of it has a lesser screen depth.
    pub(crate) nearest: f32,
    content: Content<'v>,
}

enum Content<'v> {
    /// It needs no clipping. Each tile that it meets projects it with this matrix, which is cheaper
    /// than storing the triangles and reading them back.
    Whole(&'v Candidate<'v>, &'v DMat4),
    /// It crosses the near plane, the guard band or a user's plane. These are what is left, with their numbers.
    Clipped(Vec<(SnappedTriangle, u32)>),
}

/// The clusters that may cover a sample.
pub(crate) fn in_view<'v>(
    frame: &Frame<'v>,
    candidates: &'v [Candidate<'v>],
) -> Vec<ScreenCluster<'v>> {
    let projection = frame.projection();
    let mut placed = Vec::with_capacity(candidates.len());
    for run in candidates.chunk_by(|a, b| std::ptr::eq(a.instance(), b.instance())) {
        let matrix = &*frame.arena().alloc(projection.matrix_for(run[0].instance().transform()));
        placed.extend(run.iter().map(|candidate| (candidate, matrix)));
    }
    let view = Projector::new(projection);
    threads::gather(placed.len(), PARALLEL_CLUSTERS, |index, pieces| {
        let (candidate, matrix) = placed[index];
        pieces.extend(view.piece(candidate, matrix));
    })
}

impl ScreenCluster<'_> {
    pub(crate) fn is_clipped(&self) -> bool {
        matches!(self.content, Content::Clipped(_))
    }

    pub(crate) fn draw(&self, tile: &mut DepthTile) {
        match &self.content {
            Content::Whole(candidate, matrix) => tile.draw_cluster(candidate, matrix),
            Content::Clipped(triangles) => {
                for (triangle, number) in triangles {
                    tile.draw_triangle(triangle, *number);
                }
            }
        }
    }
}

struct Projector {
    clipper: ViewClipper,
    image: Rect,
}

impl Projector {
    fn new(projection: &Projection) -> Self {
        Self {
            clipper: ViewClipper::new(projection).with_guard_band(GUARD_BAND).without_far_cut(),
            image: Rect::of_size(projection.size()),
        }
    }

    fn piece<'v>(
        &self,
        candidate: &'v Candidate<'v>,
        matrix: &'v DMat4,
    ) -> Option<ScreenCluster<'v>> {
        let corners = candidate.cluster().bounds().corners().map(|it| *matrix * it.extend(1.0));
        let outcodes = self.clipper.outcodes(&corners);
        let mut piece = if outcodes.misses_view() {
            return None;
        } else if outcodes.needs_cutting() || !candidate.cuts().is_empty() {
            self.clipped(candidate, matrix)
        } else {
            whole(candidate, matrix, corners)
        };
        piece.bounds = piece.bounds.intersection(&self.image);
        (!piece.bounds.is_empty()).then_some(piece)
    }

    fn clipped<'v>(&self, candidate: &Candidate, matrix: &DMat4) -> ScreenCluster<'v> {
        let (mut bounds, mut nearest) = (Rect::new(0..0, 0..0), f32::INFINITY);
        let mut triangles = Vec::new();
        for (number, polygon) in self.clipper.clip_cluster(candidate, matrix) {
            // The clipper keeps every vertex in range, so none of these is an error.
            for triangle in SnappedTriangle::fan(polygon.vertices()).flatten() {
                bounds = bounds.union(&triangle.bounds());
                nearest = nearest.min(triangle.nearest());
                triangles.push((triangle, number));
            }
        }
        ScreenCluster { bounds, nearest, content: Content::Clipped(triangles) }
    }
}

fn whole<'v>(
    candidate: &'v Candidate<'v>,
    matrix: &'v DMat4,
    corners: [DVec4; 8],
) -> ScreenCluster<'v> {
    let extent = Aabb::from_points(corners.map(ViewClipper::project));
    let (min, max): (DVec3, DVec3) = (extent.min(), extent.max());
    ScreenCluster {
        bounds: Rect::covering(min.truncate(), max.truncate()),
        // A vertex on the box may round the other way than its corner.
        nearest: (min.z as f32).next_down(),
        content: Content::Whole(candidate, matrix),
    }
}
