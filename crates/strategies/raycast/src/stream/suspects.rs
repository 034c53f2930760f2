//! The triangles that `f32` cannot rule out.

use hither_kit::simd::prelude::*;
use hither_kit::simd::u32x8;
use hither_stage::geometry::{Instance, Scene};
use smallvec::SmallVec;

use super::descent::Ticket;
use super::probe::{Hope, Probe};
use crate::tree::WIDTH;
use crate::triangles::Leaf;

/// A triangle that a ray may hit.
#[derive(Clone, Copy)]
pub(super) struct Suspect {
    /// The ray's place in its stream.
    pub(super) place: u32,
    /// The index of the triangle's instance, or [`MERGED`](Self::MERGED).
    pub(super) instance: u32,
    /// Its id in its tree.
    pub(super) id: u32,
}

/// The suspects in one tree so far, some of which later hits will clear. In columns, they are added without a branch.
#[derive(Default)]
pub(super) struct Sightings {
    count: usize,
    probes: SmallVec<[u32; 64]>,
    ids: SmallVec<[u32; 64]>,
    /// The probe's distance that a hit cannot be before.
    nearest: SmallVec<[f32; 64]>,
}

impl Suspect {
    /// Stands for the instance of a triangle in the merged tree.
    pub(super) const MERGED: u32 = u32::MAX;

    /// Its instance, and its index in the mesh.
    #[inline(always)]
    pub(super) fn triangle<'s>(&self, scene: &'s Scene) -> Option<(&'s Instance, usize)> {
        match scene.instances().get(self.instance as usize) {
            Some(instance) => Some((instance, self.id as usize)),
            None => scene.triangle(self.id).map(|it| (it.instance(), it.index())),
        }
    }
}

impl Sightings {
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
        let length = length.next_power_of_two().max(self.ids.inline_size());
        self.probes.resize(length, 0);
        self.ids.resize(length, 0);
        self.nearest.resize(length, 0.0);
    }
}
