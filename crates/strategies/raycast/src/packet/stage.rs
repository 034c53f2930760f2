//! The stage for what is opaque, in a view that is a matrix: threads take bands of the image, and trace each packet
//! by packet.

use hither_kit::simd::{Simd, dispatch};
use hither_kit::{Band, Maps, threads, vector_level};
use hither_raster::TieBreaker;
use hither_stage::geometry::glam::usizevec2;
use hither_stage::geometry::{Projection, Scene};
use hither_stage::{Clusters, Error, Frame, Pixels, VisibilityStage, counter, kind};

use super::view::SceneInView;
use super::{Packet, SIDE};
use crate::allowance::Allowance;
use crate::instances::InstanceTree;
use crate::ray_cast::NAME;

#[derive(Debug)]
pub(crate) struct Packets {
    budget: usize,
    /// With the revisions of the geometry and the poses that it is for.
    instances: Option<([u64; 2], InstanceTree)>,
    maps: Maps,
}

impl Packets {
    pub(crate) fn new(budget: usize) -> Self {
        Self { budget, instances: None, maps: Maps::default() }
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
        let revisions = [scene.geometry_revision(), scene.pose_revision()];
        self.instances.take_if(|(built_for, _)| *built_for != revisions);
        let build = || (revisions, InstanceTree::new(scene, scene.instances().iter()));
        let (_, instances) = frame.prepare(|| self.instances.get_or_insert_with(build));

        let job = Job {
            view: SceneInView::new(instances, frame, clusters.candidates()),
            scene,
            projection: *frame.projection(),
            allowance: Allowance::new(frame, self.budget, clusters.triangle_count()),
        };
        let level = vector_level(frame.vector_width());
        threads::for_each(image.split(SIDE), |band| {
            dispatch!(level, simd => job.trace_band(simd, band));
        });

        let tests = job.allowance.settle()?;
        frame.count(counter::RAY_TESTS, tests as usize);
        self.maps.pixels()
    }
}

/// What the threads share.
struct Job<'v> {
    view: SceneInView<'v>,
    scene: &'v Scene,
    projection: Projection,
    allowance: Allowance,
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
            if self.allowance.is_spent() {
                return;
            }
            let size = usizevec2(SIDE.min(width - left), depths.len() / width);
            let mut packet = Packet::new(&self.projection, usizevec2(left, top), size);
            self.view.trace(simd, &mut packet);
            packet.settle(&mut tie_breaker);
            packet.write(&mut depths[left..], &mut triangles[left..], width);
            self.allowance.spend(packet.tests());
        }
    }
}
