//! `hither compare`.

use std::time::{Duration, Instant};

use clap::Args;
use hither::export::Sheet;
use hither::shade::Shade;
use hither::stage::bumpalo::Bump;
use hither::stage::{Frame, Stats, counter};
use hither::{Camera, Difference, Pipeline, Pixels, Strategies, Strategy, VisibilityStage};

use crate::failure::Failure;
use crate::job::Job;
use crate::main_output::MainOutput;
use crate::output_name::OutputName;
use crate::run::Run;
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
#[command(mut_arg("output", |it| it.help("A contact sheet, with the pixels that differ in red: .png")))]
pub(crate) struct Compare {
    #[command(flatten)]
    output: MainOutput,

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
        let output = self.output.name(&[("png", ())])?;
        self.job.views.check_pixels(None)?;
        engine.start_threads()?;
        let mut run = self.job.start(self.job.source(), DefaultLens::Perspective)?;
        run.refuse_curved_lenses("the z-buffer")?;
        run.check_pixels()?;
        run.check_outputs(output.as_ref().map(|name| ("-o", name.pattern())).as_slice())?;
        for view in 0..run.cameras.len() {
            let sheet = self.compare(&strategies, &mut run, view, output.as_ref());
            let sheet = sheet.map_err(|failure| run.blame(view, failure))?;
            if let Some(name) = &output {
                name.save(run.shot(view).slot, |out, ()| sheet.write_png(out))?;
            }
        }
        run.finish()
    }

    /// Prints a row as each strategy finishes. One that gives up is a finding, and not a failure.
    fn compare(
        &self,
        strategies: &[&Strategy],
        run: &mut Run,
        view: usize,
        output: Option<&OutputName<()>>,
    ) -> Result<Sheet, Failure> {
        // The table makes way for a sheet on standard output.
        let is_aside = output.is_some_and(|name| name.pattern().is_standard_output());
        let print =
            |line: &str| if is_aside { messages::print_aside(line) } else { messages::print(line) };
        let (scene, camera) = (&run.scene, &run.cameras[view]);
        let pipeline_of =
            |strategy: &Strategy| self.job.engine.pipeline(strategy, Strategy::pipeline);
        let mut reference = pipeline_of(Strategies::built_in().get(REFERENCE)?)?;
        let reference = reference.run(scene, camera)?;
        run.shot(view).note_if_empty(reference.is_blank());
        let pipelines =
            strategies.iter().copied().map(pipeline_of).collect::<Result<Vec<_>, _>>()?;
        let width = strategies.iter().map(|it| it.name().len()).fold(HEADINGS[0].len(), usize::max);
        print(&table_row(width, &HEADINGS.map(String::from)))?;

        let (mut sheet, mut shade) = (Sheet::new(), Shade::default());
        for (name, mut pipeline) in strategies.iter().map(|it| it.name()).zip(pipelines) {
            let outcome = match Outcome::of(&mut pipeline, scene, camera) {
                Ok(outcome) => outcome,
                Err(error) => {
                    print(&format!("{name:width$}  gave up: {error}"))?;
                    sheet.add_blank([name, "gave up"]);
                    continue;
                }
            };
            let differing = Difference::of_pixels(scene, camera, [&reference, &outcome.pixels])?;
            let row = outcome.row(name, differing.pixels().len());
            print(&table_row(width, &row))?;
            run.report.add_view(outcome.elapsed, &outcome.stats, Some(name));
            if output.is_some() {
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

fn table_row(width: usize, [name, figures @ ..]: &[String; HEADINGS.len()]) -> String {
    let figures = figures.iter().zip(&HEADINGS[1..]);
    let figures: Vec<_> =
        figures.map(|(it, heading)| format!("{it:>0$}", heading.len().max(8))).collect();
    format!("{name:width$}  {}", figures.join("  "))
}
