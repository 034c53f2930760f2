//! A ray in `f32`, and its conservative tests against eight boxes or eight triangles.
//!
//! An origin far from the tree would lose its digits. So the probe starts where the ray crosses the plane through
//! the tree's centre that is square to its major axis, and counts its distances along that axis. No point of the
//! ray then has much smaller coordinates than the origin, and all rounding is a share of the coordinates of what
//! is tested.
//!
//! These tests only rule things out, so no result depends on how they round. They alone may fuse multiplications.

use std::hint::select_unpredictable;

use hither_kit::simd::prelude::*;
use hither_kit::simd::{f32x4, f32x8, f64x4, mask32x8};
use hither_stage::geometry::glam::Vec4;

use super::axes::{Axes, greatest, vector};
use super::descent::least;
use crate::packet::DOUBT;
use crate::tree::{LocalSpace, PADDING, WIDTH};
use crate::triangles::Leaf;

/// A smaller slope counts as this, so that its reciprocal times a coordinate is finite.
const LEAST_SLOPE: f32 = 1e-18;

/// Keeps the product of two errors from underflowing.
const LEAST_SLACK: f64 = 1e-15;

/// What a probe does when it has clearly hit a triangle.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Hope {
    /// It goes on.
    None,
    /// It ends just behind.
    NearestHit,
    /// It stops, if the hit is certain.
    AnyHit,
}

/// Each array has a value for x, y and z, and one that fills the vector.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(super) struct Probe {
    // A test of boxes reads only this line of the cache.
    reciprocals: [f32; 4],
    /// The origin times those, moved by the slack so that boxes are entered sooner, and so that they are left later.
    entry_terms: [f32; 4],
    exit_terms: [f32; 4],
    near: f32,
    far: f32,
    /// Its far end before it hit anything.
    first_far: f32,
    place: u32,

    origin: [f32; 4],
    /// It is 1 or −1 along the major axis.
    step: [f32; 4],
    axes: Axes,
    /// How far rounding may have moved the origin.
    error: f32,
    /// From the ray's distances to the probe's. `start` has the slack added.
    start: f64,
    rate: f64,
    rounded_start: f32,
    /// A line of sight may pass through a face whose plane is this close to one of its ends.
    clearance: f32,
}

impl Probe {
    /// One that meets nothing.
    pub(super) const NONE: Self = Self {
        reciprocals: [1.0; 4],
        entry_terms: [0.0; 4],
        exit_terms: [0.0; 4],
        near: f32::INFINITY,
        far: 0.0,
        first_far: 0.0,
        place: 0,
        origin: [0.0; 4],
        step: [0.0; 4],
        axes: Axes::ROUND_X,
        error: 0.0,
        start: 0.0,
        rate: 1.0,
        rounded_start: 0.0,
        clearance: 0.0,
    };

    /// Becomes the ray in this place, unless that is impossible or passes far from everything. `condition` is the
    /// factor by which its origin and direction are less exact than usual, and `clearance` the greater of its own.
    #[inline(always)]
    pub(super) fn aim<S: Simd>(
        &mut self,
        place: u32,
        space: &LocalSpace,
        [origin, direction]: [f64x4<S>; 2],
        (near, far): (f64, f64),
        (condition, clearance): (f64, f64),
    ) {
        let simd = origin.simd;
        let speed = greatest(direction.abs());
        let axes = Axes::of(direction);
        let step = direction / speed;
        let local = (origin - vector(simd, space.centre())) * space.scale();
        let start = (local * step).to_array()[axes.major()];
        let crossing = local - step * start;
        let slack = space.slack(greatest(origin.abs())[0]) * condition + LEAST_SLACK;
        let is_near = crossing.abs().simd_lt(2.0 * LocalSpace::LIMIT + slack).all_true();
        let rate = speed[0] * space.scale();
        if !(is_near & (rate > 0.0) & (rate < f64::INFINITY) & (near <= far)) {
            *self = Self::NONE;
            return;
        }

        let limit = 4.0 * LocalSpace::LIMIT as f32;
        let origin = narrowed(crossing).max(-limit).min(limit);
        let margin = f32x4::splat(simd, slack as f32).min(2.0 * limit);
        let step = narrowed(step);
        let reciprocals = step.abs().max(LEAST_SLOPE).copysign(step).recip();
        let leeway = margin * reciprocals.abs();
        let reach = origin.abs().to_array();
        let far = (start + slack + far * rate) as f32;
        *self = Self {
            reciprocals: reciprocals.to_array(),
            entry_terms: origin.mul_add(reciprocals, leeway).to_array(),
            exit_terms: origin.mul_sub(reciprocals, leeway).to_array(),
            clearance: (2.0 * clearance * condition * rate) as f32,
            place,
            first_far: far,
            rounded_start: start as f32,
            near: (start - slack + near * rate) as f32,
            far,
            origin: origin.to_array(),
            step: step.to_array(),
            axes,
            error: 3.0 * margin[0] + PADDING / 2.0 * (reach[0] + reach[1] + reach[2]),
            start: start + slack,
            rate,
        };
    }

