//! The options that `render`, `draw` and `compare` share, and the start of their work: a model and its cameras.

use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::Args;

use crate::engine::Engine;
use crate::failure::Failure;
use crate::files::Files;
use crate::model::Models;
use crate::output_name::{Pattern, STANDARD_STREAM, Slot};
use crate::run::Run;
use crate::stats::Report;
use crate::views::{DefaultLens, Views};

#[derive(Debug, Args)]
pub(crate) struct Job {
    #[command(flatten)]
    pub(crate) models: Models,

    /// The cameras that were used, for --cameras; a transforms.json gets nerfstudio's format
    #[arg(long, value_name = "FILE.json", help_heading = "Output")]
    save_cameras: Option<PathBuf>,

    /// Times and counters, as JSON
    #[arg(long, value_name = "FILE.json", help_heading = "Output", hide_short_help = true)]
    stats: Option<PathBuf>,

    #[command(flatten)]
    pub(crate) views: Views,

    #[command(flatten)]
    pub(crate) engine: Engine,
}

/// What one run works on.
#[derive(Clone, Copy)]
pub(crate) struct Source<'s> {
    pub(crate) paths: &'s [PathBuf],
    /// In a batch, what `{model}` stands for.
    pub(crate) name: Option<&'s Path>,
}

impl Job {
    /// All the models that are named, as one scene.
    pub(crate) fn source(&self) -> Source<'_> {
        Source { paths: &self.models.paths, name: None }
    }

    /// The threads must have been started.
    pub(crate) fn start<'j>(
        &'j self,
        source: Source<'j>,
        lens: DefaultLens,
    ) -> Result<Run<'j>, Failure> {
        let mut files = Files::default();
        for path in source.paths.iter().filter(|&it| it != Path::new(STANDARD_STREAM)) {
            files.add_input("the model", path)?;
        }
        if let Some(path) = &self.views.cameras {
            files.add_input("the cameras", path)?;
        }
        for (option, name) in self.names_for_all_views() {
            files.add_outputs(option, &name, &[source.slot()])?;
        }
        let start = Instant::now();
        let assembly = self.models.load(source.paths)?;
        let report = Report::new(start.elapsed());
        for path in &assembly.files {
            files.add_input("a file that the model names", path)?;
        }
        let cameras = self.views.cameras(
            &assembly,
            (&self.models.reading.importer(), &mut files),
            (lens, source.name.is_none()),
        )?;
        Ok(Run::new((self, source), assembly.scene, cameras, report, files))
    }

    /// Those of the files that are written once for a model, each with its option.
    pub(crate) fn names_for_all_views(&self) -> Vec<(&'static str, Pattern)> {
        let names = [("--stats", &self.stats), ("--save-cameras", &self.save_cameras)];
        let named = |(option, path): (_, &Option<PathBuf>)| {
            Some((option, Pattern::for_all_views(path.as_ref()?)))
        };
        names.into_iter().filter_map(named).collect()
    }

    pub(crate) fn stats_path(&self, source: Source) -> Option<PathBuf> {
        Some(Pattern::for_all_views(self.stats.as_ref()?).path(source.slot()))
    }

    pub(crate) fn cameras_path(&self, source: Source) -> Option<PathBuf> {
        Some(Pattern::for_all_views(self.save_cameras.as_ref()?).path(source.slot()))
    }

    /// The main output's name if no option gives any. `--stats` counts as an output, so then there is none.
    pub(crate) fn usual_name(
        &self,
        source: Source,
        views: usize,
        extension: &str,
    ) -> Option<Pattern> {
        let first = source.paths.first().filter(|&it| it != Path::new(STANDARD_STREAM));
        let stem = first.map_or("model".as_ref(), |path| path.file_stem().unwrap_or_default());
        (!self.is_timed())
            .then(|| Pattern::usual(source.name.is_none().then_some(stem), views, extension))
    }

    pub(crate) fn is_timed(&self) -> bool {
        self.stats.is_some()
    }
}

impl<'s> Source<'s> {
    pub(crate) fn slot(self) -> Slot<'s> {
        Slot { model: self.name, ..Slot::default() }
    }
}
