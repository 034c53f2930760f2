//! The share of a pool of vertices that one mesh needs.
//!
//! In OBJ and glTF many meshes can index the same vertices. Giving each of them the whole pool
//! would take memory in proportion to meshes times vertices.

use std::ops::Range;

/// Some of a pool's vertices, in the pool's order.
pub(crate) enum Subset {
    Range(Range<u32>),
    Sorted(Vec<u32>),
}

impl Subset {
    /// Holds all these vertices, which are below `u32::MAX`, and is no longer than their list.
    pub(crate) fn covering(used: impl ExactSizeIterator<Item = u32> + Clone) -> Self {
        let (first, last) = (used.clone().min().unwrap_or(0), used.clone().max().unwrap_or(0));
        if ((last - first) as usize) < used.len() {
            return Self::Range(first..last + 1);
        }
        let mut sorted: Vec<u32> = used.collect();
        sorted.sort_unstable();
        sorted.dedup();
        Self::Sorted(sorted)
    }

    /// Where one of the subset's vertices comes in it.
    #[inline]
    pub(crate) fn place_of(&self, vertex: u32) -> u32 {
        match self {
            Self::Range(range) => vertex - range.start,
            Self::Sorted(sorted) => sorted.partition_point(|&other| other < vertex) as u32,
        }
    }

    /// A value for each of the subset's vertices, given its index in the pool.
    pub(crate) fn gather<T>(&self, value: impl Fn(usize) -> T) -> Vec<T> {
        // One loop for both, so that `value` is compiled once.
        let (first, count, sorted) = match self {
            Self::Range(range) => (range.start as usize, range.len(), &[][..]),
            Self::Sorted(sorted) => (0, sorted.len(), &sorted[..]),
        };
        let mut values = Vec::with_capacity(count);
        for place in 0..count {
            values.push(value(sorted.get(place).map_or(first + place, |&vertex| vertex as usize)));
        }
        values
    }
}
