//! Embree on rays that are no image: one at a time, or in packets.

use std::time::Duration;

use hither::Pixels;
use hither::raycast::Ray;
use rayon::prelude::*;

use super::packet::{LANES, Packet, Single};
use super::tree::{Device, Quality, Tree};
use crate::Error;
use crate::flat_scene::FlatScene;
use crate::rays::{Caster, Workload};
use crate::timing::stopwatch;

/// The rays that a thread takes at a time.
const SHARE: usize = 1024;

/// In `f32`, a line of sight must leave out this share at each end, or the surface there blocks it.
const CLEARANCE: f32 = 1e-4;

pub(crate) struct EmbreeCaster {
    flat: FlatScene,
    tree: Tree,
    workload: Workload,
    /// Origins and directions.
    rays: Vec<[[f32; 3]; 2]>,
    /// Triangles and distances.
    hits: Vec<(u32, f32)>,
}

impl EmbreeCaster {
    pub(crate) fn new(flat: FlatScene) -> Result<Self, Error> {
        let (_, tree) = built(&flat)?;
        Ok(Self { flat, tree, workload: Workload::Scattered, rays: Vec::new(), hits: Vec::new() })
    }

    fn timed(
        &mut self,
        cast: impl Fn(&Tree, &[[[f32; 3]; 2]], &mut [(u32, f32)]) + Sync,
    ) -> Duration {
        let shares = self.rays.par_chunks(SHARE).zip(self.hits.par_chunks_mut(SHARE));
        stopwatch(|| shares.for_each(|(rays, hits)| cast(&self.tree, rays, hits))).0
    }
}

impl Caster for EmbreeCaster {
    fn build(&mut self) -> Result<Duration, Error> {
        let time;
        (time, self.tree) = built(&self.flat)?;
        Ok(time)
    }

    fn load(&mut self, workload: Workload, rays: &[Ray]) {
        let rounded = |ray: &Ray| {
            [ray.origin() - self.flat.origin, ray.direction()].map(|it| it.as_vec3().to_array())
        };
        (self.workload, self.rays) = (workload, rays.iter().map(rounded).collect());
        self.hits = vec![(Pixels::NOTHING, 0.0); rays.len()];
    }

    fn cast(&mut self) -> Duration {
        match self.workload {
            Workload::Scattered | Workload::Lidar => self.timed(nearest_one_by_one),
            Workload::Shadow => self.timed(blocked_one_by_one),
            Workload::LidarInPackets => self.timed(nearest_in_packets),
        }
    }

    fn hits(&self) -> Vec<bool> {
        self.hits.iter().map(|&(triangle, _)| triangle != Pixels::NOTHING).collect()
    }
}

fn built(flat: &FlatScene) -> Result<(Duration, Tree), Error> {
    let (device, mut positions, triangles) =
        (Device::new()?, flat.positions.clone(), flat.triangles.clone());
    positions.reserve(1);
    let (time, tree) = stopwatch(|| Tree::build(device, positions, triangles, Quality::Medium));
    Ok((time, tree?))
}

fn nearest_one_by_one(tree: &Tree, rays: &[[[f32; 3]; 2]], hits: &mut [(u32, f32)]) {
    let mut single = Single::default();
    for (&ray, hit) in rays.iter().zip(hits) {
        single.aim(ray, 0.0, f32::INFINITY);
        tree.trace_one(&mut single, false);
        *hit = (single.triangle, single.far);
    }
}

fn blocked_one_by_one(tree: &Tree, rays: &[[[f32; 3]; 2]], hits: &mut [(u32, f32)]) {
    let mut single = Single::default();
    for (&ray, hit) in rays.iter().zip(hits) {
        single.aim(ray, CLEARANCE, 1.0 - CLEARANCE);
        tree.trace_one(&mut single, true);
        hit.0 = if single.far < 0.0 { 0 } else { Pixels::NOTHING };
    }
}

fn nearest_in_packets(tree: &Tree, rays: &[[[f32; 3]; 2]], hits: &mut [(u32, f32)]) {
    let mut packet = Packet::default();
    for (rays, hits) in rays.as_chunks::<LANES>().0.iter().zip(hits.as_chunks_mut::<LANES>().0) {
        for axis in 0..3 {
            packet.origin[axis] = rays.map(|[origin, _]| origin[axis]);
            packet.direction[axis] = rays.map(|[_, direction]| direction[axis]);
        }
        packet.start(0.0, f32::INFINITY);
        tree.trace(&mut packet);
        *hits = std::array::from_fn(|lane| (packet.triangle[lane], packet.far[lane]));
    }
}
