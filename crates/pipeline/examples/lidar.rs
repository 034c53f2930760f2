//! Simulates one turn of a spinning lidar that drives through a model, and writes its returns as `x y z range` lines.
//! The sensor moves while it turns, so no camera could stand for it: each firing is a ray of its own.
//!
//! `cargo run --release --example lidar -- fixtures/models/part.obj sweep.xyz`

use std::f64::consts::TAU;
use std::path::PathBuf;

use hither::export::save;
use hither::glam::DVec3;
use hither::raycast::{Bvh, Ray};

const BEAMS: u32 = 64;
const FIRINGS: u32 = 2048;

/// The elevations of the lowest and the highest beam, in degrees.
const LOWEST: f64 = -25.0;
const HIGHEST: f64 = 15.0;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args_os().skip(1).map(PathBuf::from);
    let (model, output) =
        arguments.next().zip(arguments.next()).ok_or("name a model and an output")?;
    let scene = hither::import::load(model)?;

    let (bounds, up) = (scene.bounds(), scene.up().vector());
    let (ahead, left) = (DVec3::X, up.cross(DVec3::X));
    let size = bounds.size().length();
    let (start, travel) = (bounds.centre() - ahead * 0.6 * size, ahead * 0.02 * size);

    let mut rays = Vec::new();
    for firing in 0..FIRINGS {
        let time = f64::from(firing) / f64::from(FIRINGS);
        let (sine, cosine) = libm::sincos(TAU * time);
        let level = ahead * cosine + left * sine;
        for beam in 0..BEAMS {
            let elevation = LOWEST + (HIGHEST - LOWEST) * f64::from(beam) / f64::from(BEAMS - 1);
            let (sine, cosine) = libm::sincos(elevation.to_radians());
            // A real sensor is blind close by, and has a greatest range.
            let ray = Ray::new(start + travel * time, level * cosine + up * sine);
            rays.push(ray.within(0.01 * size..=2.0 * size));
        }
    }

    let hits = Bvh::new(&scene).nearest_hits(&rays);
    Ok(save(output, |out| {
        for (ray, hit) in rays.iter().zip(hits) {
            let Some(range) = hit.map(|it| it.distance()) else { continue };
            let DVec3 { x, y, z } = ray.at(range);
            writeln!(out, "{x} {y} {z} {range}")?;
        }
        Ok(())
    })?)
}
