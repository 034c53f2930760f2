//! Intel Embree 3 or 4: a ray for each pixel, in coherent packets of 4 × 4, on all threads.

mod api;
mod caster;
mod packet;
mod rays;
mod tree;

use std::time::{Duration, Instant};

use hither::Pixels;
use hither::geometry::{Camera, Scene};
use hither::glam::DVec3;
use rayon::prelude::*;

pub(crate) use self::caster::EmbreeCaster;
use self::packet::{LANES, Packet, SIDE};
use self::rays::Rays;
pub(super) use self::tree::Quality;
use self::tree::{Device, Tree};
use super::{FlatScene, fit_to_image};
use crate::Error;
use crate::contender::Contender;

pub(crate) struct Embree {
    scene: Scene,
    origin: DVec3,
    tree: Tree,
    preparation: Duration,
    depths: Vec<f32>,
    triangles: Vec<u32>,
}

pub(super) fn version() -> Result<String, Error> {
    Ok(Device::new()?.version())
}

impl Embree {
    pub(super) fn new(flat: FlatScene, quality: Quality) -> Result<Self, Error> {
        let device = Device::new()?;
        let start = Instant::now();
        let tree = Tree::build(device, flat.positions, flat.triangles, quality)?;
        Ok(Self {
            preparation: start.elapsed(),
            scene: flat.source,
            origin: flat.origin,
            tree,
            depths: Vec::new(),
            triangles: Vec::new(),
        })
    }

    /// With the default tree.
    pub(crate) fn usual(flat: FlatScene) -> Result<Self, Error> {
        Self::new(flat, Quality::Medium)
    }

    /// Each thread takes whole views, which suits small ones best.
    pub(crate) fn render_side_by_side(&self, cameras: &[Camera]) -> Result<(), Error> {
        let maps = || (Vec::new(), Vec::new());
        cameras.par_iter().try_for_each_init(maps, |(depths, triangles), camera| {
            let rays = Rays::new(&camera.projection(&self.scene)?, self.origin);
            fit_to_image(depths, camera.size())?;
            fit_to_image(triangles, camera.size())?;
            let width = camera.size().0 as usize;
            for band in
                depths.chunks_mut(width * SIDE).zip(triangles.chunks_mut(width * SIDE)).enumerate()
            {
                trace_band(&self.tree, &rays, width, band);
            }
            Ok(())
        })
    }
}

impl Contender for Embree {
    fn render(&mut self, camera: &Camera) -> Result<Pixels<'_>, Error> {
        let rays = Rays::new(&camera.projection(&self.scene)?, self.origin);
        fit_to_image(&mut self.depths, camera.size())?;
        fit_to_image(&mut self.triangles, camera.size())?;

        let width = camera.size().0 as usize;
        let depths = self.depths.par_chunks_mut(width * SIDE);
        let bands = depths.zip(self.triangles.par_chunks_mut(width * SIDE)).enumerate();
        bands.with_max_len(1).for_each(|band| trace_band(&self.tree, &rays, width, band));
        Ok(Pixels::new(camera.size(), &self.depths, &self.triangles)?)
    }

    fn preparation(&self) -> Duration {
        self.preparation
    }
}

/// The band of rows has its number, its depths and its triangles.
fn trace_band(
    tree: &Tree,
    rays: &Rays,
    width: usize,
    (band, (depths, triangles)): (usize, (&mut [f32], &mut [u32])),
) {
    let mut packet = Packet::default();
    for left in (0..width).step_by(SIDE) {
        rays.aim(&mut packet, left, band * SIDE);
        tree.trace(&mut packet);
        store(&rays.depths(&packet), depths, width, left);
        store(&packet.triangle, triangles, width, left);
    }
}

/// Copies a packet's square into a band of the image, as far as the band reaches.
fn store<T: Copy>(square: &[T; LANES], band: &mut [T], width: usize, left: usize) {
    let columns = SIDE.min(width - left);
    for (y, row) in square.as_chunks::<SIDE>().0.iter().enumerate() {
        let Some(pixels) = band.get_mut(y * width + left..y * width + left + columns) else {
            break;
        };
        // With a constant length, the copy is one move and not a call.
        match pixels.first_chunk_mut() {
            Some(whole) => *whole = *row,
            None => pixels.copy_from_slice(&row[..columns]),
        }
    }
}
