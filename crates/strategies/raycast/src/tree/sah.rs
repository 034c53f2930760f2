//! Divides references in two by the surface area heuristic.
//!
//! After Wald, "On Fast Construction of SAH-based Bounding Volume Hierarchies", 2007. A part costs the area of its
//! box, for the chance that a ray enters it, times the leaves that it fills. The references are sorted into bins
//! along each axis, and only the borders between bins are tried.

use hither_stage::geometry::glam::Vec3A;

use super::{Bounds, Reference};

const MOST_BINS: usize = 16;

/// References that will share a box.
pub(super) struct Group<'r> {
    pub(super) references: &'r mut [Reference],
    pub(super) bounds: Bounds,
    /// Round their [positions](Reference::position).
    spread: Bounds,
}

#[derive(Clone, Copy)]
struct Bin {
    bounds: Bounds,
    count: u32,
}

/// From a position to its bin along each axis.
struct Binning {
    start: Vec3A,
    bins_for_a_unit: Vec3A,
    count: usize,
}

/// The bins before `border` go to the first part.
#[derive(Clone, Copy)]
struct Division {
    axis: usize,
    border: usize,
}

impl<'r> Group<'r> {
    pub(super) fn new(references: &'r mut [Reference]) -> Self {
        let (mut bounds, mut spread) = (Bounds::EMPTY, Bounds::EMPTY);
        for reference in &*references {
            bounds = bounds.union(reference.bounds());
            spread = spread.including(reference.position());
        }
        Self { references, bounds, spread }
    }

    /// Its two parts, if a leaf holds 2 to the power `leaf_bits`. Neither is empty.
    pub(super) fn divided_by_area(self, leaf_bits: u32) -> [Self; 2] {
        let binning = Binning::new(&self);
        let Some(Division { axis, border }) = self.cheapest_division(&binning, leaf_bits) else {
            return self.divided_by_count();
        };
        // Which side a reference goes to cannot be predicted, so each is swapped, and only counted or not.
        let mut first_count = 0;
        for index in 0..self.references.len() {
            let bin = binning.bins_of(&self.references[index])[axis];
            self.references.swap(index, first_count);
            first_count += usize::from(bin < border);
        }
        self.divided_at(first_count)
    }

    /// Its halves along the axis on which it spreads the most.
    pub(super) fn divided_by_count(self) -> [Self; 2] {
        let axis = self.spread.size().max_position();
        let along = |it: &Reference| it.position()[axis] + 0.0;
        self.references.sort_by(|a, b| along(a).total_cmp(&along(b)));
        let middle = self.references.len() / 2;
        self.divided_at(middle)
    }

    fn divided_at(self, first_count: usize) -> [Self; 2] {
        let (first, second) = self.references.split_at_mut(first_count);
        [Self::new(first), Self::new(second)]
    }

    /// `None` if all are in one bin.
    fn cheapest_division(&self, binning: &Binning, leaf_bits: u32) -> Option<Division> {
        let mut bins = [[Bin::EMPTY; MOST_BINS]; 3];
        for reference in &*self.references {
            let own = Bin { bounds: reference.bounds(), count: 1 };
            for (bins, index) in bins.iter_mut().zip(binning.bins_of(reference)) {
                bins[index].add(&own);
            }
        }

        let mut least_cost = f32::INFINITY;
        let mut cheapest = None;
        for (axis, bins) in bins.iter().enumerate() {
            let mut costs_after = [0.0; MOST_BINS];
            let mut after = Bin::EMPTY;
            for border in (1..binning.count).rev() {
                after.add(&bins[border]);
                costs_after[border] = after.cost(leaf_bits);
            }
            let mut before = Bin::EMPTY;
            for border in 1..binning.count {
                before.add(&bins[border - 1]);
                // With an empty part it is NaN, and so never the least.
                let cost = before.cost(leaf_bits) + costs_after[border];
                if cost < least_cost {
                    least_cost = cost;
                    cheapest = Some(Division { axis, border });
                }
            }
        }
        cheapest
    }
}

impl Bin {
    const EMPTY: Self = Self { bounds: Bounds::EMPTY, count: 0 };

    #[inline]
    fn add(&mut self, other: &Self) {
        self.bounds = self.bounds.union(other.bounds);
        self.count += other.count;
    }

    #[inline]
    fn cost(&self, leaf_bits: u32) -> f32 {
        let leaves = (self.count + (1 << leaf_bits) - 1) >> leaf_bits;
        self.bounds.half_area() * leaves as f32
    }
}

impl Binning {
    fn new(group: &Group) -> Self {
        /// Keeps the last position inside the last bin.
        const SHRINK: f32 = 0.999;
        /// Keeps the division from overflowing.
        const LEAST_SPREAD: f32 = 1e-30;
        let count = (4 + group.references.len() / 8).min(MOST_BINS);
        let spread = group.spread.size().max(Vec3A::splat(LEAST_SPREAD));
        Self { start: group.spread.min, bins_for_a_unit: count as f32 * SHRINK / spread, count }
    }

    #[inline]
    fn bins_of(&self, reference: &Reference) -> [usize; 3] {
        /// Added to a small number, it leaves that in the low bits, rounded. A cast would check the range.
        const ROUNDER: f32 = 1.5 * (1 << 23) as f32;
        let place = (reference.position() - self.start) * self.bins_for_a_unit - 0.499;
        (place + ROUNDER).to_array().map(|it| it.to_bits() as usize % MOST_BINS)
    }
}
