//! The command behind `cargo xtask bench`: every chosen strategy and peer on every chosen model, in one table
//! for pixels and one for lines.

#![expect(clippy::print_stderr, reason = "a command reports to the person who runs it")]

#[cfg(feature = "peers")]
mod clip;
mod duel;
mod entrant;
#[cfg(feature = "peers")]
mod load;
mod markdown;
mod model;
mod moving;
mod occlusion;
mod shading;
mod size;
mod table;
mod trial;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use clap::Parser;
use hither::Strategies;

use self::entrant::Entrant;
use self::model::Model;
use self::size::Size;
use self::table::{Figures, Table};
use self::trial::{Outcome, Trial};
use crate::{Measurement, drawing};

/// A command's errors are only ever printed.
type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The status with which clap refuses arguments.
const BAD_USAGE: u8 = 2;

/// Print tables of time, memory and mistakes for each model and strategy
#[derive(Debug, Parser)]
#[command(name = "bench", no_binary_name = true)]
struct Arguments {
    /// Model files, or names of fixtures; `clip`, `load`, `occlusion` or `moving` alone measures the clippers, the readers, occlusion culling or scenes that change instead; `rays` or `small` before the models measures batches of rays or small views [default: the large fixtures]
    #[arg(value_name = "MODEL")]
    models: Vec<PathBuf>,
    /// Strategies or peers to measure [default: every strategy]
    #[arg(long = "strategy", value_name = "NAME", value_delimiter = ',')]
    names: Vec<String>,
    /// The size of the images
    #[arg(long, value_name = "WxH", default_value = "1920x1080")]
    size: Size,
    /// Also measure llvmpipe, Embree and Blender Line Art, if they are installed
    #[arg(long)]
    peers: bool,
    /// Measure pictures beside their depths and ids instead
    #[arg(long, conflicts_with_all = ["names", "peers"])]
    shading: bool,
    /// The most time for one row
    #[arg(long, value_name = "SECONDS", default_value_t = 30)]
    time_limit: u64,
    /// `cargo bench` passes it
    #[arg(long = "bench", hide = true)]
    _is_from_cargo: bool,
}

/// Does what `cargo xtask bench` does, on the process's arguments and with this table of strategies.
///
/// It prints its tables and its complaints. Each row is measured by a new run of the same program, in which
/// this call measures only that row. So let it be the last thing that your `main` does.
pub fn main(strategies: &Strategies) -> ExitCode {
    run(strategies, std::env::args_os().skip(1))
}

/// As [`main`], with these arguments.
pub fn run(
    strategies: &Strategies,
    arguments: impl IntoIterator<Item: Into<OsString>>,
) -> ExitCode {
    if let Some(folder) = Trial::pending() {
        return reported(Trial::run_here(&folder, strategies), ExitCode::FAILURE);
    }
    let arguments =
        match Arguments::try_parse_from(arguments.into_iter().map(Into::<OsString>::into)) {
            Ok(arguments) => arguments,
            Err(refusal) => {
                _ = refusal.print();
                return ExitCode::from(refusal.exit_code() as u8);
            }
        };
    match arguments.chosen(strategies) {
        Ok(chosen) => reported(measure(&arguments, strategies, chosen), ExitCode::FAILURE),
        Err(refusal) => reported(Err(refusal), ExitCode::from(BAD_USAGE)),
    }
}

fn reported(outcome: Result, failure: ExitCode) -> ExitCode {
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    eprintln!("error: {error}");
    failure
}

