//! Divides a mesh's triangles into groups of neighbours, by halving space again and again.

use glam::{Vec3, Vec3A};
use hither_base::threads;

use super::build::Builder;
use super::{Cluster, MAX_TRIANGLES};
use crate::Mesh;

/// Up to this many triangles are halved by count, which fills the clusters. More are halved by
/// distance, which is quicker and falls into the gaps between parts.
const HALVE_BY_COUNT: usize = 8 * MAX_TRIANGLES;

/// A half with less than this share of the triangles is refused, which bounds the recursion.
const LEAST_SHARE: usize = 16;

/// Fewer triangles than this are not worth handing to another thread.
const PARALLEL_TRIANGLES: usize = 4096;

/// Centres are kept within this, so that their differences are finite.
const FAR: Vec3 = Vec3::splat(1e30);

#[derive(Clone, Copy)]
struct Member {
    /// The triangle's centroid, with the mesh scaled to about unit size round the origin.
    centre: Vec3,
    index: u32,
}

/// The finite triangles of a mesh, ordered so that each group is a run.
pub(crate) struct Groups {
    members: Vec<Member>,
    lengths: Vec<usize>,
}

impl Groups {
    pub(crate) fn of(mesh: &Mesh) -> Self {
        let bounds = mesh.bulk();
        let origin = bounds.centre();
        let scale = bounds.size().max_element().max(f64::MIN_POSITIVE).recip();
        let member = |(index, &vertices)| Member {
            centre: ((mesh.corners(vertices).centroid() - origin) * scale)
                .as_vec3()
                .clamp(-FAR, FAR),
            index: index as u32,
        };
        let mut members = threads::tabulate(mesh.triangle_count(), PARALLEL_TRIANGLES, |index| {
            member((index, &mesh.indices()[index]))
        });
        if mesh.non_finite_count() > 0 {
            members.retain(|it| mesh.corners(mesh.indices()[it.index as usize]).is_finite());
        }

        let lengths = if mesh.materials().next().is_none() {
            divide(&mut members)
        } else {
            let material = |member: &Member| mesh.material_of(member.index as usize);
            members.sort_by_cached_key(material);
            members.chunk_by_mut(|a, b| material(a) == material(b)).flat_map(divide).collect()
        };
        Self { members, lengths }
    }

    pub(crate) fn into_indices(self) -> Vec<u32> {
        self.members.into_iter().map(|member| member.index).collect()
    }

    pub(crate) fn into_clusters(self, mesh: &Mesh, welded: &[u32]) -> Vec<Cluster> {
        let mut rest = self.members.as_slice();
        let groups: Vec<&[Member]> =
            self.lengths.iter().filter_map(|&length| rest.split_off(..length)).collect();
        let build = |groups: &[&[Member]]| {
            let mut builder = Builder::new(mesh, welded);
            for group in groups {
                builder.add_group(group.iter().map(|member| member.index));
            }
            builder.into_clusters()
        };
        let shares = groups.chunks(PARALLEL_TRIANGLES / MAX_TRIANGLES / 4);
        threads::map(shares, build).into_iter().flatten().collect()
    }
}

/// Reorders the members into groups, and returns their lengths.
fn divide(members: &mut [Member]) -> Vec<usize> {
    if members.len() <= MAX_TRIANGLES {
        return vec![members.len()];
    }
    let in_parallel = members.len() >= PARALLEL_TRIANGLES;
    let middle = halve(members);
    let (low, high) = members.split_at_mut(middle);
    let (mut lengths, more) = if in_parallel {
        threads::join(|| divide(low), || divide(high))
    } else {
        (divide(low), divide(high))
    };
    lengths.extend(more);
    lengths
}

/// Splits the members across their longest extent, and returns the length of the first half.
fn halve(members: &mut [Member]) -> usize {
    let (min, max) = members.iter().fold((Vec3A::MAX, Vec3A::MIN), |(min, max), member| {
        (min.min(member.centre.into()), max.max(member.centre.into()))
    });
    let axis = (max - min).max_position();
    let count = members.len();
    if count > HALVE_BY_COUNT {
        let limit = min[axis].midpoint(max[axis]);
        let below = partition(members, |member| member.centre.as_ref()[axis] < limit);
        if below.min(count - below) >= count / LEAST_SHARE {
            return below;
        }
    }
    let middle = count.div_ceil(MAX_TRIANGLES) / 2 * MAX_TRIANGLES;
    // The bits of a float that is not negative are in the order of its size. The index breaks ties, so that
    // the halves do not depend on how the selection is written.
    let least = min[axis];
    let key = |member: &Member| {
        u64::from((member.centre.as_ref()[axis] - least).abs().to_bits()) << 32
            | u64::from(member.index)
    };
    let limit = *members.iter().map(key).collect::<Vec<_>>().select_nth_unstable(middle).1;
    partition(members, |member| key(member) < limit)
}

/// Moves the members that are low to the front, without a branch on the data, and counts them.
#[inline]
fn partition(members: &mut [Member], is_low: impl Fn(&Member) -> bool) -> usize {
    let mut low = 0;
    for next in 0..members.len() {
        let is_low = is_low(&members[next]);
        members.swap(low, next);
        low += usize::from(is_low);
    }
    low
}
