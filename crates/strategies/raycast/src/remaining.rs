//! What earlier stages have left of a scene, triangle by triangle.

use std::ptr;
use std::sync::Arc;

use hither_stage::geometry::Mesh;
use hither_stage::geometry::cluster::MAX_TRIANGLES;
use hither_stage::{Candidate, Frame};

/// What remains of one instance.
pub(crate) struct Remaining<'v> {
    seats: Arc<Seats>,
    /// For each of the mesh's clusters.
    candidates: &'v mut [Option<&'v Candidate<'v>>],
}

/// For each of a mesh's triangles, the index of its cluster and its slot there.
struct Seats(Vec<(u32, u8)>);

impl<'v> Remaining<'v> {
    /// For each of the scene's instances, unless nothing remains of it.
    pub(crate) fn of_each(frame: &Frame<'v>, candidates: &'v [Candidate<'v>]) -> Vec<Option<Self>> {
        let mut instances: Vec<_> = frame.scene().instances().iter().map(|_| None).collect();
        for candidate in candidates {
            let (instance, mesh) = (candidate.instance(), candidate.instance().mesh());
            let cluster = index_in(mesh.clusters(), candidate.cluster());
            let Some((remaining, cluster)) = instances.get_mut(instance.index()).zip(cluster)
            else {
                continue;
            };
            let remaining = remaining.get_or_insert_with(|| Self {
                seats: mesh.derived(Seats::of),
                candidates: frame.arena().alloc_slice_fill_copy(mesh.clusters().len(), None),
            });
            remaining.candidates[cluster] = Some(candidate);
        }
        instances
    }

    /// The cluster and the slot of the triangle with an index in the mesh, if it remains.
    #[inline(always)]
    pub(crate) fn seat_of(&self, index: usize) -> Option<(&'v Candidate<'v>, usize)> {
        let (cluster, slot) = self.seats.0[index];
        let candidate = self.candidates[cluster as usize]?;
        (candidate.slots() >> slot & 1 == 1).then_some((candidate, slot.into()))
    }
}

impl Seats {
    fn of(mesh: &Mesh) -> Self {
        let mut seats = vec![(0, 0); mesh.triangle_count()];
        for (number, cluster) in (0..).zip(mesh.clusters()) {
            let indices = cluster.triangle_batches().iter().flat_map(|batch| *batch.indices());
            for (slot, index) in
                (0..MAX_TRIANGLES as u8).zip(indices).take(cluster.triangle_count())
            {
                seats[index as usize] = (number, slot);
            }
        }
        Self(seats)
    }
}

/// The place of this very element in a list.
fn index_in<T>(list: &[T], element: &T) -> Option<usize> {
    let offset = ptr::from_ref(element).addr().checked_sub(list.as_ptr().addr())?;
    Some(offset / size_of::<T>()).filter(|&index| index < list.len())
}
