//! Joins triangles into shells along their edges, and finds which shells are closed.
//!
//! Two triangles that are alone on an edge, and run along it in opposite directions, are on one
//! *patch*. Where more meet, only the patches that the edge would leave open are joined, so solids
//! that merely touch along an edge stay apart.

use super::buckets::Buckets;
use super::{IGNORED, OPEN};
use crate::{DisjointSets, Mesh};

pub(super) struct Components {
    /// For each triangle, the number of its closed shell, or else `OPEN` or `IGNORED`.
    pub(super) shell_of: Vec<u32>,
    pub(super) closed_count: usize,
}

/// One triangle's use of an edge, filed under the edge's lower vertex. From the top, the bits hold
/// the higher vertex, the triangle, and whether the triangle runs from low to high.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct HalfEdge(u64);

impl HalfEdge {
    fn filed(triangle: u32, from: u32, to: u32) -> (u32, Self) {
        let bits = u64::from(from.max(to)) << 32 | u64::from(triangle) << 1 | u64::from(from < to);
        (from.min(to), Self(bits))
    }

    fn shares_edge_with(self, other: Self) -> bool {
        self.0 >> 32 == other.0 >> 32
    }

    fn triangle(self) -> u32 {
        self.0 as u32 >> 1
    }

    fn direction(self) -> i64 {
        if self.0 & 1 == 1 { 1 } else { -1 }
    }
}

pub(super) fn components(mesh: &Mesh, welded: &[u32]) -> Components {
    let proper_triangles = mesh.triangles().filter_map(|(index, _)| {
        let [a, b, c] = mesh.indices()[index].map(|vertex| welded[vertex as usize]);
        (a != b && b != c && c != a).then_some((index as u32, [a, b, c]))
    });
    let half_edges = proper_triangles.flat_map(|(triangle, [a, b, c])| {
        let filed = |from, to| HalfEdge::filed(triangle, from, to);
        [filed(a, b), filed(b, c), filed(c, a)]
    });
    let mut by_vertex = Buckets::new(welded.len(), half_edges);

    let mut sets = DisjointSets::new(mesh.triangle_count());
    let mut all_paired = true;
    by_vertex.for_each_mut(|half_edges| {
        half_edges.sort_unstable();
        for edge in edges(half_edges) {
            match pair(edge) {
                Some((a, b)) => sets.join(a as usize, b as usize),
                None => all_paired = false,
            }
        }
    });

    let mut on_border = vec![false; mesh.triangle_count()];
    if !all_paired {
        // Judged by the shells as they grow, the wall between two solids would come loose as a
        // sheet of its own once they were joined.
        let (patch_of, mut uses) = (sets.clone().into_roots(), Vec::new());
        for edge in by_vertex.iter().flat_map(edges).filter(|edge| pair(edge).is_none()) {
            if let Some(triangle) = join_unbalanced(edge, &patch_of, &mut sets, &mut uses) {
                on_border[triangle as usize] = true;
            }
        }
    }
    number_shells(sets.into_roots(), &on_border)
}

fn edges(sorted: &[HalfEdge]) -> impl Iterator<Item = &[HalfEdge]> {
    sorted.chunk_by(|a, b| a.shares_edge_with(*b))
}

/// The two triangles of an ordinary edge.
fn pair(edge: &[HalfEdge]) -> Option<(u32, u32)> {
    match edge {
        [a, b] if a.direction() != b.direction() => Some((a.triangle(), b.triangle())),
        _ => None,
    }
}

/// Joins the patches that run along the edge more often one way than the other. If that leaves the
/// edge open, returns a triangle of the joined shell.
fn join_unbalanced(
    edge: &[HalfEdge],
    patch_of: &[u32],
    sets: &mut DisjointSets,
    uses: &mut Vec<(u32, i64)>,
) -> Option<u32> {
    uses.clear();
    uses.extend(edge.iter().map(|half| (patch_of[half.triangle() as usize], half.direction())));
    uses.sort_unstable();
    let (mut joined, mut total) = (None, 0);
    for by_one_patch in uses.chunk_by(|a, b| a.0 == b.0) {
        let balance: i64 = by_one_patch.iter().map(|&(_, direction)| direction).sum();
        if balance != 0 {
            let patch = by_one_patch[0].0;
            sets.join(*joined.get_or_insert(patch) as usize, patch as usize);
            total += balance;
        }
    }
    joined.filter(|_| total != 0)
}

/// Replaces each triangle's root, which is the first triangle of its shell, by the shell's number.
fn number_shells(mut roots: Vec<u32>, on_border: &[bool]) -> Components {
    let (mut is_open, mut has_more) = (vec![false; roots.len()], vec![false; roots.len()]);
    for (triangle, &root) in roots.iter().enumerate() {
        is_open[root as usize] |= on_border[triangle];
        has_more[root as usize] |= root as usize != triangle;
    }
    let mut closed_count = 0;
    for triangle in 0..roots.len() {
        let root = roots[triangle] as usize;
        roots[triangle] = if root != triangle {
            roots[root]
        } else if is_open[root] {
            OPEN
        } else if has_more[root] {
            closed_count += 1;
            closed_count - 1
        } else {
            // Alone yet without a border: it had no edges to file.
            IGNORED
        };
    }
    Components { shell_of: roots, closed_count: closed_count as usize }
}
