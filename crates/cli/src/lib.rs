#![doc = include_str!("../README.md")]

#[cfg(target_os = "linux")]
mod address_space;
mod batch;
mod compare;
mod draw;
mod engine;
mod failure;
mod files;
mod heap;
mod info;
#[cfg(unix)]
mod interrupts;
mod job;
mod main_output;
mod messages;
mod model;
mod out_of_memory;
mod output_name;
mod reading;
mod render;
mod run;
mod saved_cameras;
mod stats;
mod strategies;
mod values;
mod views;
mod wildcard;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;
use hither::Strategies;
use tracing::Level;
use tracing_subscriber::fmt::format::FmtSpan;

use crate::failure::Failure;
pub use crate::heap::Heap;

/// Decides what can be seen of a 3D model, on the CPU.
#[derive(Debug, Parser)]
#[command(name = "hither", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,

    /// Show the time of each stage as it ends
    #[arg(short, long, global = true)]
    verbose: bool,
}

#[derive(Debug, Subcommand)]
enum Command {
    Render(Box<render::Render>),
    Batch(Box<batch::Batch>),
    Draw(Box<draw::Draw>),
    Compare(Box<compare::Compare>),
    Info(Box<info::Info>),
    /// List the strategies, and what each is good for
    Strategies,
    /// Print a script that completes this command's arguments
    #[command(after_help = "Example:\n  source <(hither completions bash)")]
    Completions {
        /// The shell that is to read it
        shell: Shell,
    },
}

const EXAMPLES: &str = "\
Examples:
  hither render part.stl                                  a picture, part.png
  hither render part.stl --depth depth.npy --ids ids.npy  depth and id maps
  hither render scene.glb --orbit 36 -o turn{}.png        36 views round a model
  hither batch models -o 'out/{model}.png'                a picture of each model in a folder
  hither draw part.stl                                    a line drawing, part.svg
  hither draw part.stl --hidden --scale 1:2 -o part.pdf   to scale, with hidden lines
  hither compare part.stl -o sheet.png                    every strategy on one view
  hither info part.3mf                                    what the file holds";

/// Runs the command on the process's arguments, with this table of strategies.
///
/// It is a whole program: it prints, sets up rayon's global pool and handles signals. So call it once, from
/// your own `main`, before any thread starts. For `batch` it starts the same program again, with the same arguments.
pub fn main(strategies: Strategies) -> ExitCode {
    heap::tune();
    #[cfg(unix)]
    interrupts::watch();
    let Arguments { command, verbose } = Arguments::parse();
    if verbose {
        show_spans();
    }
    let outcome = match command {
        Command::Render(render) => render.run(strategies),
        Command::Batch(batch) => batch.run(strategies),
        Command::Draw(draw) => draw.run(strategies),
        Command::Compare(compare) => compare.run(strategies),
        Command::Info(info) => info.run(),
        Command::Strategies => strategies::list(&strategies),
        Command::Completions { shell } => print_completions(shell),
    };
    outcome.map_or_else(|failure| messages::report(&failure), |()| ExitCode::SUCCESS)
}

fn show_spans() {
    let lines =
        tracing_subscriber::fmt().with_max_level(Level::DEBUG).with_span_events(FmtSpan::CLOSE);
    // A failure to write one is not worth a message, which would fail as well.
    let lines = lines.with_writer(std::io::stderr).log_internal_errors(false);
    // An empty timer leaves out the time of day; `without_time` would drop the durations too.
    lines.with_timer(()).with_level(false).with_target(false).try_init().unwrap_or_default();
}

fn print_completions(shell: Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "hither", &mut script);
    messages::print(String::from_utf8_lossy(&script).trim_end())
}
