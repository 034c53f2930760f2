//! Finds the files that a model names, and keeps it from naming any others.

use std::collections::HashSet;
use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{fs, io, path};

use crate::error::{Error, ErrorKind, Result};
use crate::order::sorted_by;
use crate::text::quoted;

/// Where a model's references may lead.
pub(crate) struct References<'a> {
    /// The model's own file, unless it was given as bytes.
    model: Option<&'a Path>,
    may_leave_folder: bool,
    /// Every path that a name has led to, whether or not there was anything to use.
    named: Mutex<HashSet<PathBuf>>,
}

impl<'a> References<'a> {
    pub(crate) fn new(model: Option<&'a Path>, may_leave_folder: bool) -> Self {
        Self { model, may_leave_folder, named: Mutex::default() }
    }

    /// The model's file, and then those that it has named.
    pub(crate) fn into_files(self) -> Vec<PathBuf> {
        let named = self.named.into_inner().unwrap_or_else(PoisonError::into_inner);
        let mut files = sorted_by(&Vec::from_iter(named), PathBuf::cmp);
        if let Some(model) = self.model {
            files.insert(0, model.to_owned());
        }
        files
    }

    /// Records a file that belongs to the model even if it is never read, without looking for it.
    pub(crate) fn mention(&self, start: Option<&Path>, name: &str) {
        if let Some(folder) = start.or(self.model.and_then(Path::parent)) {
            self.record(&folder.join(name.replace('\\', "/")));
        }
    }

    fn record(&self, path: &Path) {
        self.named.lock().unwrap_or_else(PoisonError::into_inner).insert(path.to_owned());
    }

    /// The ordinary file that a name in the model stands for.
    pub(crate) fn resolve(&self, name: &str) -> Result<PathBuf> {
        self.resolve_from(None, name)
    }

    /// The same for a name that starts from some other folder than the model's.
    pub(crate) fn resolve_from(&self, start: Option<&Path>, name: &str) -> Result<PathBuf> {
        let refusal = |kind, fault: &str| Error::new(kind, format!("{} {fault}", quoted(name)));
        let name = name.replace('\\', "/");
        // On Windows a path that begins with two slashes is on another machine.
        if name.contains("://") || name.starts_with("//") {
            return Err(refusal(
                ErrorKind::Unsupported,
                "is an address, and those are not fetched",
            )
            .with_remedy("put the file beside the model and refer to it by name"));
        }
        let Some(model) = self.model else {
            return Err(refusal(ErrorKind::Io, "cannot be found from a model in memory")
                .with_remedy("load the model by its path, or embed the file in it"));
        };
        let folder = path::absolute(model)?.parent().unwrap_or(model).canonicalize()?;
        let confine = |path: PathBuf| {
            self.record(&path);
            if self.may_leave_folder || path.starts_with(&folder) {
                return Ok(path);
            }
            Err(refusal(ErrorKind::OutsideFolder, "is outside the model's folder"))
        };
        // Checked before looking, so that a model cannot learn what exists elsewhere, and again
        // afterwards, because a symbolic link may lead out.
        let spelt = confine(without_dots(&start.unwrap_or(&folder).join(&name)))?;
        let found = spelt.canonicalize().or_else(|error| in_other_case(&spelt).ok_or(error));
        let path = confine(found.map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => {
                refusal(ErrorKind::Io, "is missing").with_remedy("put it beside the model")
            }
            _ => refusal(ErrorKind::Io, &format!("cannot be reached: {error}")),
        })?)?;
        // Reading a pipe or a device might never end.
        if path.is_file() {
            Ok(path)
        } else {
            Err(refusal(ErrorKind::Io, "is not an ordinary file"))
        }
    }
}

fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => _ = plain.pop(),
            _ => plain.push(component),
        }
    }
    plain
}

/// Models made on Windows often name a file in another letter case than it has.
fn in_other_case(path: &Path) -> Option<PathBuf> {
    let name = path.file_name()?;
    let entries = fs::read_dir(path.parent()?).ok()?.flatten();
    let matches = entries.filter(|entry| entry.file_name().eq_ignore_ascii_case(name));
    matches.map(|entry| entry.path()).min()?.canonicalize().ok()
}
