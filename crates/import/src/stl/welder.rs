//! Gives equal positions one vertex, as they arrive.

use hither_geometry::glam::DVec3;

const VACANT: u32 = u32::MAX;

/// The distinct positions so far, in order of first appearance.
#[derive(Default)]
pub(super) struct Welder {
    positions: Vec<DVec3>,
    /// A hash table with linear probing, at most half full. It holds only indices, a seventh of
    /// the memory of a map keyed by position.
    table: Vec<u32>,
}

impl Welder {
    pub(super) fn with_capacity(vertices: usize) -> Self {
        let table = vec![VACANT; (2 * vertices).next_power_of_two()];
        Self { positions: Vec::with_capacity(vertices), table }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.positions.is_empty()
    }

    #[inline(always)]
    pub(super) fn vertex_at(&mut self, position: DVec3) -> u32 {
        if 2 * self.positions.len() >= self.table.len() {
            self.grow();
        }
        // Adding zero makes −0 into +0.
        let position = position + 0.0;
        let slot = self.slot_of(position);
        if self.table[slot] == VACANT {
            self.table[slot] = self.positions.len() as u32;
            self.positions.push(position);
        }
        self.table[slot]
    }

    pub(super) fn into_positions(mut self) -> Vec<DVec3> {
        self.positions.shrink_to_fit();
        self.positions
    }

    /// The slot that holds the position, or the vacant one where it belongs.
    #[inline(always)]
    fn slot_of(&self, position: DVec3) -> usize {
        let (key, mask) = (bits(position), self.table.len() - 1);
        let mut slot = hash(key) & mask;
        while self.table[slot] != VACANT
            && differ(bits(self.positions[self.table[slot] as usize]), key)
        {
            slot = (slot + 1) & mask;
        }
        slot
    }

    #[cold]
    fn grow(&mut self) {
        self.table = vec![VACANT; (2 * self.table.len()).max(16)];
        for vertex in 0..self.positions.len() {
            let slot = self.slot_of(self.positions[vertex]);
            self.table[slot] = vertex as u32;
        }
    }
}

/// Compared as numbers, NaNs would all differ and form one long chain of probes.
#[inline]
fn bits(position: DVec3) -> [u64; 3] {
    [position.x.to_bits(), position.y.to_bits(), position.z.to_bits()]
}

#[inline]
fn differ(a: [u64; 3], b: [u64; 3]) -> bool {
    (a[0] ^ b[0]) | (a[1] ^ b[1]) | (a[2] ^ b[2]) != 0
}

#[inline]
fn hash(key: [u64; 3]) -> usize {
    /// Odd, and without a pattern: the fractions of the golden ratio, √2 and √3.
    const MULTIPLIERS: [u64; 3] =
        [0x9e37_79b9_7f4a_7c15, 0x6a09_e667_f3bc_c909, 0xbb67_ae85_84ca_a73b];
    // Round coordinates differ only in their high bits, which a product alone would not spread.
    let stir = |state: u64, axis: usize| (state ^ (state >> 32)).wrapping_mul(MULTIPLIERS[axis]);
    let sum = stir(key[0], 0).wrapping_add(stir(key[1], 1)).wrapping_add(stir(key[2], 2));
    (stir(sum, 0) >> 32) as usize
}
