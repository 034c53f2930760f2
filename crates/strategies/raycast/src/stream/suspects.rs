//! The triangles that `f32` cannot rule out.

use hither_kit::base::Bits;
use hither_kit::simd::prelude::*;

use super::descent::Ticket;
use super::probe::{Hope, Probe};
use crate::tree::WIDTH;
use crate::triangles::Leaf;

/// A triangle that a ray may hit.
#[derive(Clone, Copy)]
pub(super) struct Suspect {
    /// The ray's place in its stream.
    pub(super) place: u32,
    /// The index of the triangle's instance, and its own in the mesh.
    pub(super) instance: u32,
    pub(super) index: u32,
}

/// A suspect in one tree, which a later hit may yet clear.
#[derive(Clone, Copy)]
pub(super) struct Sighting {
    /// The index of the probe.
    pub(super) probe: u32,
    /// The triangle's id in its tree.
    pub(super) id: u32,
    /// The probe's distance that a hit cannot be before.
    pub(super) nearest: f32,
}

/// Tests the probes of some tickets against a leaf.
#[inline(always)]
pub(super) fn look<S: Simd>(
    simd: S,
    leaf: &Leaf,
    tickets: &[u32],
    probes: &mut [Probe],
    hope: Hope,
    mut report: impl FnMut(Sighting),
) {
    for &ticket in tickets {
        let index = Ticket(ticket).probe();
        if probes[index].has_stopped() {
            continue;
        }
        let (lanes, distances) = probes[index].cross(simd, leaf, hope);
        let distances = distances.to_array();
        for lane in Bits(lanes.to_bitmask() as u32) {
            report(Sighting {
                probe: index as u32,
                id: leaf.ids[lane % WIDTH],
                nearest: distances[lane % WIDTH],
            });
        }
    }
}
