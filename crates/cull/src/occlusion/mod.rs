//! Occlusion culling with a small hierarchical depth buffer.
//!
//! A small buffer that samples its cells' centres closes every gap that falls between them, and culls what
//! shows through. Here a cell takes a depth only if a [sheet](sheets) covers all of it, and then takes the
//! sheet's farthest depth in it. So what is culled is hidden in an image of any size.
//!
//! Occluders go from front to back in rounds of doubling length. Those that the earlier rounds hide are
//! skipped, which in a dense scene is most of them.

mod cells;
mod extent;
mod pyramid;
mod sheets;
mod stage;

use hither_base::threads;
use hither_clip::ViewClipper;
use hither_stage::bumpalo::Bump;
use hither_stage::geometry::glam::{DAffine3, DVec3};
use hither_stage::geometry::{Aabb, Camera, Projection, Scene, Sphere};
use hither_stage::{Candidate, Clusters, Error, Frame, VisibilityStage};

use self::cells::Cells;
use self::extent::Extent;
use self::pyramid::Pyramid;
pub use self::stage::OcclusionCull;
use crate::{CullMode, FaceCull, FrustumCull};

/// The instances in the first round.
const FIRST_ROUND: usize = 16;

/// Fewer tests than this are not worth handing to another thread.
const PARALLEL_TESTS: usize = 1024;

/// What some occluders hide in one view.
///
/// It is conservative: it never says of anything that a render would show that it cannot be seen. Its
/// price is a rim of one cell along each outline, which hides nothing. So does the seam where two
/// occluders only abut, unless their edges have exactly the same ends.
#[derive(Clone, Debug)]
pub struct OcclusionBuffer {
    projection: Projection,
    /// The side of a cell, in pixels.
    cell_size: f64,
    pyramid: Pyramid,
}

impl OcclusionBuffer {
    /// The cells along the image's longer side, unless they are chosen.
    pub const USUAL_CELLS: u32 = 320;

    /// Draws the opaque faces of `occluders`, from the sides that their materials show. A few large faces
    /// that lie within the real objects serve best.
    ///
    /// # Errors
    ///
    /// If the camera is impossible.
    pub fn new(occluders: &Scene, camera: &Camera) -> Result<Self, Error> {
        Self::with_cells(occluders, camera, Self::USUAL_CELLS)
    }

    /// As [`new`](Self::new), with from 1 to 4,096 cells along the image's longer side.
    ///
    /// # Errors
    ///
    /// If the camera is impossible.
    pub fn with_cells(occluders: &Scene, camera: &Camera, cells: u32) -> Result<Self, Error> {
        let (arena, mut culls) = (
            Bump::new(),
            FrustumCull::default()
                .then(FaceCull::new(CullMode::Material))
                .then(FaceCull::default()),
        );
        let mut frame = Frame::new(occluders, camera, &arena)?;
        let everything = Clusters::all(&mut frame);
        let clusters = culls.run(&mut frame, everything)?;
        let mut buffer = Self::empty(frame.projection(), cells);
        buffer
            .draw(clusters.candidates(), usize::MAX, |candidate, _| candidate.is_opaque(occluders));
        Ok(buffer)
    }

    /// Whether any of a box in the world may be seen. What lies beside the image cannot.
    pub fn may_show_box(&self, bounds: &Aabb) -> bool {
        self.may_show(&Extent::of(bounds, self.projection.matrix(), self.cell_size))
    }

    /// Whether any of a sphere in the world may be seen.
    pub fn may_show_sphere(&self, sphere: &Sphere) -> bool {
        // A box that is turned to the camera reaches no nearer than the sphere.
        let axes = self.projection.view_from_world().matrix3.inverse();
        let matrix =
            self.projection.matrix_for(&DAffine3::from_mat3_translation(axes, sphere.centre()));
        let half = DVec3::splat(sphere.radius());
        self.may_show(&Extent::of(&Aabb::new(-half, half), &matrix, self.cell_size))
    }

    /// [`may_show_box`](Self::may_show_box) for each, on all threads.
    pub fn may_show_boxes(&self, boxes: &[Aabb]) -> Vec<bool> {
        threads::tabulate(boxes.len(), PARALLEL_TESTS, |it| self.may_show_box(&boxes[it]))
    }

    /// [`may_show_sphere`](Self::may_show_sphere) for each, on all threads.
    pub fn may_show_spheres(&self, spheres: &[Sphere]) -> Vec<bool> {
        threads::tabulate(spheres.len(), PARALLEL_TESTS, |it| self.may_show_sphere(&spheres[it]))
    }

    fn empty(projection: &Projection, cells: u32) -> Self {
        let (width, height) = projection.size();
        let cell_size = f64::from(width.max(height)) / f64::from(cells.clamp(1, 4096));
        let count = |side: u32| (f64::from(side) / cell_size).ceil() as usize;
        Self {
            projection: *projection,
            cell_size,
            pyramid: Pyramid::new(count(width), count(height)),
        }
    }

    fn may_show(&self, extent: &Extent) -> bool {
        !self.pyramid.hides(extent)
    }

    /// Draws those of the clusters that suit and may show, the nearest first, up to about so many triangles.
    /// Returns how many it drew.
    fn draw(
        &mut self,
        candidates: &[Candidate],
        most_triangles: usize,
        suits: impl Fn(&Candidate, &Extent) -> bool,
    ) -> usize {
        let (projection, cell_size) = (self.projection, self.cell_size);
        // With a band round the image, a sheet that fills it has no border in it.
        let clipper = ViewClipper::new(&projection).with_guard_band(cell_size as u32 + 2);
        let matrix_of = |run: &[Candidate]| projection.matrix_for(run[0].instance().transform());
        let bounds_of = |run: &[Candidate]| run[0].instance().mesh().bounds();
        let instances = candidates.chunk_by(|a, b| std::ptr::eq(a.instance(), b.instance()));
        let with_extent = |run| (Extent::of(&bounds_of(run), &matrix_of(run), cell_size), run);
        let mut instances: Vec<(Extent, &[Candidate])> = instances.map(with_extent).collect();
        instances.retain(|(extent, _)| extent.area() >= 1.0);
        instances.sort_by(|a, b| a.0.nearest.total_cmp(&b.0.nearest));

        let mut bands = Cells::bands(self.pyramid.size(), cell_size);
        let (mut rest, mut length, mut drawn) = (instances.as_slice(), FIRST_ROUND, 0);
        while !rest.is_empty() && drawn < most_triangles {
            let (round, mut polygons);
            ((round, rest), polygons) = (rest.split_at(length.min(rest.len())), Vec::new());
            for (_, run) in round.iter().filter(|(extent, _)| self.may_show(extent)) {
                let matrix = matrix_of(run);
                for candidate in *run {
                    let extent = Extent::of(candidate.cluster().bounds(), &matrix, cell_size);
                    if drawn < most_triangles && suits(candidate, &extent) && self.may_show(&extent)
                    {
                        drawn += candidate.triangle_count();
                        polygons.extend(clipper.clip_cluster(candidate, &matrix).map(|(_, it)| it));
                    }
                }
            }
            if !polygons.is_empty() {
                let sheets = sheets::of(&polygons);
                let depths = self.pyramid.base().chunks_mut(bands[0].cell_count());
                threads::for_each(depths.zip(&mut bands), |(depths, band)| {
                    for sheet in &sheets {
                        band.draw(sheet, depths);
                    }
                });
                self.pyramid.update();
            }
            length *= 2;
        }
        drawn
    }
}
