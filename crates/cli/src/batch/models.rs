//! Finds a batch's models, in an order that is the same everywhere. No list of them is kept.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use hither::import::Format;
use serde::{Deserialize, Serialize};
use walkdir::{DirEntry, WalkDir};

use crate::failure::Failure;
use crate::output_name::{Pattern, STANDARD_STREAM, Slot};

/// Unlike a `PathBuf`, an `OsString` can be sent to a worker whatever its bytes are.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Model {
    path: OsString,
    /// What `{model}` stands for.
    name: OsString,
    /// Why it could not be looked at, if it is a folder or a link.
    pub(super) fault: Option<String>,
}

/// Every so many models, starting with the one at an index.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shard {
    index: usize,
    count: usize,
}

pub(super) struct Listing<'l> {
    roots: &'l [PathBuf],
    shard: Shard,
    /// The folders to which files go that would be taken for models, as their real paths.
    output_folders: Vec<PathBuf>,
}

impl Model {
    pub(super) fn path(&self) -> &Path {
        self.path.as_ref()
    }

    pub(super) fn name(&self) -> &Path {
        self.name.as_ref()
    }

    fn below(root: &Path, path: &Path, fault: Option<String>) -> Self {
        let below = path.strip_prefix(root).ok().filter(|it| !it.as_os_str().is_empty());
        let name = below.map(Path::as_os_str).or(path.file_name()).unwrap_or(path.as_os_str());
        Self { path: path.into(), name: name.to_owned(), fault }
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers = text
            .split_once('/')
            .and_then(|(a, b)| a.trim().parse().ok().zip(b.trim().parse().ok()));
        let shard = numbers.map(|(index, count)| Self { index, count });
        shard
            .filter(|it| it.index < it.count)
            .ok_or("give a part from 0 and how many there are, such as 0/8 to 7/8")
    }
}

impl<'l> Listing<'l> {
    pub(super) fn new<'p>(
        roots: &'l [PathBuf],
        shard: Shard,
        outputs: impl Iterator<Item = &'p Pattern>,
    ) -> Result<Self, Failure> {
        if roots.iter().any(|root| root == Path::new(STANDARD_STREAM)) {
            return Err(Failure::usage("a batch takes files and folders, and not standard input"));
        }
        let mut output_folders = Vec::new();
        for name in outputs.filter(|name| Format::from_path(name.path(Slot::default())).is_some()) {
            crate::files::make_folder(&name.root())?;
            let folder = name.root().canonicalize()?;
            if roots.iter().any(|root| root.canonicalize().is_ok_and(|real| real == folder)) {
                return Err(Failure::usage(format_args!(
                    "{name} would lie among the models and be taken for one; put it in a folder of its own"
                )));
            }
            output_folders.push(folder);
        }
        Ok(Self { roots, shard, output_folders })
    }

    /// How many models there are in all, and in this shard. It refuses two that would have one name.
    pub(super) fn count(&self) -> Result<(usize, usize), Failure> {
        let folders: Vec<&PathBuf> = self.roots.iter().filter(|root| root.is_dir()).collect();
        let (mut files, mut all) = (HashMap::new(), 0_usize);
        for root in self.roots {
            let is_folder = root.is_dir();
            for model in self.below(root).inspect(|_| all += 1) {
                let others = folders.iter().filter(|&&folder| !std::ptr::eq(folder, root));
                let namesake =
                    others.map(|folder| folder.join(model.name())).find(|path| path.is_file());
                let earlier =
                    if is_folder { None } else { files.insert(model.name.clone(), root.clone()) };
                if let Some(other) = namesake.or(earlier) {
                    return Err(Failure::usage(format_args!(
                        "{} and {} would both be {{model}} {}; name a folder that holds both",
                        model.path().display(),
                        other.display(),
                        model.name().display()
                    )));
                }
            }
        }
        if all == 0 {
            return Err(Failure::new(
                "there are no STL, OBJ, PLY, OFF, glTF, GLB or 3MF files there",
            ));
        }
        Ok((all, all.saturating_sub(self.shard.index).div_ceil(self.shard.count)))
    }

    /// Those of this shard.
    pub(super) fn models(&self) -> impl Iterator<Item = Model> + Send {
        self.roots
            .iter()
            .flat_map(|root| self.below(root))
            .skip(self.shard.index)
            .step_by(self.shard.count)
    }

    /// A file that is named is a model whatever it is called. Links to folders are not followed.
    fn below(&self, root: &'l Path) -> impl Iterator<Item = Model> + Send {
        let entries = WalkDir::new(root).sort_by_file_name().into_iter();
        entries.filter_entry(|entry| self.is_searched(entry)).filter_map(move |entry| match entry {
            Ok(entry) => is_model(&entry).then(|| Model::below(root, entry.path(), None)),
            Err(error) => {
                let cause = error.io_error().map_or_else(|| error.to_string(), ToString::to_string);
                Some(Model::below(
                    root,
                    error.path().unwrap_or(root),
                    Some(format!("it cannot be read: {cause}")),
                ))
            }
        })
    }

    /// Hidden files are not, such as the `._part.stl` that macOS leaves beside each model.
    fn is_searched(&self, entry: &DirEntry) -> bool {
        let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
        let may_hold_outputs = entry.file_type().is_dir() && !self.output_folders.is_empty();
        let holds_outputs = may_hold_outputs
            && entry.path().canonicalize().is_ok_and(|it| self.output_folders.contains(&it));
        entry.depth() == 0 || !(is_hidden || holds_outputs)
    }
}

/// Reading a pipe might never end. A link that leads nowhere counts, so that it gets its error.
fn is_model(entry: &DirEntry) -> bool {
    let path = entry.path();
    let is_named_so = entry.depth() == 0 || Format::from_path(path).is_some();
    is_named_so
        && (entry.file_type().is_file()
            || path
                .metadata()
                .map_or(true, |it| it.is_file() || (entry.depth() == 0 && !it.is_dir())))
}
