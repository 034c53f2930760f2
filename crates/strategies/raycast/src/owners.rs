//! From a triangle's number to its instance, without the binary search that took an eighth of a ray's time.

use hither_stage::geometry::Scene;

/// The table has about so many entries for each instance.
const ENTRIES_FOR_AN_INSTANCE: usize = 16;

#[derive(Debug)]
pub(crate) struct Owners {
    /// Each instance's first number.
    starts: Vec<u32>,
    /// For each run of numbers, and one more, the last instance that starts at or before its first.
    table: Vec<u32>,
    /// The logarithm of a run's length.
    shift: u32,
}

impl Owners {
    /// The scene must have an instance.
    pub(crate) fn new(scene: &Scene) -> Self {
        let starts: Vec<u32> =
            scene.instances().iter().map(|it| it.triangle_numbers().start).collect();
        let shift =
            (scene.triangle_count() / ENTRIES_FOR_AN_INSTANCE / starts.len()).max(1).ilog2();
        let owner = |run: usize| {
            starts.partition_point(|&start| u64::from(start) <= (run as u64) << shift) as u32 - 1
        };
        let table = (0..(scene.triangle_count() >> shift) + 2).map(owner).collect();
        Self { starts, table, shift }
    }

    /// The instance's index, and the triangle's in its mesh.
    #[inline]
    pub(crate) fn of(&self, number: u32) -> (u32, u32) {
        let run = (number >> self.shift) as usize;
        let (first, last) = (self.table[run] as usize, self.table[run + 1] as usize);
        let owner = first + self.starts[first + 1..=last].partition_point(|&start| start <= number);
        (owner as u32, number - self.starts[owner])
    }
}
