//! The stage: threads take bands of the image, and trace each packet by packet.

use std::sync::atomic::{AtomicU64, Ordering};

use hither_kit::simd::{Simd, dispatch};
use hither_kit::{Band, Maps, threads, vector_level};
use hither_raster::{SeeThrough, TieBreaker};
use hither_stage::geometry::glam::usizevec2;
use hither_stage::geometry::{Projection, Scene};
use hither_stage::{Clusters, Error, Frame, Pixels, VisibilityStage, counter, kind};

use crate::Bvh;
use crate::packet::{Packet, SIDE};
use crate::view::SceneInView;

const NAME: &str = "raycast";

const DEFAULT_BUDGET: usize = 4096;

/// Casts a ray through each pixel's centre, on all of rayon's threads. It keeps its hierarchy until
/// the scene changes, and then rebuilds only what it must.
///
/// Surfaces that have holes or are translucent take [a slower path](SeeThrough).
#[derive(Debug, Default)]
pub struct RayCast(SeeThrough<Packets>);

impl RayCast {
    /// Sets how many tests of a ray against a triangle a view may take, for each of its pixels and
    /// each of its triangles. A view that needs more is an error. Entering a box counts as eight.
    /// The default is 4,096.
    #[must_use]
    pub fn with_step_budget(self, budget: usize) -> Self {
        Self(SeeThrough::new(Packets { budget, ..Packets::default() }))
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
        self.0.run(frame, clusters)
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
}

/// The stage for what is opaque.
#[derive(Debug)]
struct Packets {
    budget: usize,
    bvh: Option<Bvh>,
    maps: Maps,
}

impl Default for Packets {
    fn default() -> Self {
        Self { budget: DEFAULT_BUDGET, bvh: None, maps: Maps::default() }
    }
}

impl VisibilityStage for Packets {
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
        let image = self.maps.fit(frame)?;
        let scene = frame.scene();
        let bvh = frame.prepare(|| {
            let bvh = self.bvh.get_or_insert_with(|| Bvh::new(scene));
            bvh.update(scene);
            bvh
        });

        let (width, height) = frame.projection().size();
        let shares = u64::from(width) * u64::from(height) + clusters.triangle_count() as u64;
        let budget = frame.budget().scale(self.budget);
        let job = Job {
            view: SceneInView::new(bvh, frame, clusters.candidates()),
            scene,
            projection: *frame.projection(),
            tests: AtomicU64::new(0),
            limit: (budget as u64).saturating_mul(shares),
        };
        let level = vector_level(frame.vector_width());
        threads::for_each(image.split(SIDE), |band| {
            dispatch!(level, simd => job.trace_band(simd, band));
        });

        if job.is_over_budget() {
            return Err(over_budget(budget));
        }
        frame.count(counter::RAY_TESTS, job.tests.into_inner() as usize);
        self.maps.pixels()
    }
}

/// What the threads share.
struct Job<'v> {
    view: SceneInView<'v>,
    scene: &'v Scene,
    projection: Projection,
    /// It only grows, so whether it passes the limit does not depend on the threads' timing.
    tests: AtomicU64,
    limit: u64,
}

impl Job<'_> {
    #[inline(always)]
    fn trace_band<S: Simd>(&self, simd: S, band: Band) {
        let top = band.rows().start as usize;
        let (depths, triangles) = band.into_slices();
        depths.fill(0.0);
        triangles.fill(Pixels::NOTHING);
        let width = self.projection.size().0 as usize;
        let mut tie_breaker = TieBreaker::new(self.scene, &self.projection);
        for left in (0..width).step_by(SIDE) {
            if self.is_over_budget() {
                return;
            }
            let size = usizevec2(SIDE.min(width - left), depths.len() / width);
            let mut packet = Packet::new(&self.projection, usizevec2(left, top), size);
            self.view.trace(simd, &mut packet);
            packet.settle(&mut tie_breaker);
            packet.write(&mut depths[left..], &mut triangles[left..], width);
            self.tests.fetch_add(packet.tests(), Ordering::Relaxed);
        }
    }

    fn is_over_budget(&self) -> bool {
        self.tests.load(Ordering::Relaxed) > self.limit
    }
}

fn over_budget(budget: usize) -> Error {
    let message = format!(
        "this view needs more than the budget of {budget} ray tests for each pixel and triangle, as \
         too many triangles' boxes overlap; use the strategy `zbuffer`, or raise the budget"
    );
    Error::over_budget(NAME, message)
}
