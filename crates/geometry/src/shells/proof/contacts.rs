//! Finds the triangles at which a shell may touch itself or pass through itself.
//!
//! Each cluster lays a grid over its box, and notes for every plane of the grid which of its triangles
//! reach it from either side: a bit for each. Six such masks then give all whose boxes meet another's.

use glam::{DVec3, IVec3};

use super::fences::{Fences, Local, Probe};
use super::touch::{Face, may_touch};
use super::{OverBudget, Proof};
use crate::Aabb;
use crate::cluster::{Cluster, MAX_VERTICES, VertexBatch};

/// The cells along each axis. The first and the last stand for everything outside the box.
const CELLS: usize = 64;

impl Proof<'_> {
    /// The triangles of this cluster and of later ones that may touch each other, by their indices.
    pub(super) fn contacts_of(&self, own: usize) -> Result<Vec<u32>, OverBudget> {
        let bounds = *self.tree.bounds_of(own);
        let mut contacts = Vec::new();
        if bounds.is_empty() {
            return Ok(contacts);
        }
        let cluster = &self.clusters[own];
        let slots = 0..cluster.triangle_count();
        let local = Local { origin: bounds.centre(), scale: bounds.size().max_element().recip() };
        let members: Vec<_> = slots.map(|slot| self.member(cluster, slot)).collect();
        let fences: Vec<_> = members.iter().map(|it| Fences::new(&it.face, local)).collect();
        let mut grid = Grid::new(&bounds, cluster);

        for other in self.tree.meeting(bounds).filter(|&other| other >= own) {
            let cluster = &self.clusters[other];
            let mut steps = cluster.triangle_count() / 8;
            grid.locate_vertices(cluster);
            for slot in 0..cluster.triangle_count() {
                let later = if other == own { !1 << slot } else { u128::MAX };
                let mut nearby = grid.meeting(cluster, slot) & later;
                if nearby == 0 {
                    continue;
                }
                steps += nearby.count_ones() as usize;
                let visitor = self.member(cluster, slot);
                if !self.shells.is_in_doubt(visitor.shell) {
                    continue;
                }
                let (probe, mut doubtful) = (Probe::new(&visitor.face, local), 0_u128);
                while nearby != 0 {
                    let slot = nearby.trailing_zeros();
                    nearby &= nearby - 1;
                    doubtful |= u128::from(!fences[slot as usize].keep_out(&probe)) << slot;
                }
                while doubtful != 0 {
                    let member = &members[doubtful.trailing_zeros() as usize];
                    doubtful &= doubtful - 1;
                    if member.shell == visitor.shell && may_touch(&member.face, &visitor.face) {
                        contacts.extend([member.index, visitor.index]);
                    }
                }
            }
            self.spend(steps)?;
            contacts.sort_unstable();
            contacts.dedup();
        }
        Ok(contacts)
    }

    #[inline]
    fn member(&self, cluster: &Cluster, slot: usize) -> Member {
        let index = cluster.index_in(slot);
        let [a, b, c] = cluster.places_in(slot);
        let corners = [cluster.vertex(a), cluster.vertex(b), cluster.vertex(c)];
        let [a, b, c] = self.mesh.indices()[index as usize];
        let points = [self.welded[a as usize], self.welded[b as usize], self.welded[c as usize]];
        Member {
            face: Face { corners, points },
            index,
            shell: self.shells.shell_of[index as usize],
        }
    }
}

struct Member {
    face: Face,
    index: u32,
    shell: u32,
}

struct Grid {
    origin: DVec3,
    cells_per_unit: DVec3,
    /// For each axis and cell, the slots whose triangles start there or before.
    started: [[u128; CELLS]; 3],
    /// And those that end there or after.
    unfinished: [[u128; CELLS]; 3],
    /// The cell of each vertex of the cluster in hand.
    vertices: [IVec3; MAX_VERTICES],
}

impl Grid {
    fn new(bounds: &Aabb, cluster: &Cluster) -> Self {
        let mut grid = Self {
            origin: bounds.min(),
            cells_per_unit: ((CELLS as f64 - 2.5) / bounds.size()).min(DVec3::MAX),
            started: [[0; CELLS]; 3],
            unfinished: [[0; CELLS]; 3],
            vertices: [IVec3::ZERO; MAX_VERTICES],
        };
        grid.locate_vertices(cluster);
        for slot in 0..cluster.triangle_count() {
            let (low, high) = grid.cells_of(cluster, slot);
            for axis in 0..3 {
                grid.started[axis][low[axis] as usize] |= 1 << slot;
                grid.unfinished[axis][high[axis] as usize] |= 1 << slot;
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

    /// A greater coordinate never gets a lesser cell, so boxes that meet still do in the grid.
    fn locate_vertices(&mut self, cluster: &Cluster) {
        let runs = self.vertices.chunks_exact_mut(VertexBatch::LEN);
        for (cells, batch) in runs.zip(cluster.vertex_batches()) {
            let [x, y, z] = batch.components();
            for (lane, cell) in cells.iter_mut().enumerate() {
                let position = DVec3::new(x[lane], y[lane], z[lane]);
                let place = (position - self.origin) * self.cells_per_unit + 1.0;
                *cell = place.max(DVec3::ZERO).min(DVec3::splat(CELLS as f64 - 1.0)).as_ivec3();
            }
        }
    }

    /// The first and the last cell of a triangle of the cluster in hand.
    #[inline]
    fn cells_of(&self, cluster: &Cluster, slot: usize) -> (IVec3, IVec3) {
        let [a, b, c] = cluster.places_in(slot);
        let [a, b, c] = [self.vertices[a], self.vertices[b], self.vertices[c]];
        (a.min(b).min(c), a.max(b).max(c))
    }

    /// The slots whose boxes may meet that of a triangle of the cluster in hand.
    #[inline]
    fn meeting(&self, cluster: &Cluster, slot: usize) -> u128 {
        let (low, high) = self.cells_of(cluster, slot);
        let along = |axis: usize| {
            self.started[axis][high[axis] as usize % CELLS]
                & self.unfinished[axis][low[axis] as usize % CELLS]
        };
        along(0) & along(1) & along(2)
    }
}
