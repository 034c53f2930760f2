//! The stage for a lens that bends straight lines. No beam with flat sides holds its rays, so they go in streams.

use std::sync::atomic::{AtomicUsize, Ordering};

use hither_kit::simd::Level;
use hither_kit::{Band, Maps, threads, vector_level};
use hither_raster::{FragmentLimit, TieBreaker};
use hither_stage::geometry::glam::{DVec2, DVec3};
use hither_stage::geometry::{Finish, Projection, SceneTriangle, Sides};
use hither_stage::{Clusters, Error, Fragment, Frame, Pixels, VisibilityStage, counter, kind};

use crate::allowance::Allowance;
use crate::packet::DOUBT;
use crate::ray_cast::NAME;
use crate::remaining::Remaining;
use crate::stream::{Answers, Filter, Tracer};
use crate::{Bvh, Hit, Ray};

/// A band of rows has about so many pixels, whose rays and hits stay in the second-level cache.
const BAND_PIXELS: usize = 4096;

#[derive(Debug)]
pub(crate) struct ThroughLens {
    budget: usize,
    bvh: Option<Bvh>,
    maps: Maps,
    fragments: Vec<Fragment>,
}

/// What the threads share.
struct Job<'j> {
    bvh: &'j Bvh,
    level: Level,
    projection: Projection,
    /// `None` if no stage has taken anything away.
    remaining: Option<Vec<Option<Remaining<'j>>>>,
    is_opaque: bool,
    allowance: Allowance,
    fragment_limit: FragmentLimit,
    fragment_count: AtomicUsize,
}

impl ThroughLens {
    pub(crate) fn new(budget: usize) -> Self {
        Self { budget, bvh: None, maps: Maps::default(), fragments: Vec::new() }
    }
}

impl VisibilityStage for ThroughLens {
    type Input = kind::Clusters;
    type Output = kind::Pixels;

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
    ) -> Result<Pixels<'f>, Error> {
        let (scene, image) = (frame.scene(), self.maps.fit(frame)?);
        let bvh = frame.prepare(|| {
            let bvh = self.bvh.get_or_insert_with(|| Bvh::new(scene));
            bvh.update(scene);
            bvh
        });
        let job = Job {
            bvh,
            level: vector_level(frame.vector_width()),
            projection: *frame.projection(),
            remaining: (!clusters.is_whole())
                .then(|| Remaining::of_each(frame, clusters.candidates())),
            is_opaque: scene.is_opaque(),
            allowance: Allowance::new(frame, self.budget, scene.triangle_count()),
            fragment_limit: FragmentLimit::new(frame.budget()),
            fragment_count: AtomicUsize::new(0),
        };
        // The last view's list goes before this one's is made.
        self.fragments = Vec::new();
        let rows = BAND_PIXELS.div_ceil(image.columns().len());
        self.fragments = threads::try_map(image.split(rows), |band| job.trace_band(band))?.concat();
        job.allowance.settle()?;
        if !job.is_opaque {
            frame.count(counter::TRANSLUCENT_FRAGMENTS, self.fragments.len());
        }
        self.maps.pixels()?.with_fragments(&self.fragments)
    }
}

