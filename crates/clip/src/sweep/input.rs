//! The vertices of both polygons, in the order in which the sweep meets them.

use hither_stage::geometry::glam::DVec2;

use super::grid::{BITS, Grid, GridPoint};
use super::{MOST_ITEMS, Operand};
use crate::{AsRings, Error};

/// A corner of a ring. Its index also stands for the edge to the next corner.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Corner {
    pub(crate) position: DVec2,
    pub(crate) previous: u32,
    pub(crate) next: u32,
    pub(super) stop: u32,
}

/// A grid point on which some corners lie.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stop {
    pub(super) point: GridPoint,
    /// Where its corners end in [`Input::sorted`].
    end: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Input {
    pub(crate) grid: Grid,
    corners: Vec<Corner>,
    /// The subject's corners come first.
    subject_count: usize,
    pub(super) stops: Vec<Stop>,
    /// Grid y above grid x above the corner's index.
    sorted: Vec<u128>,
}

impl Input {
    pub(crate) fn load(
        &mut self,
        subject: impl IntoIterator<Item: AsRings>,
        window: impl IntoIterator<Item: AsRings>,
    ) -> Result<(), Error> {
        self.corners.clear();
        self.stops.clear();
        subject
            .into_iter()
            .try_for_each(|item| item.as_rings().try_for_each(|ring| self.add_ring(ring)))?;
        self.subject_count = self.corners.len();
        window
            .into_iter()
            .try_for_each(|item| item.as_rings().try_for_each(|ring| self.add_ring(ring)))?;

        if let Some(grid) = Grid::finest(self.corners.iter().map(|corner| corner.position)) {
            self.find_stops(grid);
        }
        Ok(())
    }

    /// A subject whose corners are points of a [representable](Grid::representable) grid.
    pub(crate) fn on_grid(grid: Grid, rings: &[Vec<GridPoint>]) -> Result<Self, Error> {
        let mut input = Self::default();
        for ring in rings {
            let positions: Vec<_> = ring.iter().map(|&point| grid.position(point)).collect();
            input.add_ring(&positions)?;
        }
        input.subject_count = input.corners.len();
        input.find_stops(grid);
        Ok(input)
    }

    /// Leaves out repeated corners, and a ring with fewer than three others.
    fn add_ring(&mut self, ring: &[DVec2]) -> Result<(), Error> {
        let first = self.corners.len();
        if !ring.iter().all(|position| position.is_finite()) {
            return Err(Error::NotFinite);
        }
        if first + ring.len() > MOST_ITEMS {
            return Err(Error::TooComplex);
        }
        let following = ring.iter().skip(1).chain(ring.first());
        let distinct = ring.iter().zip(following).filter(|(this, next)| this != next);
        self.corners.extend(distinct.zip(first as u32..).map(|((&position, _), index)| Corner {
            position,
            previous: index.wrapping_sub(1),
            next: index + 1,
            stop: 0,
        }));
        if let [head, _, .., tail] = &mut self.corners[first..] {
            (head.previous, tail.next) = (tail.next - 1, first as u32);
        } else {
            self.corners.truncate(first);
        }
        Ok(())
    }

    fn find_stops(&mut self, grid: Grid) {
        const X_SHIFT: u32 = u32::BITS;
        const Y_SHIFT: u32 = X_SHIFT + BITS + 1;
        self.grid = grid;
        self.sorted.clear();
        self.sorted.extend(self.corners.iter().zip(0_u32..).map(|(corner, index)| {
            let point = self.grid.snap(corner.position);
            (point.y as u128) << Y_SHIFT | (point.x as u128) << X_SHIFT | u128::from(index)
        }));
        self.sorted.sort_unstable();
        let mut end = 0;
        for together in self.sorted.chunk_by(|a, b| a >> X_SHIFT == b >> X_SHIFT) {
            for &key in together {
                self.corners[key as u32 as usize].stop = self.stops.len() as u32;
            }
            let (y, x) = (together[0] >> Y_SHIFT, (together[0] % (1 << Y_SHIFT)) >> X_SHIFT);
            end += together.len() as u32;
            self.stops.push(Stop { point: GridPoint { y: y as i64, x: x as i64 }, end });
        }
    }

    #[inline]
    pub(crate) fn corner(&self, index: u32) -> &Corner {
        &self.corners[index as usize]
    }

    /// The ends of the edge that starts at a corner.
    #[inline]
    pub(crate) fn edge(&self, index: u32) -> [DVec2; 2] {
        let corner = self.corner(index);
        [corner.position, self.corner(corner.next).position]
    }

    #[inline]
    pub(crate) fn operand_of(&self, corner: u32) -> Operand {
        Operand::from(corner as usize >= self.subject_count)
    }

    #[inline]
    pub(crate) fn corners_at(&self, stop: u32) -> impl Iterator<Item = u32> {
        let start = stop.checked_sub(1).map_or(0, |before| self.stops[before as usize].end);
        self.sorted[start as usize..self.stops[stop as usize].end as usize]
            .iter()
            .map(|&it| it as u32)
    }
}
