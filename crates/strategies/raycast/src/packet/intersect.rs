//! Tests a packet's rays against one triangle, eight at a time.
//!
//! This is the [watertight] test with rounded products. Rounding can turn a weight into zero but
//! never changes its sign, so only a narrow hit or a very narrow miss is left to the exact test.
//! The shear in x is the same for a whole column of rays, and that in y for a whole row.

use hither_kit::base::Bits;
use hither_kit::simd::prelude::*;
use hither_kit::simd::{f32x8, f64x8, mask64x8};
use hither_stage::Candidate;
use hither_stage::geometry::glam::{DMat4, DVec2, DVec3, dvec3};
use hither_stage::geometry::{Sides, Triangle};

use super::{LANES, Packet, STRIPS};
use crate::watertight::{self, Rounding};

/// A weight below this share of the products that it is made from has too few digits left to give a
/// depth that is good for `f32`.
const DOUBT: f64 = 1e-8;

/// Up to here, a product of three coordinates cannot overflow. Beyond, a triangle is left out.
const MAX_COORDINATE: f64 = 1e90;

/// A number for each of a triangle's corners, as each of eight rays has it.
type Corners<S> = [f64x8<S>; 3];

/// What decides whether a ray passes through one triangle, beside its corners.
#[derive(Clone, Copy)]
struct Limits<'l> {
    sides: Sides,
    triangle: &'l Triangle,
    w: DVec3,
    rounding: Rounding,
    /// With a weight below this, a ray misses.
    miss: f64,
    /// With all weights above this, it hits.
    hit: f64,
}

/// One coordinate of the corners, sheared for each of a packet's columns or rows.
struct Sheared {
    strips: [[[f64; LANES]; 3]; STRIPS],
    /// A bit for each column or row that does not have all the corners to one side.
    straddled: u64,
    /// No coordinate has a greater magnitude.
    greatest: f64,
}

impl Packet {
    /// Offers the triangle in a slot to all the rays.
    #[inline(always)]
    pub(super) fn intersect<S: Simd>(
        &mut self,
        simd: S,
        candidate: &Candidate,
        slot: usize,
        to_ray_space: &DMat4,
        rounding: Rounding,
    ) {
        let Some((index, triangle)) = candidate.cluster().triangle(slot) else { return };
        let [a, b, c] = triangle.0;
        let (a, b, c) = (
            *to_ray_space * a.extend(1.0),
            *to_ray_space * b.extend(1.0),
            *to_ray_space * c.extend(1.0),
        );
        let (depths, w) = (dvec3(a.z, b.z, c.z), dvec3(a.w, b.w, c.w));
        let error = rounding.bound(&triangle);
        let shift = watertight::SHIFT * error;
        let columns = Sheared::new(simd, dvec3(a.x, b.x, c.x), w, self.first.x, shift.x);
        let rows = Sheared::new(simd, dvec3(a.y, b.y, c.y), w, self.first.y, shift.y);
        let is_in_range = (a.abs() + b.abs() + c.abs()).element_sum() < MAX_COORDINATE;
        if columns.straddled == 0 || rows.straddled == 0 || !is_in_range {
            return;
        }

        let instance = candidate.instance();
        self.cuts.clear();
        for plane in candidate.cuts() {
            let in_world = triangle.transformed(instance.transform());
            self.cuts.push(in_world.0.map(|corner| plane.distance(corner)).into());
        }
        let number = instance.triangle_numbers().start + index as u32;
        let sway = watertight::sway(DVec2::new(columns.greatest, rows.greatest), error);
        let limits = Limits {
            sides: candidate.apparent_sides(),
            triangle: &triangle,
            w,
            rounding,
            miss: -sway,
            hit: DOUBT * columns.greatest * rows.greatest + sway,
        };

        for strip in 0..STRIPS {
            if (columns.straddled >> (strip * LANES)) as u8 == 0 {
                continue;
            }
            self.tests += u64::from(rows.straddled.count_ones()) * LANES as u64;
            let x = columns.vector(simd, strip);
            for row in Bits(rows.straddled as u32) {
                let Some((hits, weights)) = cover(x, rows.splat(simd, row), &limits) else {
                    continue;
                };
                self.offer((row, strip), hits, weights, depths, number);
            }
        }
    }

    /// Records those hits that neither the near plane nor a cut takes away.
    #[inline(always)]
    fn offer<S: Simd>(
        &mut self,
        place: (usize, usize),
        mut hits: mask64x8<S>,
        weights: Corners<S>,
        depths: DVec3,
        number: u32,
    ) {
        let sum = weights[0] + weights[1] + weights[2];
        for &distances in &self.cuts {
            hits &= (weighted(weights, distances) / sum).simd_ge(0.0);
        }
        let missed = f64x8::splat(sum.simd, f64::INFINITY);
        let (low, high) = hits.select(weighted(weights, depths) / sum, missed).split();
        let depths = low.narrow(high);
        let missed = f32x8::splat(sum.simd, f32::INFINITY);
        self.record(place, depths.simd_ge(self.near).select(depths, missed), number);
    }
}

