//! Files that appear whole or not at all.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::Error;
use crate::unfinished::Unfinished;

/// Makes the file at `path` hold what `write` writes.
///
/// The bytes go to a temporary file in the same folder, which takes the name only once it is
/// complete. After a failure nothing is left behind, and an earlier file is as it was. It does not
/// wait for the disk, so it is no guard against a power cut. A program that must stop meanwhile calls
/// [`discard_unfinished`](crate::discard_unfinished).
///
/// A new file gets the usual permissions, and one that replaces another gets that one's. A symbolic
/// link stays, and the file that it names is written. A device or a pipe, such as `/dev/stdout`, is
/// written directly.
///
/// # Errors
///
/// [`Error::File`] for every failure of input or output, also inside `write`. Any other error from
/// `write` is about the data, and is handed on as it is.
pub fn save(
    path: impl AsRef<Path>,
    write: impl FnOnce(&mut dyn Write) -> Result<(), Error>,
) -> Result<(), Error> {
    let path = path.as_ref();
    let attempt = || {
        let mut output = Output::open(path)?;
        write(&mut output)?;
        Ok(output.finish()?)
    };
    attempt().map_err(|error: Error| error.in_file(path))
}

/// A file on its way to being saved. If it is dropped before it is finished, nothing has changed.
#[derive(Debug)]
pub(crate) struct Output(BufWriter<Sink>);

#[derive(Debug)]
enum Sink {
    /// A temporary file, and the name that it is to take.
    Replacing(Unfinished, PathBuf),
    Direct(File),
}

impl Output {
    pub(crate) fn open(path: &Path) -> io::Result<Self> {
        Sink::open(path).map(|sink| Self(BufWriter::new(sink)))
    }

    pub(crate) fn finish(self) -> io::Result<()> {
        match self.0.into_inner().map_err(io::IntoInnerError::into_error)? {
            Sink::Replacing(temporary, target) => temporary.rename(&target),
            Sink::Direct(_) => Ok(()),
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl Sink {
    fn open(path: &Path) -> io::Result<Self> {
        // Opening what is there already refuses a folder or a protected file, as a plain write would.
        // Appending spares what has gone to a redirected standard output so far.
        let earlier = match OpenOptions::new().append(true).open(path) {
            Ok(file) => file,
            Err(cause) if cause.kind() == ErrorKind::NotFound => {
                return Self::replacing(follow_links(path).ok_or(cause)?, None);
            }
            Err(cause) => return Err(cause),
        };
        // Some devices have no metadata.
        match (earlier.metadata(), follow_links(path)) {
            (Ok(metadata), Some(target)) if metadata.is_file() => {
                Self::replacing(target, Some(&metadata))
            }
            _ => Ok(Self::Direct(earlier)),
        }
    }

    fn replacing(target: PathBuf, earlier: Option<&Metadata>) -> io::Result<Self> {
        let temporary = Unfinished::in_folder(folder_of(&target))?;
        if let Some(earlier) = earlier {
            // A file system that has no permissions may refuse, which is no reason to lose the output.
            _ = temporary.file().set_permissions(earlier.permissions());
        }
        Ok(Self::Replacing(temporary, target))
    }

    fn file(&self) -> &File {
        match self {
            Self::Replacing(temporary, _) => temporary.file(),
            Self::Direct(file) => file,
        }
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file().flush()
    }
}

/// The name at the end of a chain of symbolic links, which need not exist. `None` if there is no
/// name to replace: the chain does not end, or it leads to a file that a process holds open.
pub(crate) fn follow_links(path: &Path) -> Option<PathBuf> {
    /// More than any system follows.
    const MOST_LINKS: usize = 64;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let folder = folder_of(&path);
        if lists_open_files(folder) {
            return None;
        }
        match fs::read_link(&path) {
            Ok(next) => path = folder.join(next),
            Err(_) => return Some(path),
        }
    }
    None
}

/// `/dev/stdout` leads through such a folder. If the shell has redirected it to a file, replacing
/// that file would cut it off from the stream.
fn lists_open_files(folder: &Path) -> bool {
    folder.canonicalize().is_ok_and(|real| {
        real == Path::new("/dev/fd") || (real.starts_with("/proc") && real.ends_with("fd"))
    })
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
