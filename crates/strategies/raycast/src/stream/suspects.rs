//! The triangles that `f32` cannot rule out.

use hither_kit::simd::prelude::*;
use hither_kit::simd::u32x8;
use smallvec::SmallVec;

use super::descent::Ticket;
use super::probe::{Hope, Probe};
use crate::tree::WIDTH;
use crate::triangles::Leaf;

/// Enough for nearly every single ray.
const INLINE: usize = 32;

/// A triangle that a ray may hit.
#[derive(Clone, Copy)]
pub(super) struct Suspect {
    /// The ray's place in its stream.
    pub(super) place: u32,
    /// The index of the triangle's instance, and its own in the mesh.
    pub(super) instance: u32,
    pub(super) index: u32,
}

/// The suspects in one tree so far, some of which later hits will clear. In columns, they are added without a branch.
pub(super) struct Sightings {
    count: usize,
    probes: SmallVec<[u32; INLINE]>,
    ids: SmallVec<[u32; INLINE]>,
    /// The probe's distance that a hit cannot be before.
    nearest: SmallVec<[f32; INLINE]>,
}

impl Sightings {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self {
            count: 0,
            probes: [0; INLINE].into(),
            ids: [0; INLINE].into(),
            nearest: [0.0; INLINE].into(),
        }
    }

    pub(super) fn clear(&mut self) {
        self.count = 0;
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.count
    }

    /// The index of each one's probe, the triangle's id, and the distance that a hit cannot be before.
    pub(super) fn iter(&self) -> impl Iterator<Item = (usize, u32, f32)> {
        let rows = self.probes.iter().zip(&self.ids).zip(&self.nearest).take(self.count);
        rows.map(|((&probe, &id), &nearest)| (probe as usize, id, nearest))
    }

    /// Tests the probes of some tickets against a leaf.
    #[inline(always)]
    pub(super) fn look<S: Simd>(
        &mut self,
        simd: S,
        leaf: &Leaf,
        tickets: &[u32],
        probes: &mut [Probe],
        hope: Hope,
    ) {
        let length = self.count + tickets.len() * WIDTH;
        if self.ids.len() < length {
            self.grow(length);
        }
        let of_probes = &mut self.probes[..length];
        let (ids, nearest) = (&mut self.ids[..length], &mut self.nearest[..length]);
        let mut count = self.count;
        for &ticket in tickets {
            let index = Ticket(ticket).probe();
            if probes[index].has_stopped() {
                continue;
            }
            let (lanes, distances) = probes[index].cross(simd, leaf, hope);
            let room = count..count + WIDTH;
            u32x8::splat(simd, index as u32).store_slice(&mut of_probes[room.clone()]);
            u32x8::load_array_ref(simd, &leaf.ids)
                .compress(lanes)
                .store_slice(&mut ids[room.clone()]);
            distances.compress(lanes).store_slice(&mut nearest[room]);
            count += lanes.to_bitmask().count_ones() as usize;
        }
        self.count = count;
    }

    #[cold]
    fn grow(&mut self, length: usize) {
        let length = length.next_power_of_two();
        self.probes.resize(length, 0);
        self.ids.resize(length, 0);
        self.nearest.resize(length, 0.0);
    }
}