    /// Ends the probe at one of the ray's distances.
    #[inline(always)]
    pub(super) fn shorten(&mut self, far: f64) {
        self.far = self.far.min((self.start + far * self.rate) as f32);
    }

    #[inline(always)]
    pub(super) fn has_stopped(&self) -> bool {
        self.far == f32::NEG_INFINITY
    }

    /// Its ray's place in the stream.
    #[inline(always)]
    pub(super) fn place(&self) -> u32 {
        self.place
    }

    /// A bit for each axis along which it runs down.
    #[inline(always)]
    pub(super) fn octant(&self) -> u32 {
        Vec4::from_array(self.reciprocals).is_negative_bitmask() % 8
    }

    /// The ray's distance at which it ends, if a hit has shortened it.
    #[inline(always)]
    pub(super) fn reach(&self) -> Option<f64> {
        (self.far < self.first_far).then(|| (f64::from(self.far) - self.start) / self.rate)
    }

    /// Whether a triangle still matters that cannot be hit before one of its own distances.
    #[inline(always)]
    pub(super) fn may_need(&self, nearest: f32) -> bool {
        nearest <= self.far
    }

    /// The slab test: a bit for each box that it may meet, given the sides by which it would enter and leave.
    #[inline(always)]
    pub(super) fn meets_boxes<S: Simd>(&self, entries: [f32x8<S>; 3], exits: [f32x8<S>; 3]) -> u32 {
        self.enters_boxes(entries, exits).0
    }

    /// The same, and its distances at which it would enter them.
    #[inline(always)]
    pub(super) fn enters_boxes<S: Simd>(
        &self,
        entries: [f32x8<S>; 3],
        exits: [f32x8<S>; 3],
    ) -> (u32, f32x8<S>) {
        let [x, y, z] = self.distances_to(entries, &self.entry_terms);
        let enter = x.max(y).max(z.max(self.near));
        let [x, y, z] = self.distances_to(exits, &self.exit_terms);
        let leave = x.min(y).min(z.min(self.far));
        (enter.simd_le(leave).to_bitmask() as u32, enter)
    }

    #[inline(always)]
    fn distances_to<S: Simd>(&self, [x, y, z]: [f32x8<S>; 3], terms: &[f32; 4]) -> [f32x8<S>; 3] {
        [
            x.mul_sub(self.reciprocals[0], terms[0]),
            y.mul_sub(self.reciprocals[1], terms[1]),
            z.mul_sub(self.reciprocals[2], terms[2]),
        ]
    }

