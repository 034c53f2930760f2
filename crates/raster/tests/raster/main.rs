//! Each way to find pixels, against the definition or against another way.

#![cfg(test)]

mod fill_rule;
mod layers;
mod line;
mod paint;
mod unclipped;

use hither_stage::geometry::glam::DVec3;
use hither_stage::geometry::{Camera, Lens};
use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run.
fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// At the origin and looking along z, with x to the right and y down.
fn camera(lens: Lens, side: u32) -> Camera {
    Camera::look_at(DVec3::ZERO, DVec3::Z, DVec3::NEG_Y, lens, (side, side))
        .with_near(0.5)
        .with_far(4.0)
}
