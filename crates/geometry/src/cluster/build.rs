//! Lays out a group of triangles as a cluster.

use std::array;
use std::hint::select_unpredictable;

use glam::DVec3;

use super::{Cluster, MAX_TRIANGLES, MAX_VERTICES, NormalCone, TriangleBatch, VertexBatch};
use crate::{Aabb, Mesh, Sphere, Triangle};

/// Slots in the table of the vertices already taken. Mostly vacant, so that probes are short.
const TABLE_SLOTS: usize = 4 * MAX_VERTICES;
const VACANT: u32 = u32::MAX;

/// Builds clusters one after another, reusing its lists.
pub(super) struct Builder<'m> {
    mesh: &'m Mesh,
    welded: &'m [u32],
    clusters: Vec<Cluster>,
    group: Vec<u32>,
    /// A hash table from a mesh vertex to its place in `vertices`.
    table: [(u32, u8); TABLE_SLOTS],
    vertices: [u32; MAX_VERTICES],
    vertex_count: usize,
    positions: Vec<DVec3>,
    /// Each triangle's index in the mesh, and its corners' places in `vertices`.
    triangles: Vec<(u32, [u8; 3])>,
    normals: Vec<DVec3>,
}

impl<'m> Builder<'m> {
    pub(super) fn new(mesh: &'m Mesh, welded: &'m [u32]) -> Self {
        Self {
            mesh,
            welded,
            clusters: Vec::new(),
            group: Vec::with_capacity(MAX_TRIANGLES),
            table: [(VACANT, 0); TABLE_SLOTS],
            vertices: [0; MAX_VERTICES],
            vertex_count: 0,
            positions: Vec::with_capacity(MAX_VERTICES),
            triangles: Vec::with_capacity(MAX_TRIANGLES),
            normals: Vec::with_capacity(MAX_TRIANGLES),
        }
    }

    /// Makes a cluster of the triangles, or two if they share too few vertices to fit one.
    pub(super) fn add_group(&mut self, indices: impl Iterator<Item = u32>) {
        let mut group = std::mem::take(&mut self.group);
        group.extend(indices);
        // The mesh's order reads memory in sequence, and leaves no trace of how the group was found.
        group.sort_unstable();
        for index in group.drain(..) {
            if self.vertex_count + 3 > MAX_VERTICES {
                self.finish_cluster();
            }
            let [a, b, c] = self.mesh.indices()[index as usize];
            let corners = [self.place_of(a), self.place_of(b), self.place_of(c)];
            self.triangles.push((index, corners));
        }
        self.finish_cluster();
        self.group = group;
    }

    pub(super) fn into_clusters(self) -> Vec<Cluster> {
        self.clusters
    }

    #[inline]
    fn place_of(&mut self, vertex: u32) -> u8 {
        /// 2³² divided by the golden ratio.
        const MULTIPLIER: u32 = 0x9e37_79b9;
        let vertex = self.welded[vertex as usize];
        let mut slot = (vertex.wrapping_mul(MULTIPLIER) >> (32 - TABLE_SLOTS.ilog2())) as usize;
        while (self.table[slot].0 != vertex) & (self.table[slot].0 != VACANT) {
            slot = (slot + 1) % TABLE_SLOTS;
        }
        // Whether a vertex is new cannot be predicted, so the same steps serve for either.
        let (is_new, next) = (self.table[slot].0 == VACANT, self.vertex_count as u8);
        let place = select_unpredictable(is_new, next, self.table[slot].1);
        (self.table[slot], self.vertices[usize::from(place)]) = ((vertex, place), vertex);
        self.vertex_count += usize::from(is_new);
        place
    }

    fn finish_cluster(&mut self) {
        let Some(&(first, _)) = self.triangles.first() else { return };
        let vertices = &self.vertices[..std::mem::take(&mut self.vertex_count)];
        self.positions.extend(vertices.iter().map(|&it| self.mesh.positions()[it as usize]));
        let position = |place: u8| self.positions[usize::from(place)];
        self.normals.extend(self.triangles.iter().filter_map(|&(_, [a, b, c])| {
            Triangle([position(a), position(b), position(c)]).normal()
        }));
        self.clusters.push(Cluster {
            vertices: self.positions.chunks(VertexBatch::LEN).map(vertex_batch).collect(),
            triangles: self.triangles.chunks(TriangleBatch::LEN).map(triangle_batch).collect(),
            triangle_count: self.triangles.len(),
            material: self.mesh.material_of(first as usize),
            bounds: Aabb::from_points(self.positions.iter().copied()),
            sphere: Sphere::from_points(self.positions.iter().copied()),
            cone: NormalCone::round(&self.normals),
            solid_bounds: Aabb::EMPTY,
        });
        self.table.fill((VACANT, 0));
        self.positions.clear();
        self.triangles.clear();
        self.normals.clear();
    }
}

fn vertex_batch(positions: &[DVec3]) -> VertexBatch {
    let position = |lane: usize| positions[lane.min(positions.len() - 1)];
    VertexBatch(array::from_fn(|axis| array::from_fn(|lane| position(lane)[axis])))
}

fn triangle_batch(triangles: &[(u32, [u8; 3])]) -> TriangleBatch {
    let triangle = |lane: usize| triangles.get(lane).copied().unwrap_or_default();
    TriangleBatch {
        corners: array::from_fn(|corner| array::from_fn(|lane| triangle(lane).1[corner])),
        indices: array::from_fn(|lane| triangle(lane).0),
    }
}