impl Job<'_> {
    /// Returns its fragments.
    fn trace_band(&self, band: Band) -> Result<Vec<Fragment>, Error> {
        if self.allowance.is_spent() {
            return Ok(Vec::new());
        }
        let (width, top) = (band.columns().len(), band.rows().start as usize);
        let pixel_of = |index: usize| ((index % width) as u16, (top + index / width) as u16);
        let (depths, triangles) = band.into_slices();
        let centre_of = |(x, y): (u16, u16)| DVec2::new(x.into(), y.into()) + 0.5;
        let rays =
            Ray::each_through(&self.projection, (0..depths.len()).map(pixel_of).map(centre_of));

        let mut fragments = Vec::new();
        let mut is_solid = |index: usize, hit: &Hit| {
            let opacity = self.opacity_of(&rays[index], hit);
            if 0.0 < opacity && opacity < 1.0 {
                let depth = hit.distance() as f32;
                fragments.push(Fragment::new(pixel_of(index), hit.triangle(), depth, opacity));
            }
            opacity >= 1.0
        };
        let all_count = self.is_opaque && self.remaining.is_none();
        let mut filter: Filter = if all_count { None } else { Some(&mut is_solid) };
        let (mut tracer, mut hits) = (Tracer::new(self.bvh, self.level), vec![None; rays.len()]);
        tracer.cast(&rays, &mut filter, &mut Answers::Nearest(&mut hits));
        self.allowance.spend(tracer.tests());

        for ((depth, triangle), hit) in depths.iter_mut().zip(&mut *triangles).zip(&hits) {
            *depth = hit.map_or(0.0, |it| it.distance() as f32);
            *triangle = hit.map_or(Pixels::NOTHING, |it| it.triangle());
        }
        let behind = |it: &Fragment| hits[(it.y() as usize - top) * width + it.x() as usize];
        let fragments = self.seen(fragments, behind);
        let earlier = self.fragment_count.fetch_add(fragments.len(), Ordering::Relaxed);
        self.fragment_limit.check(NAME, earlier + fragments.len())?;
        Ok(fragments)
    }

    /// It is 0 for what earlier stages have taken away.
    fn opacity_of(&self, ray: &Ray, hit: &Hit) -> f32 {
        let scene = self.bvh.scene();
        match scene.triangle(hit.triangle()).filter(|it| self.remains(it, ray.at(hit.distance()))) {
            Some(_) if self.is_opaque => 1.0,
            Some(triangle) => Finish::of(scene, triangle).opacity_at(hit.barycentrics().as_vec3()),
            None => 0.0,
        }
    }

    fn remains(&self, triangle: &SceneTriangle, point: DVec3) -> bool {
        let Some(instances) = &self.remaining else { return true };
        let remaining = instances[triangle.instance().index()].as_ref();
        remaining.and_then(|it| it.seat_of(triangle.index())).is_some_and(|(candidate, _)| {
            let shows_back = || triangle.shows_back_to(self.projection.eye());
            let is_wanted_side = match candidate.sides() {
                Sides::Both => true,
                Sides::Front => !shows_back(),
                Sides::Back => shows_back(),
            };
            is_wanted_side && candidate.cuts().iter().all(|cut| cut.distance(point) >= 0.0)
        })
    }

    /// The fragments that lie before their pixels' opaque hits or on them: each once, and in order.
    fn seen(
        &self,
        mut fragments: Vec<Fragment>,
        behind: impl Fn(&Fragment) -> Option<Hit>,
    ) -> Vec<Fragment> {
        fragments.retain_mut(|fragment| {
            let Some(opaque) = behind(fragment).map(|hit| hit.distance() as f32) else {
                return true;
            };
            let (pixel, depth) = ((fragment.x() as u16, fragment.y() as u16), fragment.depth());
            *fragment =
                Fragment::new(pixel, fragment.triangle(), depth.min(opaque), fragment.opacity());
            depth <= opaque + opaque * TieBreaker::REACH
        });
        fragments.sort_unstable_by(Fragment::order);
        fragments.dedup();

        let mut tie_breaker = TieBreaker::new(self.bvh.scene(), &self.projection);
        let mut seen = Vec::with_capacity(fragments.len());
        for of_a_pixel in fragments.chunk_by_mut(|a, b| (a.x(), a.y()) == (b.x(), b.y())) {
            let may_tie =
                of_a_pixel.windows(2).any(|it| it[1].depth() <= it[0].depth() * (1.0 + DOUBT));
            let count = if may_tie { tie_breaker.settle(of_a_pixel) } else { of_a_pixel.len() };
            seen.extend_from_slice(&of_a_pixel[..count]);
        }
        seen
    }
}
