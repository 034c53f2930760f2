//! Why a model could not be loaded.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use crate::Limit;

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// A model could not be loaded. The message names the file, the place in it, the cause and the
/// way out.
#[derive(Debug)]
pub struct Error(Box<Details>);

// Boxed, because the readers return a `Result` for every number.
#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    path: Option<PathBuf>,
    location: Option<Location>,
    limit: Option<Limit>,
    cause: String,
    remedy: &'static str,
}

/// The sorts of [`Error`] that call for different responses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The system could not open or read a file.
    Io,
    /// The file is in none of the [formats](crate::Format).
    UnknownFormat,
    /// The file holds less than it promises.
    Truncated,
    /// The file breaks the rules of its format.
    Malformed,
    /// The file needs a part of its format that is not read.
    Unsupported,
    /// The file is empty, or has only points or lines.
    NoTriangles,
    /// The model exceeds one of the [`Limits`](crate::Limits).
    TooLarge,
    /// The model refers to a file outside its folder, which
    /// [can be allowed](crate::Importer::with_outside_references).
    OutsideFolder,
}

impl ErrorKind {
    fn usual_remedy(self) -> &'static str {
        match self {
            Self::Io => "check the path and its permissions",
            Self::UnknownFormat => "convert it to STL, OBJ, PLY, OFF, glTF or 3MF",
            Self::Truncated => "it may have been cut off, so copy or export it again",
            Self::Malformed => "correct the file or export it again",
            Self::Unsupported => "export the model without it",
            Self::NoTriangles => "export the model as a mesh with faces",
            Self::TooLarge => "simplify the model, or raise the limit if you trust the file",
            Self::OutsideFolder => {
                "move it beside the model, or allow outside references if you trust the model"
            }
        }
    }
}

/// A place in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Location {
    /// A line of text, counted from 1.
    Line(u64),
    /// A byte, counted from 0.
    Offset(u64),
    /// A named piece, such as `accessor 3` in glTF or a file within a 3MF package.
    Part(String),
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(line) => write!(f, "line {line}"),
            Self::Offset(offset) => write!(f, "byte {offset}"),
            Self::Part(part) => f.write_str(&printable(part)),
        }
    }
}

impl Error {
    /// What sort of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The file at fault, unless the model was given as bytes.
    pub fn path(&self) -> Option<&Path> {
        self.0.path.as_deref()
    }

    /// The place in the file, if one place is at fault.
    pub fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
    }

    /// The limit that the model exceeds, if that is the fault.
    pub fn limit(&self) -> Option<Limit> {
        self.0.limit
    }

    pub(crate) fn past(mut self, limit: Limit) -> Self {
        self.0.limit = Some(limit);
        self
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, cause: impl Into<String>) -> Self {
        let (cause, remedy) = (cause.into(), kind.usual_remedy());
        Self(Box::new(Details { kind, path: None, location: None, limit: None, cause, remedy }))
    }

    pub(crate) fn malformed(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Malformed, cause)
    }

    pub(crate) fn truncated(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Truncated, cause)
    }

    pub(crate) fn unsupported(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unsupported, cause)
    }

    pub(crate) fn left_out(feature: &str) -> Self {
        Self::unsupported(format!("this needs the feature `{feature}`, which the build leaves out"))
            .with_remedy("turn it on in Cargo.toml")
    }

    pub(crate) fn only(what: &str) -> Self {
        Self::new(ErrorKind::NoTriangles, format!("the file has only {what}, and no faces"))
    }

    pub(crate) fn with_remedy(mut self, remedy: &'static str) -> Self {
        self.0.remedy = remedy;
        self
    }

    /// Sets the location, unless a closer look has already done so.
    pub(crate) fn at(mut self, location: Location) -> Self {
        self.0.location.get_or_insert(location);
        self
    }

    /// Says which of a file's entries it is about.
    pub(crate) fn within(mut self, entry: &str) -> Self {
        self.0.cause = format!("{entry}: {}", self.0.cause);
        self
    }

    pub(crate) fn in_file(mut self, path: &Path) -> Self {
        self.0.path.get_or_insert_with(|| path.to_owned());
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.path(), self.location()) {
            (Some(path), Some(location)) => write!(f, "{}, {location}: ", path.display())?,
            (Some(path), None) => write!(f, "{}: ", path.display())?,
            (None, Some(location)) => write!(f, "{location}: ")?,
            (None, None) => {}
        }
        write!(f, "{}; {}", printable(&self.0.cause), self.0.remedy)
    }
}

/// A message can hold pieces of the file, which must not break its line or steer a terminal.
fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound => Self::new(ErrorKind::Io, "there is no such file")
                .with_remedy("check its name and folder"),
            _ => Self::new(ErrorKind::Io, format!("the file cannot be read: {error}")),
        }
    }
}

impl From<hither_geometry::Error> for Error {
    fn from(error: hither_geometry::Error) -> Self {
        Self::malformed(error.to_string())
    }
}
