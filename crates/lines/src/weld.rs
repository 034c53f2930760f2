//! Makes close points into one.

use hither_stage::geometry::glam::DVec3;

/// The cells of the hash grid are this many tolerances wide. Most points are then too far from the
/// walls to need a look into the next cell, and few cells hold more than one.
const CELL: f64 = 64.0;

const VACANT: u32 = u32::MAX;

/// A set of points, no two of which are within the tolerance of each other.
pub(crate) struct Welder {
    points: Vec<DVec3>,
    /// Indices of points, by the hash of their cell, with linear probing.
    table: Vec<u32>,
    tolerance: f64,
    cells_per_unit: f64,
}

impl Welder {
    /// A set to which at most `capacity` points will be added.
    pub(crate) fn new(tolerance: f64, capacity: usize) -> Self {
        let table = vec![VACANT; (2 * capacity).next_power_of_two()];
        Self {
            points: Vec::with_capacity(capacity),
            table,
            tolerance,
            cells_per_unit: (CELL * tolerance).recip(),
        }
    }

    /// The index of a point within the tolerance of this one, which is added if there is none.
    pub(crate) fn add(&mut self, point: DVec3) -> u32 {
        let own = self.cell(point);
        let vacancy = match self.find(own, point) {
            Ok(known) => return known,
            Err(vacancy) => vacancy,
        };
        let reach = [self.cell(point - self.tolerance), self.cell(point + self.tolerance)];
        let straddled =
            (0..3).fold(0, |bits, it| bits | usize::from(reach[0][it] != reach[1][it]) << it);
        if straddled != 0 {
            let corner = |bits: usize| [0, 1, 2].map(|axis| reach[bits >> axis & 1][axis]);
            let mut next_door = (0..8)
                .filter(|bits| bits & !straddled == 0)
                .map(corner)
                .filter(|&cell| cell != own);
            if let Some(known) = next_door.find_map(|cell| self.find(cell, point).ok()) {
                return known;
            }
        }
        self.table[vacancy] = self.points.len() as u32;
        self.points.push(point);
        self.table[vacancy]
    }

    pub(crate) fn into_points(mut self) -> Vec<DVec3> {
        self.points.shrink_to_fit();
        self.points
    }

    /// The close point that is filed under a cell, or else the slot in which to file one.
    fn find(&self, cell: [u64; 3], point: DVec3) -> Result<u32, usize> {
        let mut slot = hash(cell) & (self.table.len() - 1);
        while let Some(known) = self.points.get(self.table[slot] as usize) {
            if known.distance_squared(point) <= self.tolerance * self.tolerance {
                return Ok(self.table[slot]);
            }
            slot = (slot + 1) & (self.table.len() - 1);
        }
        Err(slot)
    }

    fn cell(&self, point: DVec3) -> [u64; 3] {
        /// Adding this leaves no bits for a fraction. It is much quicker than a call to `round`.
        const ROUNDER: f64 = 1.5 / f64::EPSILON;
        (point * self.cells_per_unit + ROUNDER).to_array().map(f64::to_bits)
    }
}

pub(crate) fn hash<const AXES: usize>(cell: [u64; AXES]) -> usize {
    /// 2⁶⁴ divided by the golden ratio.
    const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;
    let mix = |state: u64, axis: u64| (state ^ axis).wrapping_mul(MULTIPLIER).rotate_left(32);
    cell.into_iter().fold(0, mix) as usize
}
