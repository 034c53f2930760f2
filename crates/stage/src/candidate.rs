//! One entry in the list of clusters.

use bumpalo::Bump;
use hither_geometry::cluster::{self, Cluster};
use hither_geometry::{Aabb, Instance, MaterialId, Plane, Scene, Sides, Triangle};

/// One cluster of one instance, and what remains of it.
#[derive(Clone, Copy, Debug)]
pub struct Candidate<'f> {
    instance: &'f Instance,
    cluster: &'f Cluster,
    slots: u128,
    sides: Sides,
    cuts: &'f [Plane],
}

impl<'f> Candidate<'f> {
    /// All of a cluster, seen from both sides.
    pub(crate) fn whole(instance: &'f Instance, cluster: &'f Cluster) -> Self {
        let slots = u128::MAX >> (cluster::MAX_TRIANGLES - cluster.triangle_count());
        Self { instance, cluster, slots, sides: Sides::Both, cuts: &[] }
    }

    pub(crate) fn set_cuts(&mut self, cuts: &'f [Plane]) {
        self.cuts = cuts;
    }

    /// The instance.
    #[inline]
    pub fn instance(&self) -> &'f Instance {
        self.instance
    }

    /// A copy that outlasts the arena of [another view](crate::Frame::other_view), because it borrows only these.
    /// `None` if it is not of this scene.
    pub fn carried_to<'o>(&self, scene: &'o Scene, arena: &'o Bump) -> Option<Candidate<'o>> {
        let instance = scene.instances().get(self.instance.index())?;
        let clusters = instance.mesh().clusters();
        let offset =
            std::ptr::from_ref(self.cluster).addr().checked_sub(clusters.as_ptr().addr())?;
        let cluster = clusters.get(offset / size_of::<Cluster>())?;
        Some(Candidate {
            instance,
            cluster,
            cuts: arena.alloc_slice_copy(self.cuts),
            slots: self.slots,
            sides: self.sides,
        })
    }

    /// The cluster, in the mesh's coordinates.
    #[inline]
    pub fn cluster(&self) -> &'f Cluster {
        self.cluster
    }

    /// The triangles' own material, or else the instance's.
    #[inline]
    pub fn material(&self) -> Option<MaterialId> {
        self.cluster.material().or(self.instance.material())
    }

    /// Whether it is certain that the triangles have no holes and let nothing show through.
    #[inline]
    pub fn is_opaque(&self, scene: &Scene) -> bool {
        let material = self.material().and_then(|id| scene.material(id));
        material.is_none_or(|it| it.is_opaque_on(self.instance.mesh()))
    }

    /// A box round the cluster in world space.
    pub fn bounds(&self) -> Aabb {
        self.cluster.bounds().transformed(self.instance.transform())
    }

    /// How many triangles remain.
    #[inline]
    pub fn triangle_count(&self) -> usize {
        self.slots.count_ones() as usize
    }

    /// A bit for each of the cluster's slots, set if the triangle in it remains.
    #[inline]
    pub fn slots(&self) -> u128 {
        self.slots
    }

    /// The remaining triangles in the mesh's coordinates, each with its number in the scene.
    pub fn triangles(&self) -> impl Iterator<Item = (u32, Triangle)> + use<'f> {
        self.slotted_triangles().map(|(_, number, triangle)| (number, triangle))
    }

    /// Keeps those of the [triangles](Self::triangles) for which `keep` says so.
    pub fn retain_triangles(&mut self, mut keep: impl FnMut(u32, &Triangle) -> bool) {
        for (slot, number, triangle) in self.slotted_triangles() {
            self.slots &= !(u128::from(!keep(number, &triangle)) << slot);
        }
    }

    fn slotted_triangles(&self) -> impl Iterator<Item = (usize, u32, Triangle)> + use<'f> {
        let Self { instance, cluster, slots, .. } = *self;
        let remaining = (0..cluster.triangle_count()).filter(move |slot| slots >> slot & 1 == 1);
        remaining.filter_map(move |slot| {
            let (index, triangle) = cluster.triangle(slot)?;
            Some((slot, instance.triangle_numbers().start + index as u32, triangle))
        })
    }

    /// The planes in the world that pass through the cluster, if the scene was [cut](crate::Clusters::cut).
    /// A stage that draws the triangles must leave out what lies behind any of them.
    #[inline]
    pub fn cuts(&self) -> &'f [Plane] {
        self.cuts
    }

    /// The sides from which the triangles are to be drawn. A stage that projects them drops those
    /// that show the other side, which costs it no more than the sign of an area.
    #[inline]
    pub fn sides(&self) -> Sides {
        self.sides
    }

    /// As [`sides`](Self::sides), but with *front* meaning that the corners appear anticlockwise.
    /// The two differ for a mirrored instance.
    #[inline]
    pub fn apparent_sides(&self) -> Sides {
        if self.instance.is_mirrored() { self.sides.swapped() } else { self.sides }
    }

    /// Rules out every side but these. Only the front and then only the back leaves nothing.
    #[inline]
    pub fn restrict_to(&mut self, sides: Sides) {
        if self.sides == Sides::Both {
            self.sides = sides;
        } else if self.sides == sides.swapped() {
            self.slots = 0;
        }
    }
}
