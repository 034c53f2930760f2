//! What `render`, `draw` and `compare` all do: load a model, and go through its views.

use std::path::PathBuf;
use std::time::Instant;

use clap::Args;
use hither::stage::{Data, Kind};
use hither::{Camera, Pipeline, Scene};
use indicatif::{ProgressBar, ProgressFinish};

use crate::engine::Engine;
use crate::failure::Failure;
use crate::files::Files;
use crate::model::ModelFile;
use crate::stats::Report;
use crate::views::{DefaultLens, Views};

#[derive(Debug, Args)]
pub(crate) struct Job {
    #[command(flatten)]
    pub(crate) model: ModelFile,

    /// Times and counters, as JSON
    #[arg(long, value_name = "FILE.json", help_heading = "Output")]
    stats: Option<PathBuf>,

    #[command(flatten)]
    pub(crate) views: Views,

    #[command(flatten)]
    pub(crate) engine: Engine,
}

/// A job whose model is loaded and whose cameras are checked.
pub(crate) struct Run<'j> {
    job: &'j Job,
    pub(crate) scene: Scene,
    pub(crate) cameras: Vec<Camera>,
    pub(crate) report: Report,
    pub(crate) files: Files,
}

/// One of a run's views.
#[derive(Clone, Copy)]
pub(crate) struct Shot<'r> {
    pub(crate) index: usize,
    pub(crate) scene: &'r Scene,
    pub(crate) camera: &'r Camera,
}

impl Job {
    pub(crate) fn start(&self, lens: DefaultLens) -> Result<Run<'_>, Failure> {
        let mut files = Files::default();
        files.add_input("the model", &self.model.path)?;
        if let Some(path) = &self.views.cameras {
            files.add_input("the cameras", path)?;
        }
        if let Some(path) = &self.stats {
            files.add_output("--stats", path)?;
        }
        self.engine.start_threads()?;
        let start = Instant::now();
        let model = self.model.load()?;
        let report = Report::new(start.elapsed());
        for path in model.files() {
            files.add_input("a file that the model names", path)?;
        }
        Ok(Run {
            job: self,
            cameras: self.views.cameras(&model, lens)?,
            scene: model.into_scene(),
            report,
            files,
        })
    }

    pub(crate) fn is_timed(&self) -> bool {
        self.stats.is_some()
    }
}

impl Run<'_> {
    /// The output's name if no option gives one. `--stats` counts as an output, so then there is none.
    pub(crate) fn usual_name(&self, extension: &str) -> Option<String> {
        let stem = self.job.model.path.file_stem().unwrap_or_default().display();
        let number = if self.cameras.len() > 1 { "-{}" } else { "" };
        self.job.stats.is_none().then(|| format!("{stem}{number}.{extension}"))
    }

    /// Refuses names, each given with its option, under which an output would replace an input or another.
    pub(crate) fn check_outputs(&mut self, names: &[(&str, &str)]) -> Result<(), Failure> {
        let views = self.cameras.len();
        names.iter().try_for_each(|(option, name)| self.files.add_outputs(option, name, views))
    }

    pub(crate) fn prepare_without_solids(&mut self) {
        let start = Instant::now();
        self.scene.prepare_without_solids();
        self.report.add_preparation(start.elapsed());
    }

    /// Under `--stats` the views take turns, so that each has all the threads while it is timed.
    pub(crate) fn each_view<Output: Kind>(
        &mut self,
        make: impl Fn() -> Result<Pipeline<Output>, Failure> + Sync,
        save: impl Fn(Shot, Data<'_, Output>) -> Result<(), Failure> + Sync,
    ) -> Result<(), Failure> {
        let (scene, cameras) = (&self.scene, self.cameras.as_slice());
        let progress = self.progress();
        let take = |index: usize, result: Data<'_, Output>| {
            let _span = tracing::info_span!("save", view = index).entered();
            save(Shot { index, scene, camera: &cameras[index] }, result).map(|()| progress.inc(1))
        };
        if self.job.stats.is_none() {
            return hither::for_each_view(scene, cameras, make, take);
        }
        let mut pipeline = make()?;
        for (index, camera) in cameras.iter().enumerate() {
            let start = Instant::now();
            let (result, stats) = pipeline.run_measured(scene, camera)?;
            self.report.add_view(start.elapsed(), &stats, None);
            take(index, result)?;
        }
        Ok(())
    }

    /// Goes through the views one after another, without measuring them.
    pub(crate) fn each_view_in_turn(
        &self,
        mut work: impl FnMut(Shot) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let progress = self.progress();
        for (index, camera) in self.cameras.iter().enumerate() {
            let _span = tracing::info_span!("stream", view = index).entered();
            work(Shot { index, scene: &self.scene, camera })?;
            progress.inc(1);
        }
        Ok(())
    }

    /// The bar draws itself only on a terminal.
    fn progress(&self) -> ProgressBar {
        match self.cameras.len() {
            1 => ProgressBar::hidden(),
            count => ProgressBar::new(count as u64).with_finish(ProgressFinish::AndClear),
        }
    }

    pub(crate) fn finish(self) -> Result<(), Failure> {
        self.job.stats.as_ref().map_or(Ok(()), |path| self.report.save(path))
    }
}
