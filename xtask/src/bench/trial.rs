//! One renderer on one model, in a process of its own.
//!
//! That way no row inherits another's memory, prepared meshes or spinning threads, and a peer that
//! crashes costs only its row.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, io};

use hither_benches::{Error, Measurement, drawing};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::entrant::Entrant;
use super::model::Model;
use super::size::Size;
use crate::Result;

#[derive(Debug, clap::Args)]
pub(crate) struct Trial {
    model: PathBuf,
    #[arg(value_parser = Entrant::named)]
    entrant: Entrant,
    size: Size,
}

impl Trial {
    pub(super) fn new(model: &Path, entrant: &Entrant, size: Size) -> Self {
        Self { model: model.to_owned(), entrant: entrant.clone(), size }
    }

    /// Starts a process that calls [`run_here`](Self::run_here), and reads its answer.
    pub(super) fn run_apart<Row: DeserializeOwned>(&self, limit: Duration) -> Result<Outcome<Row>> {
        let size = self.size.to_string();
        let arguments = [self.model.as_os_str(), self.entrant.name().as_ref(), size.as_ref()];
        let too_slow = || {
            Outcome::GaveUp(format!("it needs more than {} s; see --time-limit", limit.as_secs()))
        };
        Ok(apart("measure", arguments, limit)?.unwrap_or_else(too_slow))
    }

    pub(crate) fn run_here(&self) -> Result {
        let model = Model::open(&self.model)?;
        match &self.entrant {
            Entrant::Renderer(it) => {
                answer(Measurement::take(it, model.scene(), &model.cameras(self.size)))
            }
            Entrant::Drafter(it) => {
                answer(drawing::Measurement::take(it, model.scene(), &model.main_camera(self.size)))
            }
        }
    }
}

fn answer(measured: std::result::Result<impl Serialize, Error>) -> Result {
    let outcome = match measured {
        Ok(measured) => Outcome::Measured(measured),
        Err(Error::Stage(error @ hither::stage::Error::Stage { .. })) => {
            Outcome::GaveUp(error.to_string())
        }
        Err(error) => return Err(error.into()),
    };
    Ok(serde_json::to_writer(io::stdout(), &outcome)?)
}

/// A strategy that reaches its budget or the time limit is a finding, and not a failure.
#[derive(Debug, Serialize, Deserialize)]
pub(super) enum Outcome<Row> {
    Measured(Row),
    GaveUp(String),
}

/// Runs one of the hidden chores in a new process, and reads its answer. `None` if that takes longer
/// than `limit`.
pub(super) fn apart<Answer: DeserializeOwned>(
    chore: &str,
    arguments: impl IntoIterator<Item: AsRef<OsStr>>,
    limit: Duration,
) -> Result<Option<Answer>> {
    let mut command = Command::new(env::current_exe()?);
    command.args([chore, "--"]).args(arguments).stdout(Stdio::piped()).stderr(Stdio::piped());
    // An answer is far smaller than a pipe, so the process need not be read while it runs.
    let (start, mut child) = (Instant::now(), command.spawn()?);
    while child.try_wait()?.is_none() {
        if start.elapsed() > limit {
            child.kill()?;
            child.wait()?;
            return Ok(None);
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    let child = child.wait_with_output()?;
    if !child.status.success() {
        let complaint = String::from_utf8_lossy(&child.stderr);
        let complaint = complaint.trim().trim_start_matches("error: ");
        return Err(format!("{complaint} ({})", child.status).trim().into());
    }
    Ok(Some(serde_json::from_slice(&child.stdout)?))
}