impl Sheared {
    /// `first` is the position of the first column or row, and `shift` the most that a corner is shifted.
    #[inline(always)]
    fn new<S: Simd>(simd: S, coordinates: DVec3, w: DVec3, first: f64, shift: f64) -> Self {
        let (mut strips, mut straddled) = ([[[0.0; LANES]; 3]; STRIPS], 0);
        let mut greatest = f64x8::splat(simd, 0.0);
        for (strip, corners) in strips.iter_mut().enumerate() {
            let positions = f64x8::from_fn(simd, |lane| (strip * LANES + lane) as f64) + first;
            let a = f64x8::splat(simd, coordinates.x) - positions * w.x;
            let b = f64x8::splat(simd, coordinates.y) - positions * w.y;
            let c = f64x8::splat(simd, coordinates.z) - positions * w.z;
            let (least, most) = (a.min(b).min(c), a.max(b).max(c));
            straddled |= (least.simd_le(shift) & most.simd_ge(0.0)).to_bitmask() << (strip * LANES);
            greatest = greatest.max(most.max(-least));
            *corners = arrays([a, b, c]);
        }
        Self { strips, straddled, greatest: greatest.reduce_max() }
    }

    /// The corners for each column of a strip.
    #[inline(always)]
    fn vector<S: Simd>(&self, simd: S, strip: usize) -> Corners<S> {
        let [a, b, c] = &self.strips[strip];
        [
            f64x8::load_array_ref(simd, a),
            f64x8::load_array_ref(simd, b),
            f64x8::load_array_ref(simd, c),
        ]
    }

    /// The corners for one row, in every lane.
    #[inline(always)]
    fn splat<S: Simd>(&self, simd: S, row: usize) -> Corners<S> {
        let at = |corner: usize| self.strips[row / LANES][corner][row % LANES];
        [f64x8::splat(simd, at(0)), f64x8::splat(simd, at(1)), f64x8::splat(simd, at(2))]
    }
}

/// Which rays pass through the triangle, and their weights. `None` if all clearly miss.
#[inline(always)]
fn cover<S: Simd>(
    x: Corners<S>,
    y: Corners<S>,
    limits: &Limits,
) -> Option<(mask64x8<S>, Corners<S>)> {
    let u = x[1] * y[2] - y[1] * x[2];
    let v = x[2] * y[0] - y[2] * x[0];
    let w = x[0] * y[1] - y[0] * x[1];
    let (as_back, as_front) = (u.min(v).min(w), -u.max(v).max(w));
    let clearance = match limits.sides {
        Sides::Both => as_back.max(as_front),
        Sides::Front => as_front,
        Sides::Back => as_back,
    };
    let possible = clearance.simd_ge(limits.miss).to_bitmask();
    let certain = clearance.simd_gt(limits.hit);
    if possible == 0 {
        return None;
    }
    if possible == certain.to_bitmask() {
        return Some((certain, [u, v, w]));
    }
    let simd = u.simd;
    let (hits, [u, v, w]) = cover_exactly(arrays(x), arrays(y), limits, possible);
    let weights =
        [f64x8::load_array(simd, u), f64x8::load_array(simd, v), f64x8::load_array(simd, w)];
    Some((mask64x8::from_bitmask(simd, hits), weights))
}

/// As [`cover`], for the lanes whose bits are set.
#[cold]
fn cover_exactly(
    x: [[f64; LANES]; 3],
    y: [[f64; LANES]; 3],
    limits: &Limits,
    lanes: u64,
) -> (u64, [[f64; LANES]; 3]) {
    let (mut hits, [mut u, mut v, mut w]) = (0, [[0.0; LANES]; 3]);
    let errors = limits.rounding.in_image(limits.triangle, limits.w);
    for lane in Bits(lanes as u32) {
        let corners = [0, 1, 2].map(|corner| DVec2::new(x[corner][lane], y[corner][lane]));
        if let Some(weights) = watertight::weights(corners, errors, limits.sides) {
            [u[lane], v[lane], w[lane]] = weights.into();
            hits |= 1 << lane;
        }
    }
    (hits, [u, v, w])
}

#[inline(always)]
fn arrays<S: Simd>([a, b, c]: Corners<S>) -> [[f64; LANES]; 3] {
    [a.to_array(), b.to_array(), c.to_array()]
}

#[inline(always)]
fn weighted<S: Simd>([u, v, w]: Corners<S>, values: DVec3) -> f64x8<S> {
    u * values.x + v * values.y + w * values.z
}
