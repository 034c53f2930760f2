//! Finds a mesh's connected surfaces, and which of them are *solid*: closed, and showing only their
//! front to the space round them.
//!
//! Each shell is judged alone. One part of an assembly may be inside out while the volume of the
//! whole is positive, and one loose label should not stop the rest from being culled.

mod connect;
mod probe;

use glam::DVec3;

use self::connect::Components;
use crate::adjacency::Twins;
use crate::threads::prelude::*;
use crate::{Aabb, Buckets, Mesh, Triangle};

/// A closed shell with less volume than this, relative to the cube of its size, is a flat sheet.
const LEAST_VOLUME: f64 = 1e-12;

/// Stands for the shell of a triangle that is not on a closed one.
const OPEN: u32 = u32::MAX;

/// Stands for the shell of a triangle that has two corners in one place, or is not finite. It can
/// be neither seen nor missed.
const IGNORED: u32 = u32::MAX - 1;

/// Which closed shell each triangle is on, and which of those are solid.
#[derive(Clone, Debug)]
pub struct Shells {
    /// For each triangle, an index into `closed`, or else `OPEN` or `IGNORED`.
    shell_of: Vec<u32>,
    /// For each closed shell, its bounds if it is solid.
    closed: Vec<Option<Aabb>>,
}

impl Shells {
    /// The shells of any surface. `points` is what the twins were made from.
    pub fn of(
        twins: &Twins,
        patches: &Buckets<u32>,
        points: impl Fn(usize) -> Option<[u32; 3]>,
        triangle: impl Fn(usize) -> Triangle + Sync,
    ) -> Self {
        Self::judge(connect::components(twins, patches, points), triangle)
    }

    pub(crate) fn of_mesh(mesh: &Mesh, welded: &[u32]) -> Self {
        let count = mesh.triangle_count();
        if count > Twins::MAX_FACES {
            return Self { shell_of: vec![OPEN; count], closed: Vec::new() };
        }
        let components = {
            let twins = Twins::of(
                count,
                welded.len(),
                #[inline(always)]
                |it| points(mesh, welded, it),
            );
            connect::components(&twins, &twins.patches(), |it| points(mesh, welded, it))
        };
        Self::judge(components, |index| mesh.corners(mesh.indices()[index]))
    }

    fn judge(components: Components, triangle: impl Fn(usize) -> Triangle + Sync) -> Self {
        let Components { shell_of, closed_count } = components;
        let on_closed = (0..).zip(&shell_of).filter(|&(_, &shell)| shell < IGNORED);
        let members = Buckets::new(closed_count, on_closed.map(|(index, &shell)| (shell, index)));
        let triangle = |&index: &u32| triangle(index as usize);
        let closed =
            (0..closed_count).into_par_iter().map(|it| solid_bounds(members.of(it), triangle));
        Self { closed: closed.collect(), shell_of }
    }

    /// For each triangle, an index into the [closed](Self::closed) shells, or a number past their end.
    pub fn of_triangles(&self) -> &[u32] {
        &self.shell_of
    }

    /// For each closed shell, its bounds if it is solid.
    pub fn closed(&self) -> &[Option<Aabb>] {
        &self.closed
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

/// `None` for a triangle that is `IGNORED`.
#[inline(always)]
fn points(mesh: &Mesh, welded: &[u32], triangle: usize) -> Option<[u32; 3]> {
    let vertices @ [a, b, c] = mesh.indices()[triangle];
    let [a, b, c] = [welded[a as usize], welded[b as usize], welded[c as usize]];
    let is_finite = mesh.non_finite_count() == 0 || mesh.corners(vertices).is_finite();
    ((a != b) & (b != c) & (c != a) & is_finite).then_some([a, b, c])
}

/// The bounds of a closed shell, if it is solid.
fn solid_bounds(
    triangles: &[u32],
    triangle: impl Fn(&u32) -> Triangle + Copy + Sync,
) -> Option<Aabb> {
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
