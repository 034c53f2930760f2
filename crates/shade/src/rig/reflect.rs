//! The light that points send to the eye: Lambert's diffuse term and Blinn's highlight.
//!
//! All of it is inlined into one choice of instruction set, and uses only operations that give the same
//! bits on every processor.

use fearless_simd::f32x8;
use fearless_simd::prelude::*;
use hither_stage::geometry::glam::Vec3;

use super::lanes::{Lanes, at_least};
use super::{Lamp, Linear, Rig, Source};
use crate::spots::{LANES, Spots};

/// Some points of a batch.
struct Points<S: Simd> {
    position: Lanes<S>,
    /// Of unit length.
    to_eye: Lanes<S>,
    /// The cosine between that and the normal.
    facing: f32x8<S>,
    exponent: f32x8<S>,
}

impl Rig {
    /// Turns a batch's normals and finishes into its colours.
    #[inline(always)]
    pub(crate) fn light<S: Simd>(&self, simd: S, spots: &mut Spots) {
        for first in (0..spots.len).step_by(LANES) {
            let mut light = self.reflected(simd, spots, first);
            if let Some(glows) = &spots.glows {
                light = light + Lanes::load(simd, &glows[first..]).0;
            }
            if self.rolls_off {
                light = Lanes {
                    x: rolled_off(light.x),
                    y: rolled_off(light.y),
                    z: rolled_off(light.z),
                };
            }
            store(light, spots, first);
        }
    }

    #[inline(always)]
    fn reflected<S: Simd>(&self, simd: S, spots: &Spots, first: usize) -> Lanes<S> {
        let (x, y) = (load(simd, &spots.xs, first), load(simd, &spots.ys, first));
        let (depth, step) = (load(simd, &spots.depths, first), at(simd, &self.steps, x, y));
        let (normal, exponent) = Lanes::load(simd, &spots.normals[first..]);
        let (normal, to_eye) = (normal.normalized(), step * -step.dot(step).sqrt().recip());
        let position = at(simd, &self.origins, x, y) + step * depth;
        let points = Points { position, to_eye, facing: normal.dot(to_eye), exponent };

        let from_eye = at_least(0.0, points.facing) * self.headlight;
        let mut diffuse = Lanes::splat(simd, self.ambient[0])
            + Lanes::splat(simd, self.ambient[1]) * normal.y
            + Lanes { x: from_eye, y: from_eye, z: from_eye };
        let mut glossy = Lanes::splat(simd, Vec3::ZERO);
        for (index, lamp) in self.lamps.iter().enumerate() {
            let (to_light, mut arriving) = lamp.seen_from(simd, &points);
            if let Some(exposures) = spots.exposures.get(index) {
                arriving = arriving * load(simd, exposures, first);
            }
            let cosine = at_least(0.0, normal.dot(to_light));
            diffuse = diffuse + arriving * cosine;
            if lamp.is_hard {
                glossy = glossy + arriving * points.highlight(to_light, cosine);
            }
        }
        let (colour, gloss) = Lanes::load(simd, &spots.finishes[first..]);
        (colour * diffuse + glossy * gloss) * self.depth_cue.gain(depth)
    }
}

/// Gives each point of a batch its surface's own colour.
#[inline(always)]
pub(crate) fn leave_unlit<S: Simd>(simd: S, spots: &mut Spots) {
    for first in (0..spots.len).step_by(LANES) {
        store(Lanes::load(simd, &spots.finishes[first..]).0, spots, first);
    }
}

impl Lamp {
    /// The unit vector towards it, and its colour at that distance.
    #[inline(always)]
    fn seen_from<S: Simd>(&self, simd: S, points: &Points<S>) -> (Lanes<S>, Lanes<S>) {
        let colour = Lanes::splat(simd, self.colour);
        match self.source {
            Source::Distant(towards) => (Lanes::splat(simd, towards), colour),
            Source::Point { position, scale, reach } => {
                let towards =
                    (Lanes::splat(simd, position) - points.position) * f32x8::splat(simd, scale);
                let arriving = match reach {
                    Some(reach) => colour * (towards.dot(towards).recip() * (reach * reach)),
                    None => colour,
                };
                (towards.normalized(), arriving)
            }
        }
    }
}

impl<S: Simd> Points<S> {
    /// For the cosine c between the normal and the halfway vector, (1 − n (1 − c) / 16)¹⁶ stands in for cⁿ.
    /// It takes four squarings for any n, and from n = 8 on is within 0.04 of it.
    #[inline(always)]
    fn highlight(&self, to_light: Lanes<S>, cosine: f32x8<S>) -> f32x8<S> {
        /// Keeps the power from becoming subnormal, which is slow.
        const LEAST_BASE: f32 = 1.0 / 16.0;
        /// The highlight fades out over the last 7° before the surface turns from the light.
        const FADING: f32 = 8.0;
        let halfway_length = at_least(1e-6, to_light.dot(self.to_eye) * 2.0 + 2.0).sqrt();
        let to_halfway = (cosine + self.facing) / halfway_length;
        let mut power =
            at_least(LEAST_BASE, (to_halfway.min(1.0) - 1.0) * self.exponent * (1.0 / 16.0) + 1.0);
        for _ in 0..4 {
            power *= power;
        }
        power * (cosine * FADING).min(1.0)
    }
}

/// Bends what is brighter than `KNEE` towards white, so that a white surface keeps its shape in full light.
#[inline(always)]
fn rolled_off<S: Simd>(light: f32x8<S>) -> f32x8<S> {
    const KNEE: f32 = 0.75;
    let is_bright = light.simd_gt(KNEE);
    if !is_bright.any_true() {
        return light;
    }
    let room = 1.0 - KNEE;
    is_bright.select((light + (room - KNEE)).recip() * -(room * room) + 1.0, light)
}

#[inline(always)]
fn at<S: Simd>(simd: S, [corner, across, down]: &Linear, x: f32x8<S>, y: f32x8<S>) -> Lanes<S> {
    Lanes::splat(simd, *corner) + Lanes::splat(simd, *across) * x + Lanes::splat(simd, *down) * y
}

#[inline(always)]
fn load<S: Simd>(simd: S, values: &[f32], first: usize) -> f32x8<S> {
    f32x8::from_slice(simd, &values[first..first + LANES])
}

#[inline(always)]
fn store<S: Simd>(light: Lanes<S>, spots: &mut Spots, first: usize) {
    for (channel, values) in spots.colours.iter_mut().zip([light.x, light.y, light.z]) {
        at_least(0.0, values).min(1.0).store_slice(&mut channel[first..first + LANES]);
    }
}
