//! Clipping against known answers, against tests of single points, and against each other.

#![cfg(test)]

mod boolean;
mod convex;
mod cutting_stages;
mod figures;
mod lines;
mod ogc;
mod region;
mod stage;
mod sutherland_hodgman;
mod validity;
mod view_clipper;
mod volume;

use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run. `PROPTEST_CASES` asks for more.
fn seeded(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |it| it.parse().unwrap());
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
