//! Finds the triangles at which a shell may touch itself or pass through itself.
//!
//! A [grid](super::grid) gives the pairs whose boxes meet, about a dozen for each triangle.
//! [Fences](super::fences) clear all but one in thirty of those, and the [full test](super::touch) has the rest.

use super::fences::{Fences, Probe};
use super::grid::{Grid, Local, Vertices};
use super::touch::{Face, may_touch};
use super::{OverBudget, Proof};
use crate::cluster::Cluster;

impl Proof<'_> {
    /// The triangles of this cluster and of later ones that may touch each other, by their indices.
    pub(super) fn contacts_of(&self, own: usize) -> Result<Vec<u32>, OverBudget> {
        let bounds = *self.clusters[own].bounds();
        let mut contacts = Vec::new();
        if bounds.is_empty() {
            return Ok(contacts);
        }
        let (home, local, mut vertices) =
            (&self.clusters[own], Local::new(&bounds), Vertices::new());
        vertices.load(home, &local);
        let grid = Grid::new(home, &local, &vertices);
        let fence_in =
            |slot| Fences::new(&self.face(home, slot), vertices.corners(home, slot), local.scale);
        let fences: Vec<_> = (0..home.triangle_count()).map(fence_in).collect();

        // The own cluster comes first, while its vertices are loaded.
        let later = self.tree.meeting(bounds).filter(|&other| other > own);
        for other in std::iter::once(own).chain(later) {
            let cluster = &self.clusters[other];
            if other != own {
                vertices.load(cluster, &local);
            }
            let mut steps = cluster.triangle_count() / 8;
            for_each_bit(vertices.slots_in_box(cluster), |slot| {
                let index = cluster.index_in(slot);
                if !self.is_wanted(index as usize) {
                    return;
                }
                let corners = vertices.corners(cluster, slot);
                let probe = Probe::new(corners, self.points(index));
                let untried = if other == own { !1 << slot } else { u128::MAX };
                for_each_bit(grid.meeting(corners) & untried, |member| {
                    steps += 1;
                    if !fences[member].keep_out(&probe)
                        && self.do_touch((home, member), (cluster, slot))
                    {
                        contacts.extend([home.index_in(member), index]);
                    }
                });
            });
            self.spend(steps)?;
            contacts.sort_unstable();
            contacts.dedup();
        }
        Ok(contacts)
    }

    /// Whether the triangles in two slots are on one shell, and may touch.
    #[inline(never)]
    fn do_touch(&self, a: (&Cluster, usize), b: (&Cluster, usize)) -> bool {
        let shell_of = |(cluster, slot): (&Cluster, usize)| {
            self.shells.shell_of[cluster.index_in(slot) as usize]
        };
        shell_of(a) == shell_of(b) && may_touch(&self.face(a.0, a.1), &self.face(b.0, b.1))
    }

    #[inline]
    fn face(&self, cluster: &Cluster, slot: usize) -> Face {
        let [a, b, c] = cluster.places_in(slot);
        let corners = [cluster.vertex(a), cluster.vertex(b), cluster.vertex(c)];
        Face { corners, points: self.points(cluster.index_in(slot)) }
    }

    #[inline]
    fn points(&self, index: u32) -> [u32; 3] {
        let [a, b, c] = self.mesh.indices()[index as usize];
        [self.welded[a as usize], self.welded[b as usize], self.welded[c as usize]]
    }
}

#[inline(always)]
fn for_each_bit(bits: u128, mut visit: impl FnMut(usize)) {
    for (first, mut half) in [(0, bits as u64), (64, (bits >> 64) as u64)] {
        while half != 0 {
            visit(first + half.trailing_zeros() as usize);
            half &= half - 1;
        }
    }
}
