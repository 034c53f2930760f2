//! Known answers, brute-force oracles and bad input, through the public interface.

#![cfg(test)]

mod advice;
mod arrangement;
mod bounds;
mod box_tree;
mod calibrated;
mod camera;
mod changes;
mod clusters;
mod coincidence;
mod framing;
mod lenses;
mod matrices;
mod mesh;
mod orientation;
mod proof;
mod scene;
mod shells;
mod support;
mod texture;
mod view_projection;
mod weld;
