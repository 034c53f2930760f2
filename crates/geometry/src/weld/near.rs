//! Finds the points that are close to each other, where each has its own idea of close.
//!
//! A hash grid works if its cells are much wider than the reach and hold few points, which no one width
//! achieves for reaches of all sizes. So the points are dealt into bands by their reach, each with a grid
//! of its own, and the bands are welded from the coarsest down. Most meshes need only one.

use glam::DVec3;

/// The reaches in one band differ by up to two to this power.
const OCTAVES_PER_BAND: u64 = 5;

/// A band's cells are this many times as wide as its greatest reach. Most points are then too far from
/// the walls to need a look into the next cell, and few cells hold more than one.
const CELL: f64 = 64.0;

/// A point is moved by at most this many times its own reach, to meet one that has a greater.
const MOST_STRETCH: f64 = 16.0;

/// Adding this leaves no bits for a fraction. It is much quicker than a call to `round`.
const ROUNDER: f64 = 1.5 / f64::EPSILON;

const VACANT: u32 = u32::MAX;

/// For each position, the index of the one that stands for it, which stands for itself.
///
/// Two points are close if they are within the greater of their reaches, and within sixteen times the
/// lesser. A point stands for itself unless it is close to one that does so and comes first. Those of
/// much greater reach come first, and otherwise those with lower indices. A point that is not finite, or has
/// no positive reach, stays alone; so do those past the first `u32::MAX`.
pub fn first_within_reach(positions: &[DVec3], reaches: &[f64]) -> Vec<u32> {
    let mut firsts: Vec<u32> = (0..VACANT).take(positions.len()).collect();
    let is_usable = |reach: &&f64| (f64::MIN_POSITIVE..=f64::MAX).contains(*reach);
    let greatest =
        reaches.iter().filter(is_usable).map(|it| it.to_bits()).max().unwrap_or_default();
    let mut bands: Vec<Vec<u32>> = vec![Vec::with_capacity(firsts.len())];
    for (index, (position, reach)) in (0..VACANT).zip(positions.iter().zip(reaches)) {
        // Zero times a number is NaN unless that is finite.
        if !is_usable(&reach) || (*position * 0.0).element_sum().is_nan() {
            continue;
        }
        // The bits of a positive float above its mantissa count octaves.
        let band = (((greatest - reach.to_bits()) >> 52) / OCTAVES_PER_BAND) as usize;
        if band >= bands.len() {
            bands.resize(band + 1, Vec::new());
        }
        bands[band].push(index);
    }

    let mut coarser: Vec<Grid> = Vec::new();
    for band in bands.iter().filter(|it| !it.is_empty()) {
        let mut grid = Grid::suiting(band, positions, reaches);
        for &index in band {
            let known = coarser.iter().find_map(|it| it.find(index).ok());
            firsts[index as usize] = known.unwrap_or_else(|| grid.find_or_add(index));
        }
        coarser.push(grid);
    }
    firsts
}

/// The points of one band that stand for themselves.
struct Grid<'p> {
    positions: &'p [DVec3],
    reaches: &'p [f64],
    /// Indices of points, by the hash of their cell, with linear probing.
    table: Vec<u32>,
    origin: DVec3,
    cells_per_unit: f64,
}

impl<'p> Grid<'p> {
    fn suiting(band: &[u32], positions: &'p [DVec3], reaches: &'p [f64]) -> Self {
        let greatest = band.iter().map(|&it| reaches[it as usize].to_bits()).max();
        let greatest_reach = f64::from_bits(greatest.unwrap_or_default());
        Self {
            positions,
            reaches,
            table: vec![VACANT; (3 * band.len()).next_power_of_two()],
            origin: positions[band[0] as usize],
            cells_per_unit: (CELL * greatest_reach).recip(),
        }
    }

    #[inline]
    fn find_or_add(&mut self, index: u32) -> u32 {
        self.find(index).unwrap_or_else(|vacancy| {
            self.table[vacancy] = index;
            index
        })
    }

    /// A point that is close to this one, or else the slot in which to file it.
    #[inline(always)]
    fn find(&self, index: u32) -> Result<u32, usize> {
        let (point, reach) = (self.positions[index as usize], self.reaches[index as usize]);
        let in_cells = (point - self.origin) * self.cells_per_unit;
        let own = cell(in_cells);
        let vacancy = match self.find_in(own, point, reach) {
            Ok(known) => return Ok(known),
            Err(vacancy) => vacancy,
        };
        let from_middle = in_cells - (in_cells + ROUNDER - ROUNDER);
        if from_middle.abs().max_element() < 0.5 - CELL.recip() {
            return Err(vacancy);
        }
        let ends = [cell(in_cells - CELL.recip()), cell(in_cells + CELL.recip())];
        let straddled =
            (0..3).fold(0, |bits, axis| bits | usize::from(ends[0][axis] != ends[1][axis]) << axis);
        let corner = |bits: usize| [0, 1, 2].map(|axis| ends[bits >> axis & 1][axis]);
        let mut next_door =
            (0..8).filter(|bits| bits & !straddled == 0).map(corner).filter(|&cell| cell != own);
        next_door.find_map(|cell| self.find_in(cell, point, reach).ok()).ok_or(vacancy)
    }

    #[inline(always)]
    fn find_in(&self, cell: [u64; 3], point: DVec3, reach: f64) -> Result<u32, usize> {
        let mut slot = hash(cell) & (self.table.len() - 1);
        while self.table[slot] != VACANT {
            let known = self.table[slot] as usize;
            // In cells, since the square of a distance may be too small or too large for a float.
            let apart = ((self.positions[known] - point) * self.cells_per_unit).length_squared();
            if apart <= 1.0 {
                let other = self.reaches[known];
                let limit = reach.max(other).min(MOST_STRETCH * reach.min(other));
                if apart.sqrt() <= limit * self.cells_per_unit {
                    return Ok(known as u32);
                }
            }
            slot = (slot + 1) & (self.table.len() - 1);
        }
        Err(slot)
    }
}

#[inline(always)]
fn cell(in_cells: DVec3) -> [u64; 3] {
    let rounded = in_cells + ROUNDER;
    [rounded.x.to_bits(), rounded.y.to_bits(), rounded.z.to_bits()]
}

#[inline]
fn hash(cell: [u64; 3]) -> usize {
    /// 2⁶⁴ divided by the golden ratio.
    const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;
    let mix = |state: u64, axis: u64| (state ^ axis).wrapping_mul(MULTIPLIER).rotate_left(32);
    cell.into_iter().fold(0, mix) as usize
}
