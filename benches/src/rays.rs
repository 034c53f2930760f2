//! Rays that are no image: scattered ones, lines of sight, and the sweeps of a lidar.

use std::f64::consts::TAU;
use std::time::Duration;

use hither::Scene;
use hither::geometry::Aabb;
use hither::glam::DVec3;
use hither::raycast::{Bvh, Hit, Ray};
use hither_fixtures::Random;

use crate::Error;
use crate::timing::stopwatch;

const RAYS: usize = 1 << 20;

/// The lights, and the places of the lidar.
const STATIONS: usize = 8;

const BEAMS: usize = 64;

/// The contenders take turns so many times, and each one's least time counts.
pub(crate) const ROUNDS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Workload {
    /// From anywhere in the scene's box, in any direction.
    Scattered,
    /// From anywhere on its surface to one of the lights.
    Shadow,
    /// Beam by beam and firing by firing, round each station.
    Lidar,
    /// The same rays, which a peer may take in packets of neighbours.
    LidarInPackets,
}

/// Whatever casts rays.
pub(crate) trait Caster {
    /// The time that a hierarchy takes to build.
    fn build(&mut self) -> Result<Duration, Error>;

    /// Puts the rays into the form that suits it, which is not timed.
    fn load(&mut self, workload: Workload, rays: &[Ray]);

    /// The time for all of them.
    fn cast(&mut self) -> Duration;

    /// Whether each has hit.
    fn hits(&self) -> Vec<bool>;
}

/// Hither as a caster.
pub(crate) struct Streams {
    bvh: Bvh,
    workload: Workload,
    rays: Vec<Ray>,
    hits: Vec<Option<Hit>>,
    blocked: Vec<bool>,
}

impl Workload {
    pub(crate) const ALL: [Self; 4] =
        [Self::Scattered, Self::Shadow, Self::Lidar, Self::LidarInPackets];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Scattered => "scattered",
            Self::Shadow => "shadow",
            Self::Lidar => "lidar",
            Self::LidarInPackets => "lidar, packets",
        }
    }

    pub(crate) fn rays(self, scene: &Scene) -> Vec<Ray> {
        let (bounds, mut random) = (scene.bounds(), Random::seeded(1));
        let within =
            Aabb::new(bounds.min().lerp(bounds.max(), 0.05), bounds.min().lerp(bounds.max(), 0.95));
        let stations = [(); STATIONS].map(|()| random.point_in(&within));
        match self {
            Self::Scattered => {
                (0..RAYS).map(|_| Ray::new(random.point_in(&bounds), random.direction())).collect()
            }
            Self::Shadow => {
                let points = on_surface(scene, &mut random).into_iter();
                points
                    .zip(stations.iter().cycle())
                    .map(|(point, &light)| Ray::between(point, light))
                    .collect()
            }
            Self::Lidar | Self::LidarInPackets => {
                stations.into_iter().flat_map(|it| sweep(it, scene.up().vector())).collect()
            }
        }
    }
}

/// Points that are spread evenly by area.
fn on_surface(scene: &Scene, random: &mut Random) -> Vec<DVec3> {
    let mut total = 0.0;
    let mut areas = Vec::new();
    for triangle in scene.triangles() {
        total += triangle.in_world().area();
        areas.push((total, triangle));
    }
    let point = |_| {
        let wanted = random.between(0.0, total);
        let (_, triangle) = areas.get(areas.partition_point(|&(sum, _)| sum < wanted))?;
        let (outwards, along) = (random.share().sqrt(), random.share());
        let weights = DVec3::new(1.0 - outwards, outwards * (1.0 - along), outwards * along);
        Some(triangle.in_world().point_at(weights))
    };
    (0..RAYS).filter_map(point).collect()
}

/// From 25° down to 15° up.
fn sweep(station: DVec3, up: DVec3) -> impl Iterator<Item = Ray> {
    let count = RAYS / STATIONS;
    (0..count).map(move |index| {
        let (sine, cosine) = libm::sincos(TAU * (index / BEAMS * BEAMS) as f64 / count as f64);
        let level = DVec3::X * cosine + up.cross(DVec3::X) * sine;
        let degrees = -25.0 + 40.0 * (index % BEAMS) as f64 / (BEAMS - 1) as f64;
        let (sine, cosine) = libm::sincos(degrees.to_radians());
        Ray::new(station, level * cosine + up * sine)
    })
}

impl Streams {
    pub(crate) fn new(scene: &Scene) -> Self {
        let bvh = Bvh::new(scene);
        Self {
            bvh,
            workload: Workload::Scattered,
            rays: Vec::new(),
            hits: Vec::new(),
            blocked: Vec::new(),
        }
    }
}

impl Caster for Streams {
    fn build(&mut self) -> Result<Duration, Error> {
        // A mesh keeps its tree, and a copy of it has none.
        let mut scene = self.bvh.scene().clone();
        let mut instances: Vec<_> = self.bvh.scene().instances().iter().collect();
        instances.sort_by_key(|it| it.mesh_id());
        instances.dedup_by_key(|it| it.mesh_id());
        for instance in instances {
            let copy = instance.mesh().clone();
            scene
                .replace_mesh(instance.mesh_id(), copy)
                .map_err(|cause| hither::stage::Error::in_stage("copy", cause))?;
        }
        let (time, bvh) = stopwatch(|| Bvh::new(&scene));
        self.bvh = bvh;
        Ok(time)
    }

    fn load(&mut self, workload: Workload, rays: &[Ray]) {
        (self.workload, self.rays) = (workload, rays.to_vec());
    }

    fn cast(&mut self) -> Duration {
        let (time, ()) = stopwatch(|| match self.workload {
            Workload::Shadow => self.blocked = self.bvh.blocked(&self.rays),
            _ => self.bvh.nearest_hits_into(&self.rays, &mut self.hits),
        });
        time
    }

    fn hits(&self) -> Vec<bool> {
        match self.workload {
            Workload::Shadow => self.blocked.clone(),
            _ => self.hits.iter().map(Option::is_some).collect(),
        }
    }
}
