//! Finds a mesh's connected surfaces, and which of them are *solid*: closed, and showing only their
//! front to the space round them.
//!
//! Each shell is judged alone. One part of an assembly may be inside out while the volume of the
//! whole is positive, and one loose label should not stop the rest from being culled.

mod connect;
mod probe;

use glam::DVec3;

use self::connect::Components;
use crate::threads::prelude::*;
use crate::{Aabb, Buckets, Mesh, Triangle};

/// A closed shell with less volume than this, relative to the cube of its size, is a flat sheet.
const LEAST_VOLUME: f64 = 1e-12;

/// Stands for the shell of a triangle that is not on a closed one.
const OPEN: u32 = u32::MAX;

/// Stands for the shell of a triangle that has two corners in one place, or is not finite. It can
/// be neither seen nor missed.
const IGNORED: u32 = u32::MAX - 1;

pub(crate) struct Shells {
    /// For each triangle, an index into `closed`, or else `OPEN` or `IGNORED`.
    shell_of: Vec<u32>,
    /// For each closed shell, its bounds if it is solid.
    closed: Vec<Option<Aabb>>,
}

impl Shells {
    pub(crate) fn find(mesh: &Mesh, welded: &[u32]) -> Self {
        let Components { shell_of, closed_count } = connect::components(mesh, welded);
        let on_closed = (0..).zip(&shell_of).filter(|&(_, &shell)| shell < IGNORED);
        let members = Buckets::new(closed_count, on_closed.map(|(index, &shell)| (shell, index)));
        let members: Vec<_> = members.iter().collect();
        let closed = members.into_par_iter().map(|triangles| solid_bounds(mesh, triangles));
        Self { closed: closed.collect(), shell_of }
    }

    pub(crate) fn all_closed(&self) -> bool {
        !self.closed.is_empty() && !self.shell_of.contains(&OPEN)
    }

    pub(crate) fn all_solid(&self) -> bool {
        self.all_closed() && self.closed.iter().all(Option::is_some)
    }

    /// The box round the shells of these triangles, if those are all solid.
    pub(crate) fn solid_bounds(&self, triangles: impl Iterator<Item = u32>) -> Option<Aabb> {
        let (mut bounds, mut previous) = (Aabb::EMPTY, IGNORED);
        for shell in triangles.map(|index| self.shell_of[index as usize]) {
            if shell != previous && shell != IGNORED {
                bounds = bounds.union((*self.closed.get(shell as usize)?)?);
                previous = shell;
            }
        }
        Some(bounds)
    }
}

/// The bounds of a closed shell, if it is solid.
fn solid_bounds(mesh: &Mesh, triangles: &[u32]) -> Option<Aabb> {
    let triangle = |&index: &u32| mesh.corners(mesh.indices()[index as usize]);
    let bounds = in_batches(triangles, |batch| {
        let widen = |bounds, it: Triangle| it.0.into_iter().fold(bounds, Aabb::including);
        batch.iter().map(triangle).fold(Aabb::EMPTY, widen)
    });
    let bounds = bounds.fold(Aabb::EMPTY, Aabb::union);
    let (centre, scale) = (bounds.centre(), bounds.size().max_element().recip());
    let in_unit_box = |index: &u32| {
        let (Triangle([a, b, c]), local) =
            (triangle(index), |corner: DVec3| (corner - centre) * scale);
        Triangle([local(a), local(b), local(c)])
    };

    // The shell is the sum of the signed pyramids from the centre to its triangles. If none is
    // negative, as on any convex shell, nothing can be inside out.
    let add = |(sum, least): (f64, f64), (more, other): (f64, f64)| {
        (sum + more, if other < least { other } else { least })
    };
    let pyramids = in_batches(triangles, |batch| {
        let volumes =
            batch.iter().map(in_unit_box).map(|Triangle([a, b, c])| a.dot(b.cross(c)) / 6.0);
        volumes.map(|volume| (volume, volume)).fold((0.0, 0.0), add)
    });
    let (volume, least) = pyramids.fold((0.0, 0.0), add);
    let solid = volume > LEAST_VOLUME
        && (least >= 0.0 || !probe::finds_inverted_part(triangles, in_unit_box));
    solid.then_some(bounds)
}

/// The results for fixed batches, in order, so that a sum of them does not depend on the threads.
fn in_batches<T: Send>(
    triangles: &[u32],
    work: impl Fn(&[u32]) -> T + Sync,
) -> impl Iterator<Item = T> {
    const BATCH: usize = 4096;
    triangles.par_chunks(BATCH).map(&work).collect::<Vec<_>>().into_iter()
}
