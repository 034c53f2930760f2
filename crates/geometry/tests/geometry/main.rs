//! Known answers, brute-force oracles and bad input, through the public interface.

#![cfg(test)]

mod bounds;
mod calibrated;
mod camera;
mod clusters;
mod coincidence;
mod framing;
mod matrices;
mod mesh;
mod orientation;
mod proof;
mod scene;
mod shells;
mod support;
mod texture;
mod weld;
