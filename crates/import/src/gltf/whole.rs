//! The numbers by which the document's entries name each other.

use crate::error::{Error, Location, Result};
use crate::schema::{Place, Value};

/// An index, count or size. The specification lets it be written as `3.0`.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Whole(pub(super) usize);

impl Value for Whole {
    fn place(&mut self) -> Place<'_> {
        Place::Whole(&mut self.0)
    }
}

impl Whole {
    /// The entry that this index names, in a list of `what`.
    pub(super) fn of<'l, T>(self, list: &'l [T], what: &str) -> Result<&'l T> {
        match list.get(self.0) {
            Some(entry) => Ok(entry),
            None => Err(self.beyond(list.len(), what)),
        }
    }

    fn beyond(self, count: usize, what: &str) -> Error {
        Error::malformed(format!("{what} {} is used, but there are {count}", self.0))
    }

    /// Marks an error as lying in the entry that this index names.
    pub(super) fn blame(self, what: &str) -> impl Fn(Error) -> Error {
        move |error| error.at(Location::Part(format!("{what} {}", self.0)))
    }
}
