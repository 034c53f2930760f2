//! What every reader is handed besides its input.

use crate::error::{ErrorKind, Result};
use crate::references::References;
use crate::warning::Warnings;
use crate::{Limits, StoredCamera};

/// The surroundings of one load.
pub(crate) struct Context<'a> {
    pub(crate) limits: Limits,
    pub(crate) references: References<'a>,
    pub(crate) warnings: Warnings,
    pub(crate) cameras: Vec<StoredCamera>,
    /// What to call an object that the file does not name.
    pub(crate) default_name: &'a str,
    pub(crate) unpacked_bytes: u64,
}

impl Context<'_> {
    /// The shape does not depend on a texture, so a fault in one is a warning. A limit still holds.
    pub(crate) fn unless_faulty<T>(&mut self, texture: Result<T>) -> Result<Option<T>> {
        match texture {
            Err(error) if error.kind() != ErrorKind::TooLarge => {
                self.warnings.add_loss("a texture is left out", &error);
                Ok(None)
            }
            other => other.map(Some),
        }
    }

    /// Counts bytes against the limit, before they are unpacked.
    pub(crate) fn will_unpack(&mut self, bytes: u64) -> Result<()> {
        self.unpacked_bytes = self.unpacked_bytes.saturating_add(bytes);
        self.limits.check_unpacked_bytes(self.unpacked_bytes)
    }
}
