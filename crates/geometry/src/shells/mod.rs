//! Finds a mesh's connected surfaces, and which of them are *solid*: closed, and showing only their
//! front to the space round them.
//!
//! Each shell is judged alone. One part of an assembly may be inside out while the volume of the
//! whole is positive, and one loose label should not stop the rest from being culled.

mod connect;
mod probe;
mod proof;

use glam::DVec3;
use hither_base::adjacency::Twins;
use hither_base::{Buckets, threads};

use self::connect::Components;
pub(crate) use self::proof::note_solids;
use crate::{Aabb, Mesh, Triangle};

/// A closed shell with less volume than this, relative to the cube of its size, is a flat sheet.
const LEAST_VOLUME: f64 = 1e-12;

/// Stands for the shell of a triangle that is not on a closed one.
const OPEN: u32 = u32::MAX;

/// Stands for the shell of a triangle that has two corners in one place, or is not finite. It can
/// be neither seen nor missed.
const IGNORED: u32 = u32::MAX - 1;

/// Which closed shell each triangle is on, and which of those may be solid.
struct Shells {
    /// For each triangle, an index into `closed`, or else `OPEN` or `IGNORED`.
    shell_of: Vec<u32>,
    /// For each closed shell; `None` if its volume is not positive.
    closed: Vec<Option<Shell>>,
}

/// A closed shell with a positive volume. Some of it may still be inside out.
#[derive(Clone, Copy, Debug)]
struct Shell {
    bounds: Aabb,
    triangle_count: usize,
    /// Whether the middle of its box sees the back of every triangle, as in any convex shell. It is then the
    /// sum of pyramids from there, none of them negative, and so nothing is inside out.
    is_star_shaped: bool,
}

/// A mesh, with how its triangles hang together.
pub(crate) struct Surface<'m> {
    mesh: &'m Mesh,
    welded: &'m [u32],
    twins: Twins,
    shells: Shells,
}

/// What can be said of all of a mesh's shells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Soundness {
    Open,
    Closed,
    OutwardWound,
}

impl Shells {
    fn of(mesh: &Mesh, welded: &[u32], twins: &Twins) -> Self {
        let Components { shell_of, closed_count } =
            connect::components(twins, &twins.patches(), |it| points(mesh, welded, it));
        let members = members(&shell_of, closed_count);
        let triangle = |&index: &u32| mesh.corners(mesh.indices()[index as usize]);
        let closed = threads::tabulate(closed_count, 1, |it| Shell::of(members.of(it), triangle));
        Self { shell_of, closed }
    }

    fn get(&self, shell: u32) -> Option<&Shell> {
        self.closed.get(shell as usize)?.as_ref()
    }
}

impl<'m> Surface<'m> {
    /// `None` if the mesh has too many triangles to tell.
    pub(crate) fn of(mesh: &'m Mesh, welded: &'m [u32]) -> Option<Self> {
        let count = Some(mesh.triangle_count()).filter(|&it| it <= Twins::MAX_FACES)?;
        let twins = Twins::of(
            count,
            welded.len(),
            #[inline(always)]
            |it| points(mesh, welded, it),
        );
        let shells = Shells::of(mesh, welded, &twins);
        Some(Self { mesh, welded, twins, shells })
    }

    pub(crate) fn soundness(&self) -> Soundness {
        let Shells { shell_of, closed } = &self.shells;
        if closed.is_empty() || shell_of.contains(&OPEN) {
            return Soundness::Open;
        }
        let seems_solid = |(shell, triangles): (&Option<Shell>, &[u32])| {
            let Some(shell) = shell else { return false };
            let triangle = |&index: &u32| self.mesh.corners(self.mesh.indices()[index as usize]);
            let corners = in_unit_box(&shell.bounds, triangle);
            shell.is_star_shaped || !probe::finds_inverted_part(triangles, corners)
        };
        let all_solid = closed.iter().zip(members(shell_of, closed.len()).iter()).all(seems_solid);
        if all_solid { Soundness::OutwardWound } else { Soundness::Closed }
    }
}

/// The triangles of each closed shell.
fn members(shell_of: &[u32], closed_count: usize) -> Buckets<u32> {
    let on_closed = (0..).zip(shell_of).filter(|&(_, &shell)| shell < IGNORED);
    Buckets::new(closed_count, on_closed.map(|(index, &shell)| (shell, index)))
}

/// `None` for a triangle that is `IGNORED`.
#[inline(always)]
fn points(mesh: &Mesh, welded: &[u32], triangle: usize) -> Option<[u32; 3]> {
    let vertices @ [a, b, c] = mesh.indices()[triangle];
    let [a, b, c] = [welded[a as usize], welded[b as usize], welded[c as usize]];
    let is_finite = mesh.non_finite_count() == 0 || mesh.corners(vertices).is_finite();
    ((a != b) & (b != c) & (c != a) & is_finite).then_some([a, b, c])
}

impl Shell {
    fn of(triangles: &[u32], triangle: impl Fn(&u32) -> Triangle + Copy + Sync) -> Option<Self> {
        let bounds = in_batches(triangles, |batch| {
            let widen = |bounds, it: Triangle| it.0.into_iter().fold(bounds, Aabb::including);
            batch.iter().map(triangle).fold(Aabb::EMPTY, widen)
        });
        let bounds = bounds.fold(Aabb::EMPTY, Aabb::union);

        let add = |(sum, least): (f64, f64), (more, other): (f64, f64)| {
            (sum + more, if other < least { other } else { least })
        };
        let pyramids = in_batches(triangles, |batch| {
            let corners = batch.iter().map(in_unit_box(&bounds, triangle));
            let volumes = corners.map(|Triangle([a, b, c])| a.dot(b.cross(c)) / 6.0);
            volumes.map(|volume| (volume, volume)).fold((0.0, 0.0), add)
        });
        let (volume, least) = pyramids.fold((0.0, 0.0), add);
        let shell = Self { bounds, triangle_count: triangles.len(), is_star_shaped: least >= 0.0 };
        (volume > LEAST_VOLUME).then_some(shell)
    }
}

/// The triangles, moved and scaled so that these bounds fit the unit cube round the origin.
fn in_unit_box<F: Fn(&u32) -> Triangle + Sync>(
    bounds: &Aabb,
    triangle: F,
) -> impl Fn(&u32) -> Triangle + Sync + use<F> {
    let (centre, scale) = (bounds.centre(), bounds.size().max_element().recip());
    move |index| {
        let Triangle([a, b, c]) = triangle(index);
        let local = |corner: DVec3| (corner - centre) * scale;
        Triangle([local(a), local(b), local(c)])
    }
}

/// The results for fixed batches, in order, so that a sum of them does not depend on the threads.
fn in_batches<T: Send>(
    triangles: &[u32],
    work: impl Fn(&[u32]) -> T + Sync,
) -> impl Iterator<Item = T> {
    const BATCH: usize = 4096;
    threads::map(triangles.chunks(BATCH), work).into_iter()
}
