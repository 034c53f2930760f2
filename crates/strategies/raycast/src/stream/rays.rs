//! Which rays go down the trees together.

use crate::Ray;

/// Some of a list's rays. A ray's *place* is that of its index.
#[derive(Clone, Copy)]
pub(super) struct Stream<'s> {
    pub(super) rays: &'s [Ray],
    pub(super) indices: &'s [u32],
}

/// The places of a stream that take their turns at one tree.
#[derive(Clone, Copy)]
pub(super) enum Chosen<'c> {
    /// Of which there are so many.
    All(usize),
    Only(&'c [u32]),
}

impl Stream<'_> {
    #[inline(always)]
    pub(super) fn index_at(&self, place: u32) -> usize {
        self.indices[place as usize] as usize
    }
}

impl Chosen<'_> {
    #[inline(always)]
    pub(super) fn len(self) -> usize {
        match self {
            Self::All(count) => count,
            Self::Only(places) => places.len(),
        }
    }

    #[inline(always)]
    pub(super) fn place(self, turn: usize) -> u32 {
        match self {
            Self::All(_) => turn as u32,
            Self::Only(places) => places[turn],
        }
    }
}
