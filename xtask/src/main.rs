#![doc = include_str!("../README.md")]
#![expect(clippy::print_stderr, reason = "a command reports to the person who runs it")]

mod fixtures;
mod pictures;
mod platforms;
mod semver;
mod tools;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use hither::Strategies;

/// A chore's errors are only ever printed.
type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The workspace's chores.
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask")]
enum Chore {
    /// Print tables of time, memory and mistakes for each model and strategy
    #[command(disable_help_flag = true)]
    Bench {
        #[arg(allow_hyphen_values = true, trailing_var_arg = true)]
        arguments: Vec<OsString>,
    },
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
    /// Compare the bytes of the fixtures' renders and drawings with those on other platforms
    Platforms(platforms::Arguments),
    /// Check that the libraries' interfaces have only grown since the release
    Semver(semver::Arguments),
}

fn main() -> ExitCode {
    let outcome = match Chore::parse() {
        Chore::Bench { arguments } => {
            return hither_benches::run(&Strategies::built_in(), arguments);
        }
        Chore::Fixtures { folder } => write_into(folder, "fixtures/models", fixtures::write),
        Chore::Pictures { folder } => write_into(folder, "fixtures/pictures", pictures::write),
        Chore::Platforms(arguments) => platforms::run(&arguments),
        Chore::Semver(arguments) => semver::run(&arguments),
    };
    if let Err(error) = outcome {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

/// Lets `write` fill the chosen folder, or else its usual one in the workspace.
fn write_into(chosen: Option<PathBuf>, usual: &str, write: fn(&Path) -> Result) -> Result {
    let folder = chosen.unwrap_or_else(|| tools::in_workspace(usual));
    std::fs::create_dir_all(&folder)
        .map_err(|cause| format!("cannot make {}: {cause}", folder.display()))?;
    write(&folder)
}
