//! The `hither` command: arguments in, library calls, messages out.

mod compare;
mod draw;
mod engine;
mod failure;
mod info;
mod job;
mod messages;
mod model;
mod output_name;
mod render;
mod stats;
mod strategies;
mod values;
mod views;

use std::process::ExitCode;

use clap::Parser;

/// Decides what can be seen of a 3D model, on the CPU.
#[derive(Debug, Parser)]
#[command(name = "hither", version, after_help = EXAMPLES)]
enum Command {
    Render(Box<render::Render>),
    Draw(Box<draw::Draw>),
    Compare(Box<compare::Compare>),
    Info(info::Info),
    /// List the strategies, and what each is good for
    Strategies,
}

const EXAMPLES: &str = "\
Examples:
  hither render part.stl                                  a picture, part.png
  hither render part.stl --depth depth.npy --ids ids.npy  depth and id maps
  hither render scene.glb --orbit 36 -o turn{}.png        36 views round a model
  hither draw part.stl                                    a line drawing, part.svg
  hither draw part.stl --hidden --scale 1:2 -o part.pdf   to scale, with hidden lines
  hither compare part.stl -o sheet.png                    every strategy on one view
  hither info part.3mf                                    what the file holds";

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Render(render) => render.run(),
        Command::Draw(draw) => draw.run(),
        Command::Compare(compare) => compare.run(),
        Command::Info(info) => info.run(),
        Command::Strategies => strategies::list(),
    };
    outcome.map_or_else(|failure| failure.report(), |()| ExitCode::SUCCESS)
}
