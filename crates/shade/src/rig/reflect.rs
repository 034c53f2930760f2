//! The light that points send to the eye: Lambert's diffuse term and Blinn's highlight.
//!
//! All of it is inlined into one choice of instruction set, and uses only operations that give the same
//! bits on every processor. One point's arithmetic is a long chain, so it is cut into passes over several
//! groups, whose short chains the processor can overlap.

use hither_kit::simd::prelude::*;
use hither_kit::simd::{Level, dispatch, f32x8};
use hither_stage::geometry::glam::Vec3;

use super::{Lamp, Linear, Rig, Source};
use crate::lanes::{LANES, Lanes};
use crate::spots::Spots;

/// The groups that go through the passes together.
const GROUPS: usize = 8;

/// Light is rolled off from here on.
const KNEE: f32 = 0.75;

/// Eight points of a batch.
#[derive(Clone, Copy)]
struct Points<S: Simd> {
    /// Both of unit length.
    normal: Lanes<S>,
    to_eye: Lanes<S>,
    /// The cosine between them.
    facing: f32x8<S>,
    exponent: f32x8<S>,
    /// The light so far that their colour multiplies, and that their gloss does.
    diffuse: Lanes<S>,
    glossy: Lanes<S>,
}

/// Turns a batch's normals and finishes into its colours. Without a rig, each point has its surface's own.
#[inline(never)]
pub(crate) fn light(level: Level, rig: Option<&Rig>, spots: &mut Spots) {
    dispatch!(level, simd => match rig {
        Some(rig) => rig.light(simd, spots),
        None => leave_unlit(simd, spots),
    });
}

impl Rig {
    #[inline(always)]
    fn light<S: Simd>(&self, simd: S, spots: &mut Spots) {
        let mut groups = [self.points(simd, spots, 0); GROUPS];
        for start in (0..spots.len).step_by(GROUPS * LANES) {
            let groups = &mut groups[..(spots.len - start).div_ceil(LANES).min(GROUPS)];
            for (index, points) in groups.iter_mut().enumerate() {
                *points = self.points(simd, spots, start + index * LANES);
            }
            for (number, lamp) in self.lamps.iter().enumerate() {
                for (index, points) in groups.iter_mut().enumerate() {
                    let first = start + index * LANES;
                    let (to_light, mut arriving) = self.arrival(simd, lamp, spots, first);
                    if let Some(exposures) = spots.exposures.get(number) {
                        arriving = arriving * load(simd, exposures, first);
                    }
                    points.add(to_light, arriving, lamp.is_hard);
                }
            }
            for (index, points) in groups.iter().enumerate() {
                self.finish(simd, points, spots, start + index * LANES);
            }
        }
    }

    /// With the light from all round and from the eye.
    #[inline(always)]
    fn points<S: Simd>(&self, simd: S, spots: &Spots, first: usize) -> Points<S> {
        let step = self.steps_at(simd, spots, first);
        let (normal, exponent) = Lanes::load(simd, &spots.normals[first..]);
        let (normal, to_eye) = (normal.normalized(), step * -step.dot(step).sqrt().recip());
        let facing = normal.dot(to_eye);
        let from_eye = facing.max(0.0) * self.headlight;
        let diffuse = Lanes::splat(simd, self.ambient[0])
            + Lanes::splat(simd, self.ambient[1]) * normal.y
            + Lanes { x: from_eye, y: from_eye, z: from_eye };
        Points { normal, to_eye, facing, exponent, diffuse, glossy: Lanes::splat(simd, Vec3::ZERO) }
    }

    #[inline(always)]
    fn steps_at<S: Simd>(&self, simd: S, spots: &Spots, first: usize) -> Lanes<S> {
        match spots.steps.as_deref() {
            Some([x, y, z]) => {
                Lanes { x: load(simd, x, first), y: load(simd, y, first), z: load(simd, z, first) }
            }
            None => at(simd, &self.steps, spots, first),
        }
    }

    /// The unit vector towards a lamp, and its colour at that distance.
    #[inline(always)]
    fn arrival<S: Simd>(
        &self,
        simd: S,
        lamp: &Lamp,
        spots: &Spots,
        first: usize,
    ) -> (Lanes<S>, Lanes<S>) {
        let colour = Lanes::splat(simd, lamp.colour);
        match lamp.source {
            Source::Distant(towards) => (Lanes::splat(simd, towards), colour),
            Source::Point { position, scale, reach } => {
                let along_ray =
                    self.steps_at(simd, spots, first) * load(simd, &spots.depths, first);
                let points = at(simd, &self.origins, spots, first) + along_ray;
                let towards = (Lanes::splat(simd, position) - points) * f32x8::splat(simd, scale);
                let arriving = match reach {
                    Some(reach) => colour * (towards.dot(towards).recip() * (reach * reach)),
                    None => colour,
                };
                (towards.normalized(), arriving)
            }
        }
    }