fn measure(arguments: &Arguments, strategies: &Strategies, chosen: Vec<Entrant>) -> Result {
    let Size(width, height) = arguments.size;
    if let [only] = arguments.models.as_slice() {
        match only.to_str() {
            #[cfg(feature = "peers")]
            Some("clip") => return clip::run(),
            #[cfg(feature = "peers")]
            Some("load") => return load::run(),
            Some("moving") => return moving::run(strategies, (width, height)),
            Some("occlusion") => return occlusion::run((width, height)),
            _ => {}
        }
    }
    if let Some((first, rest)) = arguments.models.split_first() {
        match first.to_str() {
            Some("rays") => return duel::rays(&or_large_fixtures(rest), arguments.peers),
            Some("small") => return duel::small(&or_large_fixtures(rest), arguments.peers),
            _ => {}
        }
    }
    if arguments.shading {
        return shading::run(&arguments.models(), arguments.size);
    }
    // A mistyped model should not wait for the others to be measured.
    let models = arguments
        .models()
        .into_iter()
        .map(|source| Model::open(&source).map(|model| (source, model.scene().triangle_count())));
    let models = models.collect::<Result<Vec<_>>>()?;

    eprintln!("size: {}; threads: {}", arguments.size, hither::kit::threads::count());
    let (drafters, renderers): (Vec<_>, Vec<_>) =
        arguments.with_peers(chosen).into_iter().partition(Entrant::draws_lines);
    let mut failures = arguments.tabulate::<Measurement>(&models, &renderers)?;
    if !renderers.is_empty() && !drafters.is_empty() {
        writeln!(io::stdout())?;
    }
    failures += arguments.tabulate::<drawing::Measurement>(&models, &drafters)?;
    if failures > 0 {
        return Err(format!("{failures} of the measurements failed").into());
    }
    Ok(())
}

impl Arguments {
    fn models(&self) -> Vec<PathBuf> {
        or_large_fixtures(&self.models)
    }

    fn chosen(&self, strategies: &Strategies) -> Result<Vec<Entrant>> {
        if self.peers && Entrant::peers().is_empty() {
            return Err("--peers needs the feature `peers` of hither-benches".into());
        }
        if self.names.is_empty() {
            return Ok(Entrant::strategies(strategies));
        }
        self.names.iter().map(|name| Ok(Entrant::named(strategies, name)?)).collect()
    }

    /// The peers are those that do the same job as one of the chosen.
    fn with_peers(&self, chosen: Vec<Entrant>) -> Vec<Entrant> {
        let is_wanted = |peer: &Entrant| {
            self.peers
                && chosen.iter().any(|it| it.draws_lines() == peer.draws_lines())
                && chosen.iter().all(|it| it.name() != peer.name())
        };
        let peers: Vec<_> =
            Entrant::peers().into_iter().filter(is_wanted).filter(is_working).collect();
        [chosen, peers].concat()
    }

    /// Prints a table, and returns how many of its measurements failed.
    fn tabulate<Row: Figures>(
        &self,
        models: &[(PathBuf, usize)],
        entrants: &[Entrant],
    ) -> Result<usize> {
        if entrants.is_empty() {
            return Ok(0);
        }
        let names = models.iter().map(|(source, _)| model::name_of(source));
        let mut table =
            Table::<_, Row>::start(io::stdout(), names, entrants.iter().map(Entrant::name))?;
        let (limit, mut failures) = (Duration::from_secs(self.time_limit), 0);
        for (source, triangles) in models {
            let mut rows = Vec::new();
            for entrant in entrants {
                let (name, model) = (entrant.name(), source.display());
                let mut measured = None;
                let trial =
                    Trial::Entrant { model: source.into(), name: name.to_owned(), size: self.size };
                match trial.run_apart(limit) {
                    Ok(Some(Outcome::Measured(measurement))) => measured = Some(measurement),
                    Ok(Some(Outcome::GaveUp(reason))) => {
                        eprintln!("{name} gave up on {model}: {reason}");
                    }
                    Ok(None) => eprintln!(
                        "{name} gave up on {model}: it needs more than {} s; see --time-limit",
                        self.time_limit
                    ),
                    Err(error) => {
                        eprintln!("{name} on {model}: {error}");
                        failures += 1;
                    }
                }
                rows.push((name, measured));
            }
            table.add_model(&model::name_of(source), *triangles, &rows)?;
        }
        Ok(failures)
    }
}

fn or_large_fixtures(models: &[PathBuf]) -> Vec<PathBuf> {
    if models.is_empty() {
        return hither_fixtures::large().map(|recipe| recipe.name().into()).to_vec();
    }
    models.to_vec()
}

/// Reports the peer's version, or else how to get it.
fn is_working(peer: &Entrant) -> bool {
    let version = peer.version();
    match &version {
        Ok(version) => eprintln!("{} is {version}", peer.name()),
        Err(error) => eprintln!("{} is left out: {error}", peer.name()),
    }
    version.is_ok()
}
