//! Pictures of scenes whose right look is known.

#![cfg(test)]

mod colour;
mod fill;
mod glow;
mod light;
mod picture;
mod smoothing;
mod stage;
