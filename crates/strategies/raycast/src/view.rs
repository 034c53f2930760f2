//! What one view adds to the hierarchy: the way to ray space, and which clusters remain.

use std::ptr;

use hither_kit::simd::Simd;
use hither_stage::geometry::Projection;
use hither_stage::geometry::glam::{DAffine3, DMat4};
use hither_stage::{Candidate, Frame};

use crate::Bvh;
use crate::packet::Packet;
use crate::walk::Walk;
use crate::watertight::Rounding;

/// A scene as the camera and the earlier stages have it.
pub(crate) struct SceneInView<'v> {
    bvh: &'v Bvh,
    from_world: DMat4,
    /// For each instance, unless nothing remains of it.
    instances: Vec<Option<Remaining<'v>>>,
}

struct Remaining<'v> {
    from_mesh: DMat4,
    rounding: Rounding,
    /// For each of the mesh's clusters.
    candidates: &'v mut [Option<&'v Candidate<'v>>],
}

impl<'v> SceneInView<'v> {
    pub(crate) fn new(bvh: &'v Bvh, frame: &Frame<'v>, candidates: &'v [Candidate<'v>]) -> Self {
        let (all, projection) = (frame.scene().instances(), frame.projection());
        let mut instances: Vec<_> = all.iter().map(|_| None).collect();
        for candidate in candidates {
            let (instance, clusters) =
                (candidate.instance(), candidate.instance().mesh().clusters());
            let places =
                instances.get_mut(instance.index()).zip(index_in(clusters, candidate.cluster()));
            let Some((remaining, cluster)) = places else { continue };
            let remaining = remaining.get_or_insert_with(|| {
                let from_mesh = to_ray_space(projection, instance.transform());
                let candidates = frame.arena().alloc_slice_fill_copy(clusters.len(), None);
                Remaining { from_mesh, rounding: Rounding::new(&from_mesh), candidates }
            });
            remaining.candidates[cluster] = Some(candidate);
        }
        Self { bvh, from_world: to_ray_space(projection, &DAffine3::IDENTITY), instances }
    }

    /// Finds the nearest hit for each of the packet's rays.
    #[inline(always)]
    pub(crate) fn trace<S: Simd>(&self, simd: S, packet: &mut Packet) {
        let beam = packet.beam(&self.from_world);
        let mut instances = Walk::new(self.bvh.instances(), &beam);
        while let Some(index) = instances.next(simd, packet.reach()) {
            packet.count_box();
            if let Some(remaining) = &self.instances[index] {
                self.trace_instance(simd, packet, index, remaining);
            }
        }
    }

    #[inline(always)]
    fn trace_instance<S: Simd>(
        &self,
        simd: S,
        packet: &mut Packet,
        index: usize,
        remaining: &Remaining,
    ) {
        let (_, trees) = self.bvh.instance(index);
        let beam = packet.beam(&remaining.from_mesh);
        let mut clusters = Walk::new(&trees.clusters, &beam);
        while let Some(cluster) = clusters.next(simd, packet.reach()) {
            packet.count_box();
            let Some(candidate) = remaining.candidates[cluster] else { continue };
            let mut slots = Walk::new(&trees.triangles[cluster], &beam);
            while let Some(slot) = slots.next(simd, packet.reach()) {
                packet.count_box();
                if candidate.slots() >> slot & 1 == 1 {
                    packet.intersect(
                        simd,
                        candidate,
                        slot,
                        &remaining.from_mesh,
                        remaining.rounding,
                    );
                }
            }
            packet.shorten(simd);
        }
    }
}

/// Homogeneous screen space, but with the depth along the view axis as z.
fn to_ray_space(projection: &Projection, world_from_mesh: &DAffine3) -> DMat4 {
    let mut rows = projection.matrix_for(world_from_mesh).transpose();
    if !projection.is_parallel() {
        rows.z_axis = rows.w_axis;
    }
    rows.transpose()
}

/// The place of this very element in a list.
fn index_in<T>(list: &[T], element: &T) -> Option<usize> {
    let offset = ptr::from_ref(element).addr().checked_sub(list.as_ptr().addr())?;
    Some(offset / size_of::<T>()).filter(|&index| index < list.len())
}
