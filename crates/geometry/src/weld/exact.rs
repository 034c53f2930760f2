//! Gives equal positions one vertex.

use glam::DVec3;

const VACANT: u32 = u32::MAX;

/// For each position, the index of the first that is exactly the same. Files repeat a vertex wherever a normal
/// or a colour changes; this finds which triangles really meet. A position with a NaN stays apart.
pub fn exactly(positions: &[DVec3]) -> Vec<u32> {
    let mut table = Table::with_room_for(positions.len());
    let first_there = |(vertex, &position): (u32, &DVec3)| {
        if position.is_nan() { vertex } else { table.first_at(position, vertex, positions) }
    };
    (0..VACANT).zip(positions).map(first_there).collect()
}

/// Welds [`exactly`], for a reader that has no list of all positions: it keeps the distinct ones, in the
/// order of their first appearance.
#[derive(Clone, Debug, Default)]
pub struct Welder {
    positions: Vec<DVec3>,
    table: Table,
}

impl Welder {
    /// One that has room for so many distinct positions. It grows beyond that.
    pub fn with_capacity(vertices: usize) -> Self {
        Self { positions: Vec::with_capacity(vertices), table: Table::with_room_for(vertices) }
    }

    /// Whether it has no position yet.
    pub fn is_empty(&self) -> bool {
        self.positions.is_empty()
    }

    /// The index of the vertex at this position, which is added if it is new.
    #[inline(always)]
    pub fn vertex_at(&mut self, position: DVec3) -> u32 {
        if 2 * self.positions.len() >= self.table.0.len() {
            self.grow();
        }
        let next = self.positions.len() as u32;
        let vertex = self.table.first_at(position, next, &self.positions);
        if vertex == next {
            self.positions.push(position + 0.0);
        }
        vertex
    }

    /// The vertices.
    pub fn into_positions(mut self) -> Vec<DVec3> {
        self.positions.shrink_to_fit();
        self.positions
    }

    #[cold]
    fn grow(&mut self) {
        self.table = Table::with_room_for(self.table.0.len().max(8));
        for (vertex, &position) in (0..).zip(&self.positions) {
            self.table.first_at(position, vertex, &self.positions);
        }
    }
}

/// A hash table with linear probing, at most half full. It holds only indices, a seventh of the memory of a map
/// keyed by position.
#[derive(Clone, Debug, Default)]
struct Table(Vec<u32>);

impl Table {
    fn with_room_for(vertices: usize) -> Self {
        Self(vec![VACANT; (2 * vertices).next_power_of_two()])
    }

    /// The vertex that it has at a position. If there is none, that is `new` from now on.
    #[inline(always)]
    fn first_at(&mut self, position: DVec3, new: u32, positions: &[DVec3]) -> u32 {
        let key = bits(position);
        let mask = self.0.len() - 1;
        let mut slot = hash(key) & mask;
        while self.0[slot] != VACANT {
            if !differ(bits(positions[self.0[slot] as usize]), key) {
                return self.0[slot];
            }
            slot = (slot + 1) & mask;
        }
        self.0[slot] = new;
        new
    }
}

/// Compared as numbers, NaNs would all differ and form one long chain of probes.
#[inline]
fn bits(position: DVec3) -> [u64; 3] {
    // Adding zero makes −0 into +0.
    let position = position + 0.0;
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
