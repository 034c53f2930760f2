//! The triangles of a cluster that are set up together.

use hither_kit::simd::prelude::*;
use hither_kit::simd::{i32x16, mask32x16};
use hither_raster::Rect;
use hither_raster::subpixel::{STEP_BITS, STEPS_PER_PIXEL};
use hither_stage::Candidate;
use hither_stage::geometry::Sides;
use hither_stage::geometry::cluster::MAX_TRIANGLES;

use super::block::LANES;
use super::small;
use super::vertices::{Places, Points, Vertices};

/// Each of a cluster's slots, in order.
const SLOTS: [u8; MAX_TRIANGLES] = {
    let (mut slots, mut slot) = ([0; MAX_TRIANGLES], 0);
    while slot < MAX_TRIANGLES {
        slots[slot] = slot as u8;
        slot += 1;
    }
    slots
};

/// Up to sixteen of a cluster's triangles.
#[derive(Clone, Copy)]
pub(super) struct Triangles<'t> {
    pub(super) corners: [&'t Places; 3],
    pub(super) slots: &'t [u8; LANES],
    /// A bit for each lane that has one.
    pub(super) lanes: u32,
}

/// Sixteen triangles, with coordinates counted from the tile's first sample.
pub(super) struct Batch<S: Simd> {
    pub(super) corners: [Points<S>; 3],
    /// Twice the area, negative if anticlockwise. It overflows for triangles that are not small.
    pub(super) signed_area: i32x16<S>,
    /// The first and the last pixel of the tile within the bounding box.
    pub(super) first: Points<S>,
    pub(super) last: Points<S>,
    pub(super) is_small: mask32x16<S>,
}

impl<'t> Triangles<'t> {
    /// What remains of one of a cluster's own batches.
    #[inline(always)]
    pub(super) fn remaining(candidate: &Candidate<'t>, index: usize) -> Self {
        Self {
            corners: candidate.cluster().triangle_batches()[index].corners().each_ref(),
            slots: &SLOTS.as_chunks().0[index],
            lanes: ((candidate.slots() >> (index * LANES)) as u16).into(),
        }
    }
}

/// The number in the scene of the triangle in a slot.
#[inline(always)]
pub(super) fn number_in(candidate: &Candidate, slot: u8) -> u32 {
    let (batch, lane) = (usize::from(slot) / LANES, usize::from(slot) % LANES);
    candidate.instance().triangle_numbers().start
        + candidate.cluster().triangle_batches()[batch].indices()[lane]
}

impl<S: Simd> Batch<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, tile: &Rect, vertices: &Vertices, triangles: Triangles) -> Self {
        let origin = tile.start() * STEPS_PER_PIXEL;
        let mut corners = [Points { x: i32x16::splat(simd, 0), y: i32x16::splat(simd, 0) }; 3];
        for (corner, places) in corners.iter_mut().zip(triangles.corners) {
            let points = vertices.points(simd, places);
            *corner = Points { x: points.x - origin.x, y: points.y - origin.y };
        }
        let [a, b, c] = corners;
        let size = tile.end() - tile.start();
        let (left, right) = samples_between([a.x, b.x, c.x]);
        let (top, bottom) = samples_between([a.y, b.y, c.y]);
        Self {
            corners,
            signed_area: signed_area(corners),
            first: Points { x: left.max(0), y: top.max(0) },
            last: Points { x: right.min(size.x - 1), y: bottom.min(size.y - 1) },
            is_small: small::suits(right - left, bottom - top),
        }
    }

    /// Whether the bounding box holds a sample of the tile. That of most tiny triangles does not.
    #[inline(always)]
    pub(super) fn holds_samples(&self) -> mask32x16<S> {
        ((self.last.x - self.first.x) | (self.last.y - self.first.y)).simd_gt(-1)
    }

    #[inline(always)]
    pub(super) fn shows(&self, sides: Sides) -> mask32x16<S> {
        match sides {
            Sides::Front => self.signed_area.simd_lt(0),
            Sides::Back => self.signed_area.simd_gt(0),
            Sides::Both => self.signed_area.simd_ne(0),
        }
    }
}

#[inline(always)]
pub(super) fn signed_area<S: Simd>([a, b, c]: [Points<S>; 3]) -> i32x16<S> {
    (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x)
}

/// The first and the last sample between the least and the greatest of three grid coordinates.
#[inline(always)]
fn samples_between<S: Simd>([a, b, c]: [i32x16<S>; 3]) -> (i32x16<S>, i32x16<S>) {
    ((a.min(b).min(c) + (STEPS_PER_PIXEL - 1)) >> STEP_BITS, a.max(b).max(c) >> STEP_BITS)
}
