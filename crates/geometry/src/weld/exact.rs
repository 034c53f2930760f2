//! Finds the vertices that share a position exactly.

use glam::DVec3;

const VACANT: u32 = u32::MAX;

/// For each position, the index of the first that is the same.
///
/// The hash table holds only indices, a seventh of the memory of a map keyed by position.
pub(crate) fn first_at_each_place(positions: &[DVec3]) -> Vec<u32> {
    let capacity = (2 * positions.len()).next_power_of_two();
    let mut table = vec![VACANT; capacity];
    let first_occurrence = |(vertex, &position): (u32, &DVec3)| {
        // NaN equals nothing, so many of them would form one long chain of probes.
        if position.is_nan() {
            return vertex;
        }
        let mut slot = hash(position) & (capacity - 1);
        while table[slot] != VACANT {
            if positions[table[slot] as usize] == position {
                return table[slot];
            }
            slot = (slot + 1) & (capacity - 1);
        }
        table[slot] = vertex;
        vertex
    };
    (0..=u32::MAX).zip(positions).map(first_occurrence).collect()
}

fn hash(position: DVec3) -> usize {
    /// 2⁶⁴ divided by the golden ratio.
    const MULTIPLIER: u128 = 0x9e37_79b9_7f4a_7c15;
    // Adding zero makes −0 into +0. Folding the product's halves together spreads the high bits,
    // which are all that round coordinates have.
    let mixed = position.to_array().into_iter().fold(0, |state: u64, coordinate| {
        let product = u128::from(state ^ (coordinate + 0.0).to_bits()) * MULTIPLIER;
        (product >> 64) as u64 ^ product as u64
    });
    (mixed ^ (mixed >> 32)) as usize
}
