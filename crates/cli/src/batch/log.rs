//! What became of each model, as a line of JSON.

use std::collections::HashSet;
use std::fs::{File, OpenOptions};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::Path;

use hither::import::Format;
use serde::{Deserialize, Serialize};

use super::models::Model;
use crate::failure::Failure;

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Entry {
    pub(super) model: String,
    pub(super) status: Status,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) error: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) warnings: Vec<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) out_of_memory: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Status {
    Done,
    Skipped,
    Failed,
}

#[derive(Default)]
pub(super) struct Log<'l> {
    file: Option<(File, &'l Path)>,
    /// The models whose last line says that they exhausted memory.
    exhausting: HashSet<String>,
}

impl Entry {
    pub(super) fn new(model: &Model, status: Status) -> Self {
        let model = model.name().to_string_lossy().into_owned();
        Self { model, status, error: None, warnings: Vec::new(), out_of_memory: false }
    }

    pub(super) fn failed(model: &Model, error: String) -> Self {
        Self { error: Some(error), ..Self::new(model, Status::Failed) }
    }
}

impl<'l> Log<'l> {
    pub(super) fn open(path: Option<&'l Path>, is_resumed: bool) -> Result<Self, Failure> {
        let Some(path) = path else { return Ok(Self::default()) };
        if Format::from_path(path).is_some() {
            return Err(Failure::usage("--log: that is a model's name; end it in .jsonl"));
        }
        path.parent().map_or(Ok(()), crate::files::make_folder)?;
        let open = || -> io::Result<Self> {
            let file = OpenOptions::new().append(true).create(true).open(path)?;
            let mut exhausting = HashSet::new();
            // It may be a terminal or a pipe.
            if file.metadata()?.is_file() {
                end_last_line(&mut File::open(path)?, &file)?;
                if is_resumed {
                    exhausting = exhausting_models(File::open(path)?)?;
                }
            }
            Ok(Self { file: Some((file, path)), exhausting })
        };
        open().map_err(|cause| refusal(path, &cause))
    }

    pub(super) fn has_exhausted_memory(&self, model: &Model) -> bool {
        self.exhausting.contains(&*model.name().to_string_lossy())
    }

    /// In one write, so that the lines of threads and of shards do not mix.
    pub(super) fn append(&self, entry: &Entry) -> Result<(), Failure> {
        let Some((file, path)) = &self.file else { return Ok(()) };
        let line = serde_json::to_string(entry)? + "\n";
        (&*file).write_all(line.as_bytes()).map_err(|cause| refusal(path, &cause))
    }
}

/// A run that was killed may have left half of one.
fn end_last_line(earlier: &mut File, mut log: &File) -> io::Result<()> {
    let mut last = [b'\n'];
    if earlier.seek(SeekFrom::End(-1)).is_ok() {
        earlier.read_exact(&mut last)?;
    }
    if last == *b"\n" { Ok(()) } else { log.write_all(b"\n") }
}

fn exhausting_models(log: File) -> io::Result<HashSet<String>> {
    let mut models = HashSet::new();
    for line in BufReader::new(log).split(b'\n') {
        match serde_json::from_slice(&line?) {
            Ok(Entry { model, out_of_memory: true, .. }) => _ = models.insert(model),
            Ok(Entry { model, .. }) => _ = models.remove(&model),
            Err(_) => {}
        }
    }
    Ok(models)
}

fn refusal(path: &Path, cause: &io::Error) -> Failure {
    Failure::new(format_args!("--log: cannot write {}: {cause}", path.display()))
}
