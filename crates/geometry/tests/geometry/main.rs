//! Known answers, brute-force oracles and bad input, through the public interface.

#![cfg(test)]

mod adjacency;
mod bounds;
mod calibrated;
mod camera;
mod clusters;
mod coincidence;
mod framing;
mod matrices;
mod mesh;
mod orientation;
mod polygon_tree;
mod proof;
mod scene;
mod shells;
mod support;
mod texture;
mod weld;
