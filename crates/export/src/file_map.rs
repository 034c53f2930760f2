//! Tells when two paths lead to one file, also to one that does not exist yet.
//!
//! A file that exists is known by its inode, which sees through every kind of link. Any file is also known
//! by its folder and its name, once symbolic links are followed as [`save`](crate::save()) follows them.
//! Names that differ only in case share a bucket, and only then is the folder asked whether they are one.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fs, path};

use crate::save::{folder_of, follow_links};
use crate::unfinished::Unfinished;

/// Files with a value for each, such as what it is for, to keep outputs off inputs and off each other.
///
/// It sees through `..`, symbolic and hard links, linked folders, and letter case where the file system
/// ignores that. Each path costs a few system calls, however many there are.
#[derive(Debug)]
pub struct FileMap<T> {
    values: Vec<T>,
    existing: HashMap<Identity, usize>,
    /// By the folder and the name without its case: the names as they are spelt.
    named: HashMap<(Identity, String), Vec<(OsString, usize)>>,
    ignores_case: HashMap<Identity, bool>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Identity {
    #[cfg(unix)]
    Inode {
        device: u64,
        number: u64,
    },
    Path(PathBuf),
}

impl<T> Default for FileMap<T> {
    fn default() -> Self {
        Self {
            values: Vec::new(),
            existing: HashMap::new(),
            named: HashMap::new(),
            ignores_case: HashMap::new(),
        }
    }
}

impl<T> FileMap<T> {
    /// Adds a file, and gives the value of an earlier path that leads to the same one, if there is any.
    ///
    /// For two names that differ only in case, it tries the folder with an empty temporary file.
    pub fn insert(&mut self, path: impl AsRef<Path>, value: T) -> Option<&T> {
        self.insert_with(path.as_ref(), value, ignores_case)
    }

    fn insert_with(
        &mut self,
        path: &Path,
        value: T,
        ignores_case: impl Fn(&Path) -> bool,
    ) -> Option<&T> {
        let own = self.values.len();
        self.values.push(value);
        let by_inode = Identity::of(path).map(|file| *self.existing.entry(file).or_insert(own));
        let by_name = follow_links(path).and_then(|it| self.enter_name(&it, own, ignores_case));
        let first = by_inode.into_iter().chain(by_name).min()?;
        (first != own).then(|| &self.values[first])
    }

    /// Returns the index of an earlier value under that name.
    fn enter_name(
        &mut self,
        path: &Path,
        own: usize,
        ignores_case: impl Fn(&Path) -> bool,
    ) -> Option<usize> {
        let (folder, name) = (folder_of(path), path.file_name()?);
        let spelt = || path::absolute(folder).ok().map(Identity::Path);
        let identity = Identity::of(folder).or_else(spelt)?;
        // By way of capitals, so that letters with two small forms meet.
        let caseless = name.to_string_lossy().to_uppercase().to_lowercase();
        let spellings = self.named.entry((identity.clone(), caseless)).or_default();
        let earlier = spellings.iter().find(|(known, _)| {
            let is_caseless = self.ignores_case.entry(identity.clone());
            known == name || *is_caseless.or_insert_with(|| ignores_case(folder))
        });
        let earlier = earlier.map(|&(_, index)| index);
        if earlier.is_none() {
            spellings.push((name.to_owned(), own));
        }
        earlier
    }
}

impl Identity {
    /// `None` if there is no such file or folder.
    fn of(path: &Path) -> Option<Self> {
        #[cfg(unix)]
        {
            use std::os::unix::fs::MetadataExt;
            let metadata = fs::metadata(path).ok()?;
            // Some file systems number nothing.
            if metadata.ino() != 0 {
                return Some(Self::Inode { device: metadata.dev(), number: metadata.ino() });
            }
        }
        fs::canonicalize(path).ok().map(Self::Path)
    }
}

/// If the folder takes no file, no output can land there, and the answer does not matter.
fn ignores_case(folder: &Path) -> bool {
    Unfinished::in_folder(folder).is_ok_and(|probe| {
        let name = probe.path().file_name().unwrap_or_default();
        folder.join(name.to_ascii_uppercase()).exists()
    })
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    #[test]
    fn case_counts_as_the_folder_says_and_it_is_asked_once() {
        let folder = tempfile::tempdir().unwrap();
        for is_caseless in [false, true] {
            let (mut files, questions) = (FileMap::default(), Cell::new(0));
            let mut insert = |name: &'static str| {
                let ask = |_: &Path| {
                    questions.set(questions.get() + 1);
                    is_caseless
                };
                files.insert_with(&folder.path().join(name), name, ask).copied()
            };
            assert_eq!([insert("a.npy"), insert("Öl.npy")], [None; 2]);
            assert_eq!((insert("a.npy"), questions.get()), (Some("a.npy"), 0));
            assert_eq!(insert("A.NPY"), is_caseless.then_some("a.npy"));
            assert_eq!(insert("öl.npy"), is_caseless.then_some("Öl.npy"));
            assert_eq!(questions.get(), 1);
        }
    }

    #[test]
    fn the_probe_agrees_with_the_file_system_and_leaves_nothing() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("a"), "").unwrap();
        assert_eq!(ignores_case(folder.path()), folder.path().join("A").exists());
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