    /// The triangles that it does not clearly miss, and for each a distance that a hit cannot be before.
    ///
    /// This is the [watertight](crate::watertight) test, with a bound on its error. The bound need hold only for a
    /// triangle that is hit, whose corners are near the ray.
    #[inline(always)]
    pub(super) fn cross<S: Simd>(
        &mut self,
        simd: S,
        leaf: &Leaf,
        hope: Hope,
    ) -> (mask32x8<S>, f32x8<S>) {
        let [a, b, c] = load(simd, &leaf.corners[self.axes.major()]);
        let sign = self.step[self.axes.major()];
        let z = [a * sign, b * sign, c * sign];
        let x = self.sheared(leaf, z, self.axes.minor()[0]);
        let y = self.sheared(leaf, z, self.axes.minor()[1]);
        let u = x[1].mul_sub(y[2], y[1] * x[2]);
        let v = x[2].mul_sub(y[0], y[2] * x[0]);
        let w = x[0].mul_sub(y[1], y[0] * x[1]);

        let extent = f32x8::load_array_ref(simd, &leaf.extents);
        let error = (a.abs() + extent).mul_add(PADDING / 2.0, self.error);
        let sway = (extent + error) * error * 4.0;
        let clearance = u.min(v).min(w).max(-u.max(v).max(w));

        let is_inside = clearance.simd_ge(-sway);
        // Half of all tests end here, which repays the branch.
        if !is_inside.any_true() {
            return (is_inside, extent);
        }

        let per_area = (u + v + w).recip();
        let distance = v.mul_add(z[1] - z[0], w * (z[2] - z[0])).mul_add(per_area, z[0]);
        // Seen edge-on, it is anywhere between the corners.
        let (front, back) = (z[0].min(z[1]).min(z[2]), z[0].max(z[1]).max(z[2]));
        let share = sway * per_area.abs() * 8.0;
        let is_sharp = share.simd_lt(1.0);
        let doubt = (back - front).mul_add(share, error);
        let nearest = is_sharp.select(distance - doubt, front - error);
        let farthest = is_sharp.select(distance + doubt, back + error);
        let is_possible = is_inside & nearest.simd_le(self.far) & farthest.simd_ge(self.near);
        let is_clear =
            clearance.simd_gt(sway) & nearest.simd_gt(self.near) & farthest.simd_lt(self.far);
        let nothing = f32x8::splat(simd, f32::INFINITY);
        match hope {
            Hope::None => {}
            Hope::NearestHit => {
                let beyond_ties =
                    (farthest - self.rounded_start).abs().mul_add(DOUBT * 1.01, farthest);
                self.far = least(is_clear.select(beyond_ties, nothing).min(self.far))[0];
            }
            Hope::AnyHit => {
                let to_an_end = (nearest - self.near).min(f32x8::splat(simd, self.far) - farthest);
                let is_apart = to_an_end.simd_gt(extent * per_area.abs() * extent * self.clearance);
                let is_blocked = (is_clear & is_sharp & is_apart).any_true();
                self.far = select_unpredictable(is_blocked, f32::NEG_INFINITY, self.far);
            }
        }
        (is_possible, nearest)
    }

    /// The corners' coordinates along a minor axis, from the ray and negated.
    #[inline(always)]
    fn sheared<S: Simd>(&self, leaf: &Leaf, z: [f32x8<S>; 3], axis: usize) -> [f32x8<S>; 3] {
        let [a, b, c] = load(z[0].simd, &leaf.corners[axis]);
        let (origin, step) = (f32x8::splat(z[0].simd, self.origin[axis]), self.step[axis]);
        [
            z[0].mul_add(step, origin - a),
            z[1].mul_add(step, origin - b),
            z[2].mul_add(step, origin - c),
        ]
    }
}

#[inline(always)]
fn narrowed<S: Simd>(vector: f64x4<S>) -> f32x4<S> {
    let (low, high) = vector.split();
    low.narrow(high)
}

#[inline(always)]
fn load<S: Simd>(simd: S, [a, b, c]: &[[f32; WIDTH]; 3]) -> [f32x8<S>; 3] {
    [f32x8::load_array_ref(simd, a), f32x8::load_array_ref(simd, b), f32x8::load_array_ref(simd, c)]
}
