//! Joins triangles into shells along their edges, and finds which shells are closed.
//!
//! Two triangles that are alone on an edge, and run along it in opposite directions, are on one
//! *patch*. Where more meet, only the patches that the edge would leave open are joined, so solids
//! that merely touch along an edge stay apart.

use hither_base::adjacency::{HalfEdge, Twin, Twins};
use hither_base::{Buckets, DisjointSets};

use super::{IGNORED, OPEN};

pub(super) struct Components {
    /// For each triangle, the number of its closed shell, or else `OPEN` or `IGNORED`.
    pub(super) shell_of: Vec<u32>,
    pub(super) closed_count: usize,
}

/// One triangle's use of an edge on which it has no ordinary neighbour.
struct Unpaired {
    ends: u64,
    patch: u32,
    direction: i32,
}

pub(super) fn components(
    twins: &Twins,
    patches: &Buckets<u32>,
    points: impl Fn(usize) -> Option<[u32; 3]>,
) -> Components {
    let count = twins.face_count();
    let mut patch_of = vec![0; count];
    for (number, patch) in (0..).zip(patches.iter()) {
        for &triangle in patch {
            patch_of[triangle as usize] = number;
        }
    }

    let mut unpaired = Vec::new();
    for triangle in (0..count).filter(|&it| twins.ordinary_neighbours(it).is_none()) {
        let Some(corners) = points(triangle) else { continue };
        for (own, twin) in HalfEdge::of_face(triangle).into_iter().zip(twins.of_face(triangle)) {
            if !twin.is_some_and(Twin::is_opposite) {
                let [from, to, _] = own.turn(corners);
                let ends = u64::from(from.min(to)) << 32 | u64::from(from.max(to));
                let direction = if from < to { 1 } else { -1 };
                unpaired.push(Unpaired { ends, patch: patch_of[triangle], direction });
            }
        }
    }
    unpaired.sort_unstable_by_key(|it| (it.ends, it.patch));

    let (mut sets, mut on_border) =
        (DisjointSets::new(patches.key_count()), vec![false; patches.key_count()]);
    for edge in unpaired.chunk_by(|a, b| a.ends == b.ends) {
        if let Some(patch) = join_unbalanced(edge, &mut sets) {
            on_border[patch as usize] = true;
        }
    }
    let (of_patch, closed_count) = number_shells(sets.into_roots(), patches, &on_border);
    let shell_of = patch_of.into_iter().map(|patch| of_patch[patch as usize]).collect();
    Components { shell_of, closed_count }
}

/// Joins the patches that run along the edge more often one way than the other. If that leaves the
/// edge open, returns one of them.
///
/// Judged by the shells as they grow, the wall between two solids would come loose as a sheet of its own
/// once they were joined.
fn join_unbalanced(edge: &[Unpaired], sets: &mut DisjointSets) -> Option<u32> {
    let (mut joined, mut total) = (None, 0);
    for by_one_patch in edge.chunk_by(|a, b| a.patch == b.patch) {
        let balance: i32 = by_one_patch.iter().map(|it| it.direction).sum();
        if balance != 0 {
            let patch = by_one_patch[0].patch;
            sets.join(*joined.get_or_insert(patch) as usize, patch as usize);
            total += balance;
        }
    }
    joined.filter(|_| total != 0)
}

/// Replaces each patch's root, which is the first patch of its shell, by the shell's number. Also returns
/// how many are closed.
fn number_shells(
    mut roots: Vec<u32>,
    patches: &Buckets<u32>,
    on_border: &[bool],
) -> (Vec<u32>, usize) {
    let (mut is_open, mut totals) = (vec![false; roots.len()], vec![0; roots.len()]);
    for (patch, &root) in roots.iter().enumerate() {
        is_open[root as usize] |= on_border[patch];
        totals[root as usize] += patches.of(patch).len();
    }
    let mut closed_count = 0;
    for patch in 0..roots.len() {
        let root = roots[patch] as usize;
        roots[patch] = if root != patch {
            roots[root]
        } else if is_open[root] {
            OPEN
        } else if totals[root] > 1 {
            closed_count += 1;
            closed_count - 1
        } else {
            // Alone yet without a border: it had no edges.
            IGNORED
        };
    }
    (roots, closed_count as usize)
}
