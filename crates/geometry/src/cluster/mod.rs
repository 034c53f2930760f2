//! Small groups of neighbouring triangles, the unit in which scenes are culled and drawn.
//!
//! A cluster is large enough that one test of its bounds pays for itself, and small enough that its
//! vertices stay in the first-level cache. It has its own copy of them, laid out for vector
//! instructions. They stay in `f64`: a vertex that two clusters share must land on exactly the same
//! spot from both, which rules out an origin for each cluster, and one origin for a whole mesh
//! leaves `f32` too coarse for a close look at a large one.

mod build;
mod cone;
mod groups;

use glam::DVec3;

pub use self::cone::NormalCone;
pub(crate) use self::groups::Groups;
use crate::{Aabb, MaterialId, Sphere, Triangle};

/// The most triangles in a cluster.
pub const MAX_TRIANGLES: usize = 128;

/// The most vertices in a cluster: what a byte can index.
pub const MAX_VERTICES: usize = 256;

/// Neighbouring triangles of one mesh that share a material. A triangle's *slot* is its place in
/// the cluster.
#[derive(Clone, Debug)]
#[doc(alias = "meshlet")]
pub struct Cluster {
    vertices: Box<[VertexBatch]>,
    triangles: Box<[TriangleBatch]>,
    triangle_count: usize,
    material: Option<MaterialId>,
    bounds: Aabb,
    sphere: Sphere,
    cone: NormalCone,
    solid_bounds: Aabb,
}

/// Eight vertices, by component. A cluster's last batch is filled up with one of its vertices.
#[derive(Clone, Copy, Debug)]
pub struct VertexBatch([[f64; Self::LEN]; 3]);

impl VertexBatch {
    /// The vertices in a batch.
    pub const LEN: usize = 8;

    /// All x, all y and all z.
    #[inline]
    pub fn components(&self) -> &[[f64; Self::LEN]; 3] {
        &self.0
    }
}

/// Sixteen triangles. A cluster's last batch is filled up with triangles that have no area.
#[derive(Clone, Copy, Debug)]
pub struct TriangleBatch {
    corners: [[u8; Self::LEN]; 3],
    indices: [u32; Self::LEN],
}

impl TriangleBatch {
    /// The triangles in a batch.
    pub const LEN: usize = 16;

    /// All first, all second and all third corners, as places among the cluster's vertices.
    #[inline]
    pub fn corners(&self) -> &[[u8; Self::LEN]; 3] {
        &self.corners
    }

    /// The triangles' indices in the mesh.
    #[inline]
    pub fn indices(&self) -> &[u32; Self::LEN] {
        &self.indices
    }
}

impl Cluster {
    /// How many triangles there are: at least one, and usually about a hundred.
    #[inline]
    pub fn triangle_count(&self) -> usize {
        self.triangle_count
    }

    /// The triangle in this slot, with its index in the mesh.
    #[inline]
    pub fn triangle(&self, slot: usize) -> Option<(usize, Triangle)> {
        if slot >= self.triangle_count {
            return None;
        }
        let [a, b, c] = self.places_in(slot);
        let corners = [self.vertex(a), self.vertex(b), self.vertex(c)];
        Some((self.index_in(slot) as usize, Triangle(corners)))
    }

    /// The index in the mesh of the triangle in a slot.
    #[inline]
    pub(crate) fn index_in(&self, slot: usize) -> u32 {
        self.triangles[slot / TriangleBatch::LEN].indices[slot % TriangleBatch::LEN]
    }

    /// The triangles' indices in the mesh.
    pub(crate) fn indices(&self) -> impl Iterator<Item = usize> {
        (0..self.triangle_count).map(|slot| self.index_in(slot) as usize)
    }

    /// The corners of the triangle in a slot, as places among the vertices.
    #[inline]
    pub(crate) fn places_in(&self, slot: usize) -> [usize; 3] {
        let [a, b, c] = &self.triangles[slot / TriangleBatch::LEN].corners;
        let lane = slot % TriangleBatch::LEN;
        [a[lane].into(), b[lane].into(), c[lane].into()]
    }

    #[inline]
    pub(crate) fn vertex(&self, place: usize) -> DVec3 {
        let ([x, y, z], lane) =
            (&self.vertices[place / VertexBatch::LEN].0, place % VertexBatch::LEN);
        DVec3::new(x[lane], y[lane], z[lane])
    }

    /// The vertices, for vector code.
    #[inline]
    pub fn vertex_batches(&self) -> &[VertexBatch] {
        &self.vertices
    }

    /// The triangles in the order of their slots, for vector code.
    #[inline]
    pub fn triangle_batches(&self) -> &[TriangleBatch] {
        &self.triangles
    }

    /// The triangles' own material, if they have one.
    #[inline]
    pub fn material(&self) -> Option<MaterialId> {
        self.material
    }

    /// The box round the triangles, in the mesh's coordinates.
    #[inline]
    pub fn bounds(&self) -> &Aabb {
        &self.bounds
    }

    /// A sphere round the triangles, in the mesh's coordinates.
    #[inline]
    pub fn sphere(&self) -> &Sphere {
        &self.sphere
    }

    /// A cone round the triangles' normals.
    #[inline]
    pub fn cone(&self) -> &NormalCone {
        &self.cone
    }

    /// If every triangle is on a closed shell and is proved to have its back inside that, the box round
    /// those whole shells. From outside it, the triangles' backs are hidden.
    ///
    /// The proof fails for triangles at which a shell touches itself or passes through itself, and for
    /// those on a part that is inside out.
    #[inline]
    pub fn solid_bounds(&self) -> Option<&Aabb> {
        (!self.solid_bounds.is_empty()).then_some(&self.solid_bounds)
    }

    pub(crate) fn set_solid_bounds(&mut self, bounds: Aabb) {
        self.solid_bounds = bounds;
    }
}
