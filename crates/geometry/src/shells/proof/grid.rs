//! Finds the triangles of one cluster whose boxes meet that of another triangle.
//!
//! The cluster lays a grid over its box, and notes for every plane of the grid which of its triangles reach it
//! from either side: a bit for each. Six such masks then give the answer. No step gives a greater coordinate a
//! lesser value, so boxes that meet still do after all the rounding.

use glam::{DVec3, Vec3A};

use crate::Aabb;
use crate::cluster::{Cluster, MAX_VERTICES, VertexBatch};

/// The cells along each axis.
const CELLS: usize = 64;

/// Coordinates in `f32` that run from −½ to ½ along the longest side of a box.
#[derive(Clone, Copy)]
pub(super) struct Local {
    origin: DVec3,
    pub(super) scale: f64,
    /// The box's corners.
    min: Vec3A,
    max: Vec3A,
}

/// A cluster's vertices in local coordinates.
pub(super) struct Vertices {
    positions: [Vec3A; MAX_VERTICES],
    /// A bit for each side of the box that the vertex is beyond.
    outcodes: [u8; MAX_VERTICES],
}

pub(super) struct Grid {
    origin: Vec3A,
    cells_per_unit: Vec3A,
    /// For each axis and cell, the slots whose triangles start there or before.
    started: [[u128; CELLS]; 3],
    /// And those that end there or after.
    unfinished: [[u128; CELLS]; 3],
}

impl Local {
    pub(super) fn new(bounds: &Aabb) -> Self {
        let (origin, scale) = (bounds.centre(), bounds.size().max_element().recip());
        let unbounded = Self { origin, scale, min: Vec3A::MIN, max: Vec3A::MAX };
        Self { min: unbounded.of(bounds.min()), max: unbounded.of(bounds.max()), ..unbounded }
    }

    #[inline]
    fn of(&self, position: DVec3) -> Vec3A {
        ((position - self.origin) * self.scale).as_vec3().into()
    }
}

impl Vertices {
    pub(super) fn new() -> Self {
        Self { positions: [Vec3A::ZERO; MAX_VERTICES], outcodes: [0; MAX_VERTICES] }
    }

    pub(super) fn load(&mut self, cluster: &Cluster, local: &Local) {
        let (positions, _) = self.positions.as_chunks_mut::<{ VertexBatch::LEN }>();
        let (outcodes, _) = self.outcodes.as_chunks_mut::<{ VertexBatch::LEN }>();
        for ((batch, positions), outcodes) in
            cluster.vertex_batches().iter().zip(positions).zip(outcodes)
        {
            let [x, y, z] = batch.components();
            for lane in 0..VertexBatch::LEN {
                let position = local.of(DVec3::new(x[lane], y[lane], z[lane]));
                let (below, above) = (position.cmplt(local.min), position.cmpgt(local.max));
                positions[lane] = position;
                outcodes[lane] = (below.bitmask() | above.bitmask() << 3) as u8;
            }
        }
    }

    /// A bit for each of the loaded cluster's slots whose triangle's box meets the local one.
    pub(super) fn slots_in_box(&self, cluster: &Cluster) -> u128 {
        let outcode = |place: u8| self.outcodes[usize::from(place)];
        let mut slots = 0;
        for batch in cluster.triangle_batches().iter().rev() {
            let ([a, b, c], mut lanes) = (batch.corners(), 0_u16);
            for lane in 0..a.len() {
                lanes |=
                    u16::from(outcode(a[lane]) & outcode(b[lane]) & outcode(c[lane]) == 0) << lane;
            }
            slots = slots << a.len() | u128::from(lanes);
        }
        slots & u128::MAX >> (u128::BITS as usize - cluster.triangle_count())
    }

    /// The corners of one of the loaded cluster's triangles.
    #[inline]
    pub(super) fn corners(&self, cluster: &Cluster, slot: usize) -> [Vec3A; 3] {
        let [a, b, c] = cluster.places_in(slot);
        [self.positions[a], self.positions[b], self.positions[c]]
    }
}

impl Grid {
    /// The grid of the loaded cluster, to whose box the coordinates are local.
    pub(super) fn new(cluster: &Cluster, local: &Local, vertices: &Vertices) -> Self {
        let mut grid = Self {
            origin: local.min,
            cells_per_unit: ((CELLS - 1) as f32 / (local.max - local.min)).min(Vec3A::MAX),
            started: [[0; CELLS]; 3],
            unfinished: [[0; CELLS]; 3],
        };
        for slot in 0..cluster.triangle_count() {
            let ([low, high], bit) = (grid.cells_of(vertices.corners(cluster, slot)), 1 << slot);
            for axis in 0..3 {
                grid.started[axis][low[axis]] |= bit;
                grid.unfinished[axis][high[axis]] |= bit;
            }
        }
        for (started, unfinished) in grid.started.iter_mut().zip(&mut grid.unfinished) {
            for cell in 1..CELLS {
                started[cell] |= started[cell - 1];
                unfinished[CELLS - 1 - cell] |= unfinished[CELLS - cell];
            }
        }
        grid
    }

    /// The slots whose boxes may meet that of a triangle.
    #[inline]
    pub(super) fn meeting(&self, corners: [Vec3A; 3]) -> u128 {
        let [low, high] = self.cells_of(corners);
        let along = |axis: usize| self.started[axis][high[axis]] & self.unfinished[axis][low[axis]];
        along(0) & along(1) & along(2)
    }

    /// The first and the last cell of a triangle's box.
    #[inline]
    fn cells_of(&self, [a, b, c]: [Vec3A; 3]) -> [[usize; 3]; 2] {
        /// Adding this rounds a number to a whole one, and leaves that in the low bits.
        const ROUNDER: f32 = (1 << 23) as f32;
        let cell = |position: Vec3A| {
            let place = (position - self.origin) * self.cells_per_unit;
            let place = place.max(Vec3A::ZERO).min(Vec3A::splat((CELLS - 1) as f32)) + ROUNDER;
            let whole = |it: f32| it.to_bits() as usize % CELLS;
            [whole(place.x), whole(place.y), whole(place.z)]
        };
        [cell(a.min(b).min(c)), cell(a.max(b).max(c))]
    }
}
