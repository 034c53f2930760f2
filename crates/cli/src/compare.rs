//! `hither compare`.

use std::time::{Duration, Instant};

use clap::Args;
use hither::export::{self, Sheet};
use hither::shade::Shade;
use hither::stage::bumpalo::Bump;
use hither::stage::{Frame, Stats, counter};
use hither::{Camera, Difference, Pipeline, Pixels, Strategies, Strategy, VisibilityStage};

use crate::failure::Failure;
use crate::job::{Job, Run};
use crate::output_name::OutputName;
use crate::views::DefaultLens;
use crate::{heap, messages};

const REFERENCE: &str = "zbuffer";

const HEADINGS: [&str; 7] =
    ["strategy", "view ms", "prepare ms", "memory MB", "splits", "overdraw", "pixels differ"];

const EXAMPLES: &str = "\
Examples:
  hither compare part.stl -o sheet.png                all, with a contact sheet
  hither compare part.stl --strategy zbuffer,raycast  only these two";

/// Run every strategy on one view, and compare them with the z-buffer
///
/// Each runs once, so its time includes setting up its buffers. Overdraw is the samples written for
/// each covered pixel, where a strategy counts them. Pixels do not count as different within 0.02 pixel
/// of an edge, or if their depths agree to 1e-5.
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Compare {
    /// A contact sheet, with the pixels that differ in red: .png
    #[arg(short = 'o', long = "output", value_name = "FILE", help_heading = "Output")]
    #[arg(value_parser = OutputName::parser(&[("png", ())]))]
    output: Option<OutputName<()>>,

    /// Only these strategies [default: all that give pixels]
    #[arg(
        long = "strategy",
        value_name = "NAME,…",
        value_delimiter = ',',
        help_heading = "Method"
    )]
    strategies: Vec<String>,

    #[command(flatten)]
    job: Job,
}

/// What one strategy made of one view.
struct Outcome<'p> {
    pixels: Pixels<'p>,
    elapsed: Duration,
    stats: Stats,
    memory: Option<usize>,
}

impl Compare {
    pub(crate) fn run(mut self, strategies: Strategies) -> Result<(), Failure> {
        self.job.engine.strategies = strategies;
        let engine = &self.job.engine;
        let strategies: Vec<&Strategy> = match self.strategies.as_slice() {
            [] => engine.strategies.for_pixels().collect(),
            names => names.iter().map(|name| engine.strategy(name)).collect::<Result<_, _>>()?,
        };
        self.job.views.check_pixels()?;
        let mut run = self.job.start(DefaultLens::Perspective)?;
        if let Some(name) = &self.output {
            run.check_outputs(&[("-o", name.pattern())])?;
        }
        for (view, camera) in run.cameras.clone().iter().enumerate() {
            let sheet = self.compare(&strategies, &mut run, camera)?;
            if let Some(name) = &self.output {
                export::save(name.for_view(view), |out| sheet.write_png(out))?;
            }
        }
        run.finish()
    }

    /// Prints a row as each strategy finishes. One that gives up is a finding, and not a failure.
    fn compare(
        &self,
        strategies: &[&Strategy],
        run: &mut Run,
        camera: &Camera,
    ) -> Result<Sheet, Failure> {
        let Run { scene, report, .. } = run;
        let pipeline_of =
            |strategy: &Strategy| self.job.engine.pipeline(strategy, Strategy::pipeline);
        let mut reference = pipeline_of(Strategies::built_in().get(REFERENCE)?)?;
        let reference = reference.run(scene, camera)?;
        let pipelines =
            strategies.iter().copied().map(pipeline_of).collect::<Result<Vec<_>, _>>()?;
        let width = strategies.iter().map(|it| it.name().len()).fold(HEADINGS[0].len(), usize::max);
        print_row(width, &HEADINGS.map(String::from))?;

        let (mut sheet, mut shade) = (Sheet::new(), Shade::default());
        for (name, mut pipeline) in strategies.iter().map(|it| it.name()).zip(pipelines) {
            let outcome = match Outcome::of(&mut pipeline, scene, camera) {
                Ok(outcome) => outcome,
                Err(error) => {
                    messages::print(&format!("{name:width$}  gave up: {error}"))?;
                    sheet.add_blank([name, "gave up"]);
                    continue;
                }
            };
            let differing = Difference::of_pixels(scene, camera, [&reference, &outcome.pixels])?;
            let row = outcome.row(name, differing.pixels().len());
            print_row(width, &row)?;
            report.add_view(outcome.elapsed, &outcome.stats, Some(name));
            if self.output.is_some() {
                let arena = Bump::new();
                let image = shade.run(&mut Frame::new(scene, camera, &arena)?, outcome.pixels)?;
                sheet.add(
                    [name, &format!("{} ms, {} differ", row[1], differing.pixels().len())],
                    &image,
                    differing.pixels(),
                );
            }
        }
        Ok(sheet)
    }
}

impl<'p> Outcome<'p> {
    fn of(
        pipeline: &'p mut Pipeline,
        scene: &'p hither::Scene,
        camera: &Camera,
    ) -> Result<Self, hither::stage::Error> {
        let start = Instant::now();
        let (result, memory) = heap::with_peak(|| pipeline.run_measured(scene, camera));
        let (pixels, stats) = result?;
        Ok(Self { pixels, elapsed: start.elapsed(), stats, memory })
    }

    fn row(&self, name: &str, differing: usize) -> [String; HEADINGS.len()] {
        let milliseconds = |time: Duration| format!("{:.1}", time.as_secs_f64() * 1e3);
        let overdraw = hither::overdraw(&self.pixels, &self.stats);
        [
            name.to_owned(),
            milliseconds(self.elapsed.saturating_sub(self.stats.preparation())),
            milliseconds(self.stats.preparation()),
            self.memory.map_or("-".to_owned(), |bytes| format!("{:.1}", bytes as f64 / 1e6)),
            self.stats.counter(counter::SPLITS).to_string(),
            overdraw.map_or("-".to_owned(), |it| format!("{it:.2}")),
            differing.to_string(),
        ]
    }
}

fn print_row(width: usize, [name, figures @ ..]: &[String; HEADINGS.len()]) -> Result<(), Failure> {
    let figures = figures.iter().zip(&HEADINGS[1..]);
    let figures: Vec<_> =
        figures.map(|(it, heading)| format!("{it:>0$}", heading.len().max(8))).collect();
    messages::print(&format!("{name:width$}  {}", figures.join("  ")))
}
