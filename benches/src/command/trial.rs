//! One row of a table, measured in a process of its own.
//!
//! That way no row inherits another's memory, prepared meshes or spinning threads, and a peer that
//! crashes costs only its row. The new process is the same program with the same arguments, so it comes to the
//! same call with the same strategies, whoever's program it is. A variable in its environment names the row.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs};

use hither::Strategies;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::Result;
use super::entrant::Entrant;
use super::model::Model;
use super::size::Size;
#[cfg(feature = "peers")]
use crate::clipping::{Figure, PolygonClipper};
#[cfg(feature = "peers")]
use crate::loading::{self, Encoding};
use crate::{Error, Measurement, drawing};

/// It holds a folder, in which the trial is described and its answer is left.
const VARIABLE: &str = "HITHER_BENCH_TRIAL";

#[derive(Debug, Serialize, Deserialize)]
pub(super) enum Trial {
    Entrant {
        model: OsString,
        name: String,
        size: Size,
    },
    #[cfg(feature = "peers")]
    Clipper {
        clipper: PolygonClipper,
        figure: Figure,
        edges: usize,
    },
    #[cfg(feature = "peers")]
    Reader {
        encoding: Encoding,
        index: usize,
        path: OsString,
    },
}

/// A strategy that reaches its budget or the time limit is a finding, and not a failure.
#[derive(Debug, Serialize, Deserialize)]
pub(super) enum Outcome<Row> {
    Measured(Row),
    GaveUp(String),
}

impl Trial {
    /// Runs it in a new process, and reads the answer. `None` if that takes longer than `limit`.
    pub(super) fn run_apart<Answer: DeserializeOwned>(
        &self,
        limit: Duration,
    ) -> Result<Option<Answer>> {
        let folder = tempfile::tempdir()?;
        let file = |name: &str| folder.path().join(name);
        fs::write(file("trial"), serde_json::to_vec(self)?)?;
        let mut command = Command::new(env::current_exe()?);
        command.args(env::args_os().skip(1)).env(VARIABLE, folder.path());
        command.stdout(Stdio::null()).stderr(fs::File::create(file("complaint"))?);

        let start = Instant::now();
        let mut child = command.spawn()?;
        let status = loop {
            if let Some(status) = child.try_wait()? {
                break status;
            }
            if start.elapsed() > limit {
                child.kill()?;
                child.wait()?;
                return Ok(None);
            }
            std::thread::sleep(Duration::from_millis(20));
        };
        if !status.success() {
            let complaint = fs::read(file("complaint"))?;
            let complaint = String::from_utf8_lossy(&complaint);
            let complaint = complaint.trim().trim_start_matches("error: ");
            return Err(format!("{complaint} ({status})").trim().into());
        }
        Ok(Some(serde_json::from_slice(&fs::read(file("answer"))?)?))
    }

    /// The folder of the trial that this process was started for, if any.
    pub(super) fn pending() -> Option<PathBuf> {
        env::var_os(VARIABLE).map(PathBuf::from)
    }

    pub(super) fn run_here(folder: &Path, strategies: &Strategies) -> Result {
        let answer = match serde_json::from_slice(&fs::read(folder.join("trial"))?)? {
            Self::Entrant { model, name, size } => {
                let model = Model::open(model.as_ref())?;
                match Entrant::named(strategies, &name)? {
                    Entrant::Renderer(it) => {
                        outcome(Measurement::take(&it, model.scene(), &model.cameras(size)))?
                    }
                    Entrant::Drafter(it) => outcome(drawing::Measurement::take(
                        &it,
                        model.scene(),
                        &model.main_camera(size),
                    ))?,
                }
            }
            #[cfg(feature = "peers")]
            Self::Clipper { clipper, figure, edges } => {
                serde_json::to_vec(&clipper.measure(&figure.case(edges)))?
            }
            #[cfg(feature = "peers")]
            Self::Reader { encoding, index, path } => {
                let (_, read) = *encoding.readers().get(index).ok_or("there is no such reader")?;
                serde_json::to_vec(&loading::Measurement::of(read, path.as_ref())?)?
            }
        };
        Ok(fs::write(folder.join("answer"), answer)?)
    }
}

fn outcome(measured: std::result::Result<impl Serialize, Error>) -> Result<Vec<u8>> {
    let outcome = match measured {
        Ok(measured) => Outcome::Measured(measured),
        Err(Error::Stage(error @ hither::stage::Error::Stage { .. })) => {
            Outcome::GaveUp(error.to_string())
        }
        Err(error) => return Err(error.into()),
    };
    Ok(serde_json::to_vec(&outcome)?)
}
