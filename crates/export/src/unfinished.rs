//! The list of the temporary files that exist, for a program that has to stop at once.
//!
//! One reason to stop is that memory has run out, so nothing allocates while the list is locked: the
//! thread that fails never holds the lock, and needs no memory to remove the files. Hence the linked list,
//! whose node is made beforehand, and the names that are ready for the system.

#![expect(clippy::linkedlist, reason = "it grows without allocating under the lock")]

use std::collections::LinkedList;
use std::fs::File;
use std::io;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

const PREFIX: &str = ".hither-";

static NAMES: Mutex<LinkedList<system::Name>> = Mutex::new(LinkedList::new());

/// While it lives, no thread can start or end a [`save`](crate::save()).
#[derive(Debug)]
#[must_use = "once it is dropped, other threads may start new files"]
pub struct Discarded {
    _names: MutexGuard<'static, LinkedList<system::Name>>,
}

/// Removes the temporary file of every [`save`](crate::save()) that is under way, on any thread. Earlier
/// files stay as they were. It is for a program that is about to end without unwinding, which should keep
/// the result until it has.
///
/// On Unix it allocates nothing, so an allocator may call it. It takes a lock, so the handler of an
/// interrupt may not: wait for the signal on a thread.
pub fn discard_unfinished() -> Discarded {
    let names = lock();
    names.iter().for_each(system::remove);
    Discarded { _names: names }
}

/// A temporary file that is on the list, and is removed when it is dropped.
#[derive(Debug)]
pub(crate) struct Unfinished {
    file: NamedTempFile<File>,
    /// It comes second, so that the file is gone before its name leaves the list.
    entry: Entry,
}

#[derive(Debug)]
struct Entry(system::Name);

impl Unfinished {
    /// A new, empty file with the usual permissions.
    pub(crate) fn in_folder(folder: &Path) -> io::Result<Self> {
        let mut entry = None;
        let file = tempfile::Builder::new().prefix(PREFIX).make_in(folder, |path| {
            let name = system::name(path)?;
            let mut node = LinkedList::from([name.clone()]);
            let mut names = lock();
            let file = system::create(&name)?;
            names.append(&mut node);
            entry = Some(Entry(name));
            Ok(file)
        })?;
        Ok(Self { file, entry: entry.ok_or(io::ErrorKind::NotFound)? })
    }

    pub(crate) fn file(&self) -> &File {
        self.file.as_file()
    }

    pub(crate) fn path(&self) -> &Path {
        self.file.path()
    }

    /// Gives it its final name, in place of any file that has it.
    pub(crate) fn rename(self, target: &Path) -> io::Result<()> {
        let renamed = self.file.into_temp_path().persist(target).map_err(io::Error::from);
        drop(self.entry);
        renamed
    }
}

impl Drop for Entry {
    fn drop(&mut self) {
        lock().extract_if(|name| *name == self.0).for_each(drop);
    }
}

fn lock() -> MutexGuard<'static, LinkedList<system::Name>> {
    NAMES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The standard library would copy a long path to the heap.
#[cfg(unix)]
mod system {
    use std::ffi::CString;
    use std::os::unix::ffi::OsStrExt;

    use rustix::fs::{Mode, OFlags};

    use super::{File, Path, io};

    pub(super) type Name = CString;

    pub(super) fn name(path: &Path) -> io::Result<Name> {
        Ok(CString::new(path.as_os_str().as_bytes())?)
    }

    pub(super) fn create(name: &Name) -> io::Result<File> {
        let flags = OFlags::WRONLY | OFlags::CREATE | OFlags::EXCL | OFlags::CLOEXEC;
        Ok(rustix::fs::open(name.as_c_str(), flags, Mode::from_raw_mode(0o666))?.into())
    }

    pub(super) fn remove(name: &Name) {
        // It may just have got its final name.
        _ = rustix::fs::unlink(name.as_c_str());
    }
}

#[cfg(not(unix))]
mod system {
    use super::{File, Path, io};

    pub(super) type Name = std::path::PathBuf;

    pub(super) fn name(path: &Path) -> io::Result<Name> {
        std::path::absolute(path)
    }

    pub(super) fn create(name: &Name) -> io::Result<File> {
        File::create_new(name)
    }

    pub(super) fn remove(name: &Name) {
        _ = std::fs::remove_file(name);
    }
}
