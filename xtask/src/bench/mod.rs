//! `cargo xtask bench`: every chosen strategy and peer on every chosen model, in one table for
//! pixels and one for lines.

pub(crate) mod clip;
mod entrant;
pub(crate) mod load;
mod markdown;
mod model;
mod occlusion;
mod shading;
mod size;
mod table;
mod trial;

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use hither_benches::{Measurement, drawing};

use self::entrant::Entrant;
use self::model::Model;
use self::size::Size;
use self::table::{Figures, Table};
use self::trial::Outcome;
pub(crate) use self::trial::Trial;
use crate::Result;

#[derive(Debug, clap::Args)]
pub(crate) struct Arguments {
    /// Model files, or names of fixtures; `clip`, `load` or `occlusion` alone measures the clippers, the readers or occlusion culling instead [default: the large fixtures]
    #[arg(value_name = "MODEL")]
    models: Vec<PathBuf>,
    /// Strategies or peers to measure [default: every strategy]
    #[arg(long = "strategy", value_name = "NAME", value_delimiter = ',', value_parser = Entrant::named)]
    entrants: Vec<Entrant>,
    /// The size of the images
    #[arg(long, value_name = "WxH", default_value = "1920x1080")]
    size: Size,
    /// Also measure llvmpipe, Embree and Blender Line Art, if they are installed
    #[arg(long)]
    peers: bool,
    /// Measure pictures beside their depths and ids instead
    #[arg(long, conflicts_with_all = ["entrants", "peers"])]
    shading: bool,
    /// The most time for one row
    #[arg(long, value_name = "SECONDS", default_value_t = 30)]
    time_limit: u64,
}

pub(crate) fn run(arguments: &Arguments) -> Result {
    if arguments.models == [PathBuf::from("clip")] {
        return clip::run();
    }
    if arguments.models == [PathBuf::from("occlusion")] {
        return occlusion::run((arguments.size.0, arguments.size.1));
    }
    if arguments.models == [PathBuf::from("load")] {
        return load::run();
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

    eprintln!("size: {}; threads: {}", arguments.size, rayon::current_num_threads());
    let (drafters, renderers): (Vec<_>, Vec<_>) =
        arguments.entrants().into_iter().partition(Entrant::draws_lines);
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
        if self.models.is_empty() {
            return hither_fixtures::large().map(|recipe| recipe.name().into()).to_vec();
        }
        self.models.clone()
    }

    /// The peers are those that do the same job as one of the chosen.
    fn entrants(&self) -> Vec<Entrant> {
        let chosen =
            if self.entrants.is_empty() { Entrant::strategies() } else { self.entrants.clone() };
        let is_wanted = |peer: &Entrant| {
            self.peers
                && chosen.iter().any(|it| it.draws_lines() == peer.draws_lines())
                && chosen.iter().all(|it| it.name() != peer.name())
        };
        let peers: Vec<_> = Entrant::peers().filter(is_wanted).filter(is_working).collect();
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
                match Trial::new(source, entrant, self.size).run_apart(limit) {
                    Ok(Outcome::Measured(measurement)) => measured = Some(measurement),
                    Ok(Outcome::GaveUp(reason)) => eprintln!("{name} gave up on {model}: {reason}"),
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

/// Reports the peer's version, or else how to get it.
fn is_working(peer: &Entrant) -> bool {
    let version = peer.version();
    match &version {
        Ok(version) => eprintln!("{} is {version}", peer.name()),
        Err(error) => eprintln!("{} is left out: {error}", peer.name()),
    }
    version.is_ok()
}
