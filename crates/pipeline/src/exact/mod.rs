//! Which faces and vertices can be seen, at no particular resolution.
//!
//! Pixels miss a face that lies between their centres, and cannot say whether a vertex beside an outline
//! is before it or behind. Exact regions would tell, but there can be n² of them, and the answer is only
//! one bit for each face. So each face is searched for a single point that nothing hides, and the search
//! ends at the first.
//!
//! 1. The triangles are clipped and projected, and those that can hide anything are [indexed](occluders).
//! 2. If a sample shows that they are piled too deep, they are [thinned](thinning) to their regions.
//! 3. Each [face](faces) is probed, and whittled away by whatever hides the probe.
//! 4. Each [vertex](vertices) is probed once.
//!
//! Every comparison allows for the [rounding] of the two things that it compares, and of nothing else.

mod faces;
mod facet;
mod lens;
mod occluders;
mod rounding;
mod thinning;
mod vertices;

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use hither_cull::{CullMode, FaceCull, FrustumCull};
use hither_geometry::Plane;
use hither_stage::bumpalo::Bump;
use hither_stage::{Clusters, Error, Frame, Kind, VisibilityStage, counter, kind};

use self::occluders::Occluders;
use self::rounding::Precision;
use crate::{Options, Pipeline};

const NAME: &str = "find-visible";

const DEFAULT_BUDGET: usize = 4096;

/// A scene has the budget of so many more triangles than it has, so that a small one never runs out.
const SPARE_TRIANGLES: usize = 1 << 18;

/// Finds the faces of which any part can be seen, however small, and the vertices that nothing hides.
/// The size of the image does not matter, only what it frames.
///
/// - A face that is seen edge-on has no part that can be seen, and hides nothing.
/// - Of faces that coincide, the one that faces the eye is seen, and then the lower number.
/// - A vertex is not hidden by a face that it lies on, as at a seam or a T-junction. One that is exactly
///   behind an outline is hidden.
/// - Translucent faces can be seen, and hide nothing. Wholly clear ones are not seen either.
/// - A face with holes hides the vertices that are behind its solid parts. For faces it counts as
///   translucent, so all that is behind it is listed.
/// - What earlier stages took away is not seen and hides nothing. A vertex goes with the last of its faces.
/// - Under a curved lens, the outline of the view is followed to 0.02 pixel. A wide one cannot be given near or far.
/// - A gap that the rounding of `f32` or `f64` coordinates explains is closed.
///
/// The time is about n log n for n triangles. Where fans, slivers or stacks would make it n², it starts from
/// the regions of [`Pairwise`](hither_pairwise::Pairwise). It counts `"comparisons"`.
#[derive(Clone, Debug)]
pub struct FindVisible {
    budget: usize,
    precision: Option<Precision>,
}

/// What [`FindVisible`] gives, in ascending order. It is its own [`Kind`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VisibleSet {
    faces: Vec<u32>,
    vertices: Vec<u64>,
}

impl VisibleSet {
    /// The numbers of the triangles.
    pub fn faces(&self) -> &[u32] {
        &self.faces
    }

    /// The vertices. They are numbered like triangles: through the instances, and in each in its mesh's
    /// order.
    pub fn vertices(&self) -> &[u64] {
        &self.vertices
    }
}

impl Kind for VisibleSet {
    type Data<'f> = Self;

    const NAME: &'static str = "visible faces and vertices";
}

impl Pipeline<VisibleSet> {
    /// The pipeline of [`FindVisible`], behind the usual culls.
    pub fn exactly_visible(options: &Options) -> Self {
        // A solid's back hides the vertices that are exactly behind its outline, so it stays.
        let mode = match options.cull_mode() {
            CullMode::Auto => CullMode::None,
            mode => mode,
        };
        let culls = FrustumCull::default().then(FaceCull::new(mode));
        options.budgeted(Self::new(culls.then(FindVisible::default())))
    }
}

impl Default for FindVisible {
    fn default() -> Self {
        Self { budget: DEFAULT_BUDGET, precision: None }
    }
}

impl FindVisible {
    /// Fails if a view needs more comparisons than this for each of its triangles, of a point with a
    /// polygon or with a group of them. The default is 4,096.
    #[must_use]
    pub fn with_step_budget(self, budget: usize) -> Self {
        Self { budget, ..self }
    }
}

