#![doc = include_str!("../README.md")]
#![expect(clippy::print_stderr, reason = "a command reports to the person who runs it")]

mod bench;
mod fixtures;
mod pictures;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;

/// A chore's errors are only ever printed.
type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The workspace's chores.
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask")]
enum Chore {
    /// Print tables of time, memory and mistakes for each model and strategy
    Bench(bench::Arguments),
    /// Write the small fixtures as OBJ and MTL files
    Fixtures {
        /// Where to write them [default: fixtures/models]
        folder: Option<PathBuf>,
    },
    /// Make the READMEs' pictures
    Pictures {
        /// Where to write them [default: fixtures/pictures]
        folder: Option<PathBuf>,
    },
    /// Measure one row of the table, and print it as JSON
    #[command(hide = true)]
    Measure(bench::Trial),
    /// The same for a row of the clippers' table
    #[command(hide = true)]
    MeasureClipper { trial: String },
    /// And of the readers' table
    #[command(hide = true)]
    MeasureReader { trial: String },
}

fn main() -> ExitCode {
    let outcome = match Chore::parse() {
        Chore::Bench(arguments) => bench::run(&arguments),
        Chore::Fixtures { folder } => write_into(folder, "fixtures/models", fixtures::write),
        Chore::Pictures { folder } => write_into(folder, "fixtures/pictures", pictures::write),
        Chore::Measure(trial) => trial.run_here(),
        Chore::MeasureClipper { trial } => bench::clip::run_trial(&trial),
        Chore::MeasureReader { trial } => bench::load::run_trial(&trial),
    };
    if let Err(error) = outcome {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

/// Has `write` fill the chosen folder, or else its usual one in the workspace.
fn write_into(chosen: Option<PathBuf>, usual: &str, write: fn(&Path) -> Result) -> Result {
    let folder =
        chosen.unwrap_or_else(|| Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name(usual));
    std::fs::create_dir_all(&folder)
        .map_err(|cause| format!("cannot make {}: {cause}", folder.display()))?;
    write(&folder)
}
