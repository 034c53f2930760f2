//! What one view adds to the hierarchy: the way to ray space, and which triangles remain.

use hither_kit::base::Bits;
use hither_kit::simd::Simd;
use hither_stage::geometry::glam::{DAffine3, DMat4};
use hither_stage::geometry::{Instance, Projection};
use hither_stage::{Candidate, Frame};

use super::{Packet, Walk};
use crate::instances::InstanceTree;
use crate::remaining::Remaining;
use crate::triangles::TriangleTree;
use crate::watertight::Rounding;

/// A scene as the camera and the earlier stages have it.
pub(super) struct SceneInView<'v> {
    top: &'v InstanceTree,
    from_world: DMat4,
    /// For each instance, unless nothing remains of it.
    instances: Vec<Option<InstanceInView<'v>>>,
}

struct InstanceInView<'v> {
    from_mesh: DMat4,
    rounding: Rounding,
    first_number: u32,
    remaining: Remaining<'v>,
}

impl<'v> SceneInView<'v> {
    pub(super) fn new(
        top: &'v InstanceTree,
        frame: &Frame<'v>,
        candidates: &'v [Candidate<'v>],
    ) -> Self {
        let projection = frame.projection();
        let in_view = |(instance, remaining): (&Instance, Option<Remaining<'v>>)| {
            let remaining = remaining?;
            let from_mesh = to_ray_space(projection, instance.transform());
            let first_number = instance.triangle_numbers().start;
            Some(InstanceInView {
                from_mesh,
                rounding: Rounding::new(&from_mesh),
                first_number,
                remaining,
            })
        };
        let instances = frame.scene().instances().iter().zip(Remaining::of_each(frame, candidates));
        let from_world = to_ray_space(projection, &DAffine3::IDENTITY);
        Self { top, from_world, instances: instances.map(in_view).collect() }
    }

    /// Finds the nearest hit for each of the packet's rays.
    #[inline(always)]
    pub(super) fn trace<S: Simd>(&self, simd: S, packet: &mut Packet) {
        let beam = packet.beam(&self.from_world, &self.top.space);
        let mut instances = Walk::new(&self.top.tree, &beam);
        while let Some(leaf) = instances.next(simd, packet.reach()) {
            packet.count_box();
            let placed = &self.top.leaves[leaf];
            if let Some(instance) = &self.instances[placed.index] {
                instance.trace(simd, packet, &placed.triangles);
            }
        }
    }
}

impl InstanceInView<'_> {
    #[inline(always)]
    fn trace<S: Simd>(&self, simd: S, packet: &mut Packet, triangles: &TriangleTree) {
        let beam = packet.beam(&self.from_mesh, &triangles.space);
        let mut leaves = Walk::new(&triangles.tree, &beam);
        while let Some(leaf) = leaves.next(simd, packet.reach()) {
            packet.count_box();
            let leaf = &triangles.leaves[leaf];
            for lane in Bits(beam.meets_triangles(simd, leaf, packet.reach())) {
                packet.count_box();
                let index = leaf.ids[lane];
                if let Some((candidate, slot)) = self.remaining.seat_of(index as usize)
                    && !packet.has_met(self.first_number + index)
                {
                    packet.intersect(simd, candidate, slot, &self.from_mesh, self.rounding);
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
