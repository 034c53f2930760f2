//! Finds where each cluster falls in the image, and clips the few that need it.

use hither_clip::ViewClipper;
use hither_kit::simd::prelude::*;
use hither_kit::simd::{dispatch, f64x8};
use hither_kit::{prefetch, threads, vector_level};
use hither_raster::{GUARD_BAND, Rect, SnappedTriangle};
use hither_stage::geometry::glam::{DMat4, DVec3, dvec2, dvec3};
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
    let (view, level) = (Projector::new(projection), vector_level(frame.vector_width()));
    threads::gather(placed.len().div_ceil(PARALLEL_CLUSTERS), 1, |index, pieces| {
        let share = placed[index * PARALLEL_CLUSTERS..].iter().take(PARALLEL_CLUSTERS);
        pieces.reserve(share.len());
        dispatch!(level, simd => for &(candidate, matrix) in share {
            pieces.extend(view.piece(simd, candidate, matrix));
        });
    })
}

impl ScreenCluster<'_> {
    pub(crate) fn is_clipped(&self) -> bool {
        matches!(self.content, Content::Clipped(_))
    }

    /// Asks for the start of its vertices and triangles, which lie anywhere in memory. The processor follows on by itself.
    pub(crate) fn prefetch(&self) {
        const LINES: usize = 6;
        const LINE: usize = 64;
        let Content::Whole(candidate, _) = &self.content else { return };
        let vertices = candidate.cluster().vertex_batches().as_ptr();
        let triangles = candidate.cluster().triangle_batches().as_ptr();
        for line in 0..LINES {
            prefetch(vertices.wrapping_byte_add(line * LINE));
            prefetch(triangles.wrapping_byte_add(line * LINE));
        }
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
    /// What is projected between these is neither cut nor beyond the far plane, however it was rounded.
    uncut: [DVec3; 2],
}

impl Projector {
    fn new(projection: &Projection) -> Self {
        const ROUNDING: f64 = 1e-12;
        let [near, far] =
            [projection.near(), projection.far()].map(|it| projection.screen_depth(it));
        let (band, (width, height)) = (f64::from(GUARD_BAND - 1), projection.size());
        let min = dvec3(-band, -band, near + near.abs() * ROUNDING);
        // The clipper cuts at a depth that is beyond `f32`'s reach.
        let max = dvec3(f64::from(width) + band, f64::from(height) + band, far.min(1e29));
        Self {
            uncut: [min, max],
            clipper: ViewClipper::new(projection).with_guard_band(GUARD_BAND).without_far_cut(),
            image: Rect::of_size(projection.size()),
        }
    }

    #[inline(always)]
    fn piece<'v, S: Simd>(
        &self,
        simd: S,
        candidate: &'v Candidate<'v>,
        matrix: &'v DMat4,
    ) -> Option<ScreenCluster<'v>> {
        let ([x, y, z], w) = projected_corners(simd, candidate.cluster().bounds(), matrix);
        let [min, max] = self.uncut;
        let is_past_min = x.simd_gt(min.x) & y.simd_gt(min.y) & z.simd_gt(min.z);
        let is_before_max = x.simd_lt(max.x) & y.simd_lt(max.y) & z.simd_lt(max.z);
        let is_uncut = (is_past_min & is_before_max & w.simd_gt(0.0)).all_true();
        let mut piece = if (is_uncut && candidate.cuts().is_empty())
            || !self.needs_cutting(candidate, matrix)?
        {
            whole(candidate, matrix, [x, y, z])
        } else {
            self.clipped(candidate, matrix)
        };
        piece.bounds = piece.bounds.intersection(&self.image);
        (!piece.bounds.is_empty()).then_some(piece)
    }

    /// `None` if it misses the view.
    fn needs_cutting(&self, candidate: &Candidate, matrix: &DMat4) -> Option<bool> {
        let corners = candidate.cluster().bounds().corners().map(|it| *matrix * it.extend(1.0));
        let outcodes = self.clipper.outcodes(&corners);
        (!outcodes.misses_view()).then(|| outcodes.needs_cutting() || !candidate.cuts().is_empty())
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

#[inline(always)]
fn whole<'v, S: Simd>(
    candidate: &'v Candidate<'v>,
    matrix: &'v DMat4,
    [x, y, z]: [f64x8<S>; 3],
) -> ScreenCluster<'v> {
    let min = dvec2(x.reduce_min(), y.reduce_min());
    let max = dvec2(x.reduce_max(), y.reduce_max());
    ScreenCluster {
        bounds: Rect::covering(min, max),
        // A vertex on the box may round the other way than its corner.
        nearest: (z.reduce_min() as f32).next_down(),
        content: Content::Whole(candidate, matrix),
    }
}

/// The image x, image y and screen depth of a box's eight corners, and their w.
#[inline(always)]
fn projected_corners<S: Simd>(simd: S, bounds: &Aabb, matrix: &DMat4) -> ([f64x8<S>; 3], f64x8<S>) {
    let (min, max) = (bounds.min(), bounds.max());
    let x = f64x8::load_array(simd, [min.x, max.x, min.x, max.x, min.x, max.x, min.x, max.x]);
    let y = f64x8::load_array(simd, [min.y, min.y, max.y, max.y, min.y, min.y, max.y, max.y]);
    let z = f64x8::load_array(simd, [min.z, min.z, min.z, min.z, max.z, max.z, max.z, max.z]);
    let mut rows = [x; 4];
    for (index, value) in rows.iter_mut().enumerate() {
        let row = matrix.row(index);
        *value = x * row.x + y * row.y + z * row.z + row.w;
    }
    let [x, y, z, w] = rows;
    let scale = f64x8::splat(simd, 1.0) / w;
    ([x * scale, y * scale, z * scale], w)
}
