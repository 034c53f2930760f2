//! The curves where faces pass through each other.
//!
//! A search lists the faces that come close, a [`Bundle`](bundle::Bundle) rules out most of those eight at a
//! time, and the rest are [tested in pairs](pair). The search is [by boxes](by_boxes) where those are tight,
//! and otherwise [by spindles](by_spindles).

mod bundle;
mod by_boxes;
mod by_spindles;
mod pair;

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use hither_kit::base::adjacency::Twins;
use hither_kit::simd::Level;
use hither_stage::geometry::glam::DVec3;

pub(super) use self::by_boxes::index;
pub(crate) use self::pair::crossing;
use self::pair::{Meeting, PairTest};
use super::{Settings, Surface};
use crate::Error;
use crate::box_tree::BoxTree;

/// n faces can meet in n² segments. This many take about a gigabyte to draw.
const MOST_INTERSECTIONS: usize = 1 << 22;

/// They can lie flush as often. That takes no memory, but this many take some seconds; and so many more for each
/// face leave room for a world of blocks.
const MOST_CONTACTS: (usize, usize) = (1 << 25, 64);

/// A corner within this many tolerances of a plane is in it. It is less than one, so that the plane's
/// face does not hide a curve through that corner.
const IN_PLANE: f64 = 0.25;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Intersection {
    pub(crate) ends: [DVec3; 2],
    pub(crate) faces: [u32; 2],
}

#[derive(Default)]
pub(super) struct Found {
    pub(super) intersections: Vec<Intersection>,
    /// Where the surface at one face comes up to another and goes on flush with it. That draws no line, but
    /// it may leave on the other side.
    pub(super) contacts: Vec<[u32; 2]>,
    /// Whether there were too many contacts to list.
    pub(super) lacks_contacts: bool,
    /// How many times a face was held against a bundle.
    pub(super) tests: usize,
}

/// What both searches share.
struct Finder<'s> {
    surface: &'s Surface,
    pairs: PairTest<'s>,
    /// Whether an earlier face has the same corners in the same order. Empty if none has.
    is_copy: &'s [bool],
    level: Level,
    intersections: AtomicUsize,
    contacts: AtomicUsize,
    most_intersections: usize,
    most_contacts: usize,
}

pub(super) fn find(
    surface: &Surface,
    twins: &Twins,
    irregular: &[usize],
    tree: &BoxTree,
    settings: &Settings,
) -> Result<Found, Error> {
    let is_copy = &copies(surface, irregular);
    let most_contacts =
        surface.faces.len().saturating_mul(MOST_CONTACTS.1).saturating_add(MOST_CONTACTS.0);
    let finder = Finder {
        surface,
        pairs: PairTest::new(surface, twins, irregular, is_copy),
        is_copy,
        level: settings.level,
        intersections: AtomicUsize::new(0),
        contacts: AtomicUsize::new(0),
        most_intersections: most_intersections(settings),
        most_contacts: settings.budget.scale(most_contacts),
    };
    let found = by_boxes::search(&finder, tree).unwrap_or_else(|| by_spindles::search(&finder));
    if finder.intersections.load(Relaxed) > finder.most_intersections {
        return Err(Error::TooManyIntersections(finder.most_intersections));
    } else if finder.is_over_budget() {
        return Err(Error::TooManyContacts(finder.most_contacts));
    }
    Ok(Found { lacks_contacts: finder.contacts.into_inner() > MOST_INTERSECTIONS, ..found })
}

pub(super) fn most_intersections(settings: &Settings) -> usize {
    settings.budget.scale(MOST_INTERSECTIONS)
}

/// Where some pairs of faces pass through each other. `irregular` need only have those that touch them.
pub(super) fn among(
    surface: &Surface,
    twins: &Twins,
    irregular: &[usize],
    pairs: &[[usize; 2]],
) -> Vec<Intersection> {
    let is_copy = copies(surface, irregular);
    let test = PairTest::new(surface, twins, irregular, &is_copy);
    let counts = |&face: &usize| is_copy.get(face) != Some(&true) && !surface.is_sliver(face);
    let intersection = |&[one, other]: &[usize; 2]| match test.meeting(one, other)? {
        Meeting::Crossing(ends) => Some(Intersection { ends, faces: [one as u32, other as u32] }),
        Meeting::Contact => None,
    };
    pairs.iter().filter(|pair| pair.iter().all(counts)).filter_map(intersection).collect()
}

impl Found {
    fn append(&mut self, mut more: Self) {
        self.intersections.append(&mut more.intersections);
        self.contacts.append(&mut more.contacts);
        self.tests += more.tests;
    }
}

impl Finder<'_> {
    #[inline]
    fn is_copy(&self, face: usize) -> bool {
        self.is_copy.get(face) == Some(&true)
    }

    fn is_over_budget(&self) -> bool {
        self.intersections.load(Relaxed) > self.most_intersections
            || self.contacts.load(Relaxed) > self.most_contacts
    }

    /// Notes how a face meets a later one.
    fn test(&self, one: usize, other: usize, found: &mut Found) {
        if self.is_copy(one) || self.is_copy(other) {
            return;
        }
        let faces = [one as u32, other as u32];
        match self.pairs.meeting(one, other) {
            Some(Meeting::Crossing(ends)) => {
                self.intersections.fetch_add(1, Relaxed);
                found.intersections.push(Intersection { ends, faces });
            }
            Some(Meeting::Contact) if self.contacts.fetch_add(1, Relaxed) < MOST_INTERSECTIONS => {
                found.contacts.push(faces);
            }
            _ => {}
        }
    }
}

/// Copies would find each curve again, as often as the square of their number. One that is wound the other
/// way stays, since a cull may leave only that.
fn copies(surface: &Surface, irregular: &[usize]) -> Vec<bool> {
    let keyed = |face: usize| {
        let [a, b, c] = surface.faces[face].proper_corners()?;
        Some(([a, b, c].min([b, c, a]).min([c, a, b]), surface.faces[face].triangle, face))
    };
    let mut suspects: Vec<_> = irregular.iter().copied().filter_map(keyed).collect();
    suspects.sort_unstable();
    let mut is_copy = Vec::new();
    for pair in suspects.windows(2).filter(|it| it[0].0 == it[1].0) {
        is_copy.resize(surface.faces.len(), false);
        is_copy[pair[1].2] = true;
    }
    is_copy
}
