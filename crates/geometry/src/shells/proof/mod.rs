//! Proves that the backs of triangles cannot be seen from outside their shell.
//!
//! A closed shell winds round each point of space some number of times: 0 outside, 1 inside, and −1 in a
//! part that is inside out. Behind a triangle the number is one more than in front of it. So its back can
//! face the outside only where the number in front is negative, and that number changes only where the
//! shell passes through itself.
//!
//! 1. A shell that is [star-shaped](super::Shell::is_star_shaped) has no negative number anywhere.
//! 2. In the others, find the triangles that [may touch](contacts) another. Nothing is claimed for those.
//! 3. The rest hang together in patches, each with one number. One [ray](winding) finds it.
//!
//! So a scan with a few bad triangles loses only the clusters round them. The price is the search, which takes
//! one and a half times as long as the rest of a mesh's preparation. A grid of rays is far quicker, but misses a
//! spike that pokes through the far side.

mod contacts;
mod fences;
mod grid;
mod touch;
mod winding;

use std::sync::atomic::{AtomicUsize, Ordering};

use hither_base::threads;

use self::fences::MAX_POINTS;
use super::{IGNORED, Shells, Surface};
use crate::cluster::Cluster;
use crate::{Aabb, BoxTree, Mesh};

/// The proof gives up after so many steps for each triangle, and so many more, a step being about one
/// pair of triangles. Printed parts take about 12 for each; a fan takes the square of its size.
const STEPS_PER_TRIANGLE: usize = 128;
const SPARE_STEPS: usize = 1 << 20;

struct Proof<'m> {
    mesh: &'m Mesh,
    welded: &'m [u32],
    clusters: &'m [Cluster],
    shells: &'m Shells,
    /// For each closed shell, whether it is in doubt and some cluster would gain by the proof.
    wanted: Vec<bool>,
    /// Of the clusters that have a triangle on such a shell.
    /// Of the clusters that have a wanted triangle.
    tree: BoxTree,
    /// It only grows, so whether it passes the limit does not depend on the threads' timing.
    steps: AtomicUsize,
}

struct OverBudget;

/// Gives each cluster the box round its triangles' shells, if those hide all their backs from outside it.
pub(crate) fn note_solids(surface: &Surface, clusters: &mut [Cluster]) {
    let shells = &surface.shells;
    let proof = Proof::new(surface, clusters);
    let is_sealed = proof.and_then(|it| it.sealed(surface).ok()).unwrap_or_default();

    let bounds_of = |cluster: &Cluster| {
        let (mut bounds, mut previous) = (Aabb::EMPTY, IGNORED);
        for index in cluster.indices().filter(|&index| shells.shell_of[index] != IGNORED) {
            let number = shells.shell_of[index];
            let shell = shells.get(number)?;
            if !shell.is_star_shaped && is_sealed.get(index) != Some(&true) {
                return None;
            }
            if std::mem::replace(&mut previous, number) != number {
                bounds = bounds.union(shell.bounds);
            }
        }
        Some(bounds)
    };
    let note =
        |cluster: &mut Cluster| cluster.set_solid_bounds(bounds_of(cluster).unwrap_or(Aabb::EMPTY));
    threads::for_each(clusters.chunks_mut(64), |some| some.iter_mut().for_each(note));
}

impl<'m> Proof<'m> {
    /// `None` if there is nothing to prove.
    fn new(surface: &'m Surface, clusters: &'m [Cluster]) -> Option<Self> {
        let Surface { mesh, welded, shells, .. } = surface;
        if welded.len() > MAX_POINTS || shells.closed.iter().flatten().all(|it| it.is_star_shaped) {
            return None;
        }
        let shells_in = |cluster: &'m Cluster| {
            cluster.indices().map(|it| shells.shell_of[it]).filter(|&it| it != IGNORED)
        };
        let mut wanted = vec![false; shells.closed.len()];
        for cluster in clusters.iter().filter(|it| shells_in(it).all(|it| shells.get(it).is_some()))
        {
            for shell in shells_in(cluster) {
                wanted[shell as usize] = shells.get(shell).is_some_and(|it| !it.is_star_shaped);
            }
        }
        let bounds_if_wanted = |cluster: &'m Cluster| {
            let is_wanted = shells_in(cluster).any(|it| wanted.get(it as usize) == Some(&true));
            if is_wanted { *cluster.bounds() } else { Aabb::EMPTY }
        };
        let tree = BoxTree::in_order(clusters.iter().map(bounds_if_wanted).collect());
        Some(Self { mesh, welded, clusters, shells, wanted, tree, steps: AtomicUsize::new(0) })
    }

    #[inline]
    fn is_wanted(&self, triangle: usize) -> bool {
        self.wanted.get(self.shells.shell_of[triangle] as usize) == Some(&true)
    }

    /// For each triangle, whether it is on a wanted shell and is proved to have its back inside.
    fn sealed(&self, surface: &Surface) -> Result<Vec<bool>, OverBudget> {
        let shell_of = &self.shells.shell_of;
        let contacts = threads::try_tabulate(self.clusters.len(), 1, |it| self.contacts_of(it))?;
        let mut is_left_out: Vec<_> = (0..shell_of.len()).map(|it| !self.is_wanted(it)).collect();
        for index in contacts.into_iter().flatten() {
            is_left_out[index as usize] = true;
        }

        let mut is_sealed = vec![false; shell_of.len()];
        for patch in surface.twins.patches_without(is_left_out).iter() {
            if self.is_sealed(patch)? {
                for &index in patch {
                    is_sealed[index as usize] = true;
                }
            }
        }
        Ok(is_sealed)
    }

    fn is_sealed(&self, patch: &[u32]) -> Result<bool, OverBudget> {
        /// A ray that grazes an edge proves nothing, but the next is unlikely to.
        const RAYS: usize = 3;
        let shell = self.shells.get(self.shells.shell_of[patch[0] as usize]);
        // A whole shell that never touches itself has one inside, and its volume was found positive.
        if shell.is_some_and(|it| it.triangle_count == patch.len()) {
            return Ok(true);
        }
        for &index in patch.iter().take(RAYS) {
            if let Some(number) = self.winding_in_front(index as usize)? {
                return Ok(number >= 0);
            }
        }
        Ok(false)
    }

    fn spend(&self, steps: usize) -> Result<(), OverBudget> {
        let limit = self.mesh.triangle_count().saturating_mul(STEPS_PER_TRIANGLE);
        let spent = self.steps.fetch_add(steps, Ordering::Relaxed) + steps;
        if spent.saturating_sub(SPARE_STEPS) <= limit { Ok(()) } else { Err(OverBudget) }
    }
}