impl VisibilityStage for FindVisible {
    type Input = kind::Clusters;
    type Output = VisibleSet;

    fn name(&self) -> &'static str {
        NAME
    }

    fn follows_lenses(&self) -> bool {
        true
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        clusters: Clusters<'f>,
    ) -> Result<VisibleSet, Error> {
        if frame.projection().is_curved() {
            self.through_lens(frame, &clusters)
        } else {
            self.in_view(frame, &clusters)
        }
    }
}

impl FindVisible {
    fn through_lens<'f>(
        &mut self,
        frame: &mut Frame<'f>,
        clusters: &Clusters<'f>,
    ) -> Result<VisibleSet, Error> {
        let (projection, (near, far)) = (*frame.projection(), frame.camera().given_range());
        if projection.is_wide() && near.or(far).is_some() {
            let cause = "near and far are spheres round a lens that sees past 90°, and no face can be cut \
                         exactly by those; leave them out";
            return Err(Error::in_stage(NAME, cause));
        }
        let near = near.and_then(|_| projection.plane_at_depth(projection.near()));
        let far = far.and_then(|_| projection.plane_at_depth(projection.far()));
        let far = far.and_then(|plane| Plane::from_coefficients(-plane.coefficients()));

        // Listed once, and not for each pyramid.
        clusters.candidates();
        let (mut all, mut arena) =
            (VisibleSet { faces: Vec::new(), vertices: Vec::new() }, Bump::new());
        for mut pyramid in lens::pyramids(&projection) {
            pyramid.sides.extend(near.into_iter().chain(far));
            arena.reset();
            let seen = frame.other_view(&pyramid.camera, &arena, |frame| {
                let mut clusters = clusters.copied(frame);
                clusters.cut(frame, &pyramid.sides);
                self.in_view(frame, &clusters)
            })?;
            all.faces.extend(seen.faces);
            all.vertices.extend(seen.vertices);
        }
        all.faces.sort_unstable();
        all.faces.dedup();
        all.vertices.sort_unstable();
        all.vertices.dedup();
        Ok(all)
    }

    fn in_view<'f>(
        &mut self,
        frame: &mut Frame<'f>,
        clusters: &Clusters<'f>,
    ) -> Result<VisibleSet, Error> {
        let scene = frame.scene();
        let known = self.precision.take().filter(|it| it.is_of(scene));
        let precision = known.unwrap_or_else(|| frame.prepare(|| Precision::of(scene)));
        let precision = self.precision.insert(precision);
        let budget = Allowance::new(
            frame.budget().scale(self.budget),
            clusters.triangle_count() + SPARE_TRIANGLES,
        );

        let mut facets = facet::facets(frame, clusters, precision);
        let mut occluders = Occluders::new(frame, &facets);
        if thinning::is_needed(&facets, &occluders)
            && let Some(thinned) = thinning::thinned(frame, &facets)
        {
            drop(occluders);
            facets = thinned;
            occluders = Occluders::new(frame, &facets);
        }
        let faces = faces::visible(&facets, &occluders, &budget)?;
        let vertices = vertices::visible(frame, clusters, precision, &occluders, &budget)?;
        frame.count(counter::COMPARISONS, budget.spent.into_inner() as usize);
        Ok(VisibleSet { faces, vertices })
    }
}

/// The comparisons that all threads draw on. Their sum is always the same, so whether it passes the limit
/// does not depend on the threads' timing.
struct Allowance {
    for_each_triangle: usize,
    limit: u64,
    spent: AtomicU64,
}

impl Allowance {
    fn new(for_each_triangle: usize, triangles: usize) -> Self {
        let limit = (for_each_triangle as u64).saturating_mul(triangles as u64);
        Self { for_each_triangle, limit, spent: AtomicU64::new(0) }
    }

    fn spend(&self, comparisons: usize) -> Result<(), Error> {
        let comparisons = comparisons as u64;
        if self.spent.fetch_add(comparisons, Relaxed) + comparisons <= self.limit {
            return Ok(());
        }
        let message = format!(
            "this view needs more than the budget of {} comparisons for each triangle, as too many \
             faces lie over each other; raise the budget, or go by what the pixels show",
            self.for_each_triangle
        );
        Err(Error::over_budget(NAME, message))
    }
}
