//! Many rays at once, on all threads.

use hither_kit::simd::Level;
use hither_kit::threads;
use hither_stage::geometry::glam::DVec3;
use hither_stage::geometry::{Camera, CameraError, Projection, Scene};

use crate::stream::{Answers, Tracer};
use crate::{Bvh, Hit, Ray};

/// A thread takes from this many rays at a time to that many. With fewer its streams are short, and more gain nothing.
const LEAST_SHARE: usize = 1 << 10;
const MOST_SHARE: usize = 1 << 16;

/// So many shares for each thread let all finish at about the same time.
const SHARES_FOR_A_THREAD: usize = 2;

impl Bvh {
    /// The [nearest hit](Self::nearest_hit) of each ray. They may come in any order, and go down the trees in
    /// streams, which on each thread is about three times as fast as one by one.
    pub fn nearest_hits(&self, rays: &[Ray]) -> Vec<Option<Hit>> {
        let mut hits = threads::tabulate(rays.len(), LEAST_SHARE, |_| None);
        self.nearest_hits_into(rays, &mut hits);
        hits
    }

    /// As [`nearest_hits`](Self::nearest_hits), in place of what a list held. Fresh memory for a hit costs a
    /// fifth as much as finding it, so keep the list from batch to batch.
    pub fn nearest_hits_into(&self, rays: &[Ray], hits: &mut Vec<Option<Hit>>) {
        hits.resize(rays.len(), None);
        let share = share_of(rays.len());
        threads::for_each(rays.chunks(share).zip(hits.chunks_mut(share)), |(rays, hits)| {
            self.tracer().cast(rays, &mut None, &mut Answers::Nearest(hits));
        });
    }

    /// Whether each ray is [blocked](Self::blocks).
    #[doc(alias("occluded", "shadow rays"))]
    pub fn blocked(&self, rays: &[Ray]) -> Vec<bool> {
        let (mut answers, share) = (vec![false; rays.len()], share_of(rays.len()));
        threads::for_each(rays.chunks(share).zip(answers.chunks_mut(share)), |(rays, answers)| {
            self.tracer().cast(rays, &mut None, &mut Answers::Blocked(answers));
        });
        answers
    }

    /// For each camera, whether it sees each point: that is in its image and between near and far, and the
    /// [line of sight](Ray::between) is free. So a point on a surface is not hidden by that surface.
    ///
    /// # Errors
    ///
    /// If a camera is impossible.
    pub fn visible(
        &self,
        points: &[DVec3],
        cameras: &[Camera],
    ) -> Result<Vec<Vec<bool>>, CameraError> {
        let projections = threads::try_map(cameras, |camera| unfitted(camera, self.scene()))?;
        let mut table = vec![vec![false; points.len()]; cameras.len()];
        let share = share_of(points.len().saturating_mul(cameras.len()));
        let jobs = projections.iter().zip(&mut table).flat_map(|(projection, row)| {
            points.chunks(share).zip(row.chunks_mut(share)).map(move |some| (projection, some))
        });
        threads::for_each(jobs, |(projection, (points, seen))| {
            self.look_at(projection, points, seen);
        });
        Ok(table)
    }

    fn look_at(&self, projection: &Projection, points: &[DVec3], seen: &mut [bool]) {
        let in_view = points.iter().zip(seen).filter_map(|(&point, seen)| {
            Some((Ray::between(point, start_of_sight(projection, point)?), seen))
        });
        let (rays, seen): (Vec<Ray>, Vec<&mut bool>) = in_view.unzip();
        let mut blocked = vec![false; rays.len()];
        self.tracer().cast(&rays, &mut None, &mut Answers::Blocked(&mut blocked));
        for (seen, is_blocked) in seen.into_iter().zip(blocked) {
            *seen = !is_blocked;
        }
    }

    fn tracer(&self) -> Tracer<'_> {
        Tracer::new(self, Level::new())
    }
}

fn share_of(rays: usize) -> usize {
    rays.div_ceil(SHARES_FOR_A_THREAD * threads::count()).clamp(LEAST_SHARE, MOST_SHARE)
}

/// A point need not be one of the scene's, so the near and far planes that would be fitted to that must not hide it.
fn unfitted(camera: &Camera, scene: &Scene) -> Result<Projection, CameraError> {
    /// About the least depth that a perspective may have.
    const AT_THE_EYE: f64 = 2e-24;
    let (near, far) = camera.given_range();
    let camera =
        camera.with_near(near.unwrap_or(AT_THE_EYE)).with_far(far.unwrap_or(f64::INFINITY));
    camera.projection_through_lens(scene)
}

/// Where the ray to a point passes the near plane. `None` if the point is not in the view.
fn start_of_sight(projection: &Projection, point: DVec3) -> Option<DVec3> {
    let ((position, depth), (width, height)) = (projection.project(point)?, projection.size());
    let (near, far) = (projection.near(), projection.far());
    let is_in_view = (0.0..=width.into()).contains(&position.x)
        && (0.0..=height.into()).contains(&position.y)
        && (near..=far).contains(&depth);
    let eye = projection.eye().truncate();
    let start = if projection.is_parallel() {
        point + eye * (depth - near)
    } else {
        eye + (point - eye) * (near / depth)
    };
    is_in_view.then_some(start)
}
