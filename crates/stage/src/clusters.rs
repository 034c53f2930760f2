//! The triangles that may still be seen, in groups.

use bumpalo::Bump;
use hither_geometry::cluster::{self, Cluster};
use hither_geometry::{Aabb, Instance, MaterialId, Plane, Scene, Sides, Triangle};

use crate::Frame;

/// Which of the scene's triangles are still candidates, cluster by cluster. Every pipeline starts
/// from [`Clusters::all`], and the culling stages thin it out. The clusters of one instance are
/// next to each other.
#[derive(Debug)]
pub struct Clusters<'f> {
    candidates: &'f mut [Candidate<'f>],
    cuts: &'f [Plane],
    is_whole: bool,
}

impl<'f> Clusters<'f> {
    /// Every finite triangle of the frame's scene, seen from both sides.
    pub fn all(frame: &mut Frame<'f>) -> Self {
        let scene = frame.scene();
        frame.prepare(|| scene.prepare());
        let count = scene.instances().iter().map(|it| it.mesh().clusters().len()).sum();
        let mut candidates = bumpalo::collections::Vec::with_capacity_in(count, frame.arena());
        for instance in scene.instances() {
            candidates.extend(instance.mesh().clusters().iter().map(|cluster| Candidate {
                instance,
                cluster,
                slots: u128::MAX >> (cluster::MAX_TRIANGLES - cluster.triangle_count()),
                sides: Sides::Both,
                cuts: &[],
            }));
        }
        frame.count("clusters", count);
        Self { candidates: candidates.into_bump_slice_mut(), ..Self::unlisted() }
    }

    /// The whole scene, for a stage that [needs no list](crate::VisibilityStage::needs_no_clusters) of it.
    #[doc(hidden)]
    pub fn unlisted() -> Self {
        Self { candidates: &mut [], cuts: &[], is_whole: true }
    }

    /// Whether no stage has had the chance to take anything away.
    #[doc(hidden)]
    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// A copy in the frame's arena, for a pipeline that branches.
    #[must_use]
    pub fn copied<'o>(&self, frame: &Frame<'o>) -> Clusters<'o>
    where
        'f: 'o,
    {
        let candidates = frame.arena().alloc_slice_copy(self.candidates);
        Clusters { candidates, cuts: self.cuts, is_whole: self.is_whole }
    }

    /// The remaining clusters.
    #[inline]
    pub fn candidates(&self) -> &[Candidate<'f>] {
        self.candidates
    }

    /// How many triangles remain.
    pub fn triangle_count(&self) -> usize {
        self.candidates.iter().map(|candidate| candidate.slots.count_ones() as usize).sum()
    }

    /// Takes away what lies behind any of some planes in the world. Clusters that are wholly behind
    /// one are dropped, and those that cross one have it added to their [cuts](Candidate::cuts).
    pub fn cut(&mut self, frame: &Frame<'f>, planes: &[Plane]) {
        let kept = |all: &[Plane]| &*frame.arena().alloc_slice_copy(all);
        self.cuts = kept(&[self.cuts, planes].concat());
        let mut crossed = Vec::new();
        self.retain(|candidate| {
            let bounds = candidate.bounds();
            crossed.clear();
            crossed.extend(candidate.cuts);
            crossed.extend(planes.iter().filter(|it| *it.distances_of_box(&bounds).start() < 0.0));
            let remains =
                crossed.iter().all(|it: &Plane| *it.distances_of_box(&bounds).end() >= 0.0);
            if remains {
                candidate.cuts = kept(&crossed);
            }
            remains
        });
    }

    /// Every plane that the scene has been [cut](Self::cut) by.
    pub fn cuts(&self) -> &'f [Plane] {
        self.cuts
    }

    /// Keeps the clusters for which `keep` says so and that it leaves a triangle in. Returns how
    /// many it dropped.
    pub fn retain(&mut self, mut keep: impl FnMut(&mut Candidate<'f>) -> bool) -> usize {
        self.retain_by_instance(|_| (), |(), candidate| keep(candidate))
    }

    /// As [`retain`](Self::retain), but `keep` also gets what `set_up` made of the cluster's
    /// instance, such as the eye in its coordinates. `set_up` is called once for each instance.
    pub fn retain_by_instance<Context>(
        &mut self,
        mut set_up: impl FnMut(&'f Instance) -> Context,
        mut keep: impl FnMut(&Context, &mut Candidate<'f>) -> bool,
    ) -> usize {
        self.is_whole = false;
        let all = std::mem::take(&mut self.candidates);
        let (mut next, mut kept) = (0, 0);
        while let Some(&Candidate { instance, .. }) = all.get(next) {
            let context = set_up(instance);
            while all.get(next).is_some_and(|it| std::ptr::eq(it.instance, instance)) {
                if keep(&context, &mut all[next]) && all[next].slots != 0 {
                    all[kept] = all[next];
                    kept += 1;
                }
                next += 1;
            }
        }
        self.candidates = &mut all[..kept];
        next - kept
    }
}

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
    /// The instance.
    #[inline]
    pub fn instance(&self) -> &'f Instance {
        self.instance
    }

    /// A copy that outlasts the arena of [another view](Frame::other_view), because it borrows only these.
    /// `None` if it is not of this scene.
    pub fn carried_to<'o>(&self, scene: &'o Scene, arena: &'o Bump) -> Option<Candidate<'o>> {
        let instance = scene.triangle(self.instance.triangle_numbers().start)?.instance();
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

    /// A bit for each of the cluster's slots, set if the triangle in it remains.
    #[doc(hidden)]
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

    /// The planes in the world that pass through the cluster, if the scene was [cut](Clusters::cut).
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
