//! What every reader is handed besides its input.

use std::path::{Path, PathBuf};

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

    /// Looks for a file from a folder, and then from the model's. Programs often write the path that it had on
    /// their own machine, so failing those it is looked for by its last name alone.
    pub(crate) fn find(&self, name: &str, folder: Option<&Path>) -> Result<PathBuf> {
        let name = name.trim_matches('"');
        let from_either = |name: &str| {
            let in_folder = folder.and_then(|it| self.references.resolve_from(Some(it), name).ok());
            in_folder.map_or_else(|| self.references.resolve(name), Ok)
        };
        from_either(name).or_else(|error| {
            name.rsplit_once(['/', '\\']).and_then(|(_, last)| from_either(last).ok()).ok_or(error)
        })
    }

    /// Counts bytes against the limit, before they are unpacked.
    pub(crate) fn will_unpack(&mut self, bytes: u64) -> Result<()> {
        self.unpacked_bytes = self.unpacked_bytes.saturating_add(bytes);
        self.limits.check_unpacked_bytes(self.unpacked_bytes)
    }
}