    #[inline(always)]
    fn finish<S: Simd>(&self, simd: S, points: &Points<S>, spots: &mut Spots, first: usize) {
        let (colour, gloss) = Lanes::load(simd, &spots.finishes[first..]);
        let gain = self.depth_cue.gain(load(simd, &spots.depths, first));
        let mut light = (colour * points.diffuse + points.glossy * gloss) * gain;
        if let Some(glows) = &spots.glows {
            light = light + Lanes::load(simd, &glows[first..]).0;
        }
        if self.rolls_off && light.x.max(light.y).max(light.z).simd_gt(KNEE).any_true() {
            light =
                Lanes { x: rolled_off(light.x), y: rolled_off(light.y), z: rolled_off(light.z) };
        }
        if let Some(glows) = &spots.glows {
            let is_unlit = Lanes::load(simd, &glows[first..]).1.simd_gt(0.0);
            light = colour.or_else(is_unlit, light);
        }
        store(light, spots, first);
    }
}

#[inline(always)]
fn leave_unlit<S: Simd>(simd: S, spots: &mut Spots) {
    for first in (0..spots.len).step_by(LANES) {
        store(Lanes::load(simd, &spots.finishes[first..]).0, spots, first);
    }
}

impl<S: Simd> Points<S> {
    #[inline(always)]
    fn add(&mut self, to_light: Lanes<S>, arriving: Lanes<S>, makes_highlight: bool) {
        let cosine = self.normal.dot(to_light).max(0.0);
        self.diffuse = self.diffuse + arriving * cosine;
        if makes_highlight {
            self.glossy = self.glossy + arriving * self.highlight(to_light, cosine);
        }
    }

    /// For the cosine c between the normal and the halfway vector, (1 − n (1 − c) / 16)¹⁶ stands in for cⁿ.
    /// It takes four squarings for any n, and from n = 8 on is within 0.04 of it.
    #[inline(always)]
    fn highlight(&self, to_light: Lanes<S>, cosine: f32x8<S>) -> f32x8<S> {
        /// Keeps the power from becoming subnormal, which is slow.
        const LEAST_BASE: f32 = 1.0 / 16.0;
        /// The highlight fades out over the last 7° before the surface turns from the light.
        const FADING: f32 = 8.0;
        let halfway_length = (to_light.dot(self.to_eye) * 2.0 + 2.0).max(1e-6).sqrt();
        let to_halfway = (cosine + self.facing) / halfway_length;
        let mut power =
            ((to_halfway.min(1.0) - 1.0) * self.exponent * (1.0 / 16.0) + 1.0).max(LEAST_BASE);
        for _ in 0..4 {
            power *= power;
        }
        power * (cosine * FADING).min(1.0)
    }
}

/// Bends what is brighter than `KNEE` towards white, so that a white surface keeps its shape in full light.
#[inline(always)]
fn rolled_off<S: Simd>(light: f32x8<S>) -> f32x8<S> {
    let room = 1.0 - KNEE;
    light.simd_gt(KNEE).select((light + (room - KNEE)).recip() * -(room * room) + 1.0, light)
}

#[inline(always)]
fn at<S: Simd>(simd: S, [corner, across, down]: &Linear, spots: &Spots, first: usize) -> Lanes<S> {
    let (x, y) = (load(simd, &spots.xs, first), load(simd, &spots.ys, first));
    Lanes::splat(simd, *corner) + Lanes::splat(simd, *across) * x + Lanes::splat(simd, *down) * y
}

#[inline(always)]
fn load<S: Simd>(simd: S, values: &[f32], first: usize) -> f32x8<S> {
    f32x8::from_slice(simd, &values[first..first + LANES])
}

#[inline(always)]
fn store<S: Simd>(light: Lanes<S>, spots: &mut Spots, first: usize) {
    for (channel, values) in spots.colours.iter_mut().zip([light.x, light.y, light.z]) {
        // Instruction sets differ in what `max` makes of NaN.
        values
            .simd_gt(0.0)
            .select(values, f32x8::splat(values.simd, 0.0))
            .min(1.0)
            .store_slice(&mut channel[first..first + LANES]);
    }
}
