//! `hither batch`.
//!
//! Only a process of its own can keep a model that crashes or exhausts memory from ending the run. So this one
//! [lists](models) the models, hands them to a [crew](crew) of [workers](worker), and keeps the [log](log).

mod crew;
mod log;
mod models;
mod plan;
mod worker;

use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use clap::Args;
use hither::Strategies;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use self::crew::Crew;
use self::log::{Entry, Log, Status};
use self::models::{Listing, Model, Shard};
use self::plan::Plan;
use crate::failure::Failure;
use crate::messages;
use crate::render::Render;

const EXAMPLES: &str = "\
Examples:
  hither batch models -o 'thumbnails/{model}.png' --size 256
  hither batch models --normalise --sphere 12 --size 512 -o 'out/{model}/{:02}.png' \\
      --save-cameras 'out/{model}/transforms.json' --log out/log.jsonl --resume";

/// Render each of many models on its own
///
/// {model} in an output's name is the model's path below its folder, and the folders in such a name are made. A bad
/// model costs only itself, and makes the status 1.
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("paths", |it| it.value_name("FOLDER_OR_MODEL").help("Models, and folders that are searched for them")))]
pub(crate) struct Batch {
    /// Skip the models whose outputs are all there, and those that the log says exhausted memory
    #[arg(long, help_heading = "Batch")]
    resume: bool,

    /// Take the I-th of N disjoint parts, from 0
    #[arg(long, value_name = "I/N", default_value = "0/1", help_heading = "Batch")]
    shard: Shard,

    /// Append a line for each model: its name, its status, and its error or warnings
    #[arg(long, value_name = "FILE.jsonl", help_heading = "Batch")]
    log: Option<PathBuf>,

    /// How many models to work on at a time; fewer take less memory [default: one for each thread]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), help_heading = "Batch")]
    jobs: Option<u16>,

    #[command(flatten)]
    render: Render,
}

impl Batch {
    pub(crate) fn run(mut self, strategies: Strategies) -> Result<(), Failure> {
        self.render.check_usage(strategies)?;
        if let Some(threads) = worker::threads_if_called() {
            return worker::serve(&self.render, threads);
        }
        let plan = Plan::of(&self.render)?;
        let listing = Listing::new(&self.render.job.models.paths, self.shard, plan.names())?;
        let (all, own) = listing.count()?;
        plan.check(all)?;
        let log = Log::open(self.log.as_deref(), self.resume)?;

        let progress = progress_bar(own);
        let (waiting, failures) = (Mutex::new(listing.models()), AtomicUsize::new(0));
        let threads = self.render.job.engine.thread_count();
        let crew = Crew::new(self.jobs.map_or(threads, usize::from).min(own), threads);
        crew.work_off(&waiting, |hand, model| {
            let entry =
                self.skipped(&model, &plan, &log).map_or_else(|| hand.render(&model), Ok)?;
            if entry.error.is_some() || !entry.warnings.is_empty() {
                progress.suspend(|| tell(&entry));
            }
            failures.fetch_add(usize::from(entry.status == Status::Failed), Relaxed);
            progress.inc(1);
            log.append(&entry)
        })?;
        drop(progress);
        match failures.into_inner() {
            0 => Ok(()),
            count => Err(Failure::new(format_args!("{count} of {own} models failed"))),
        }
    }

    fn skipped(&self, model: &Model, plan: &Plan, log: &Log) -> Option<Entry> {
        if self.resume && plan.is_fulfilled(model) {
            Some(Entry::new(model, Status::Skipped))
        } else if self.resume && log.has_exhausted_memory(model) {
            let warnings = vec!["it is passed over, as it exhausted memory before".to_owned()];
            Some(Entry { warnings, out_of_memory: true, ..Entry::new(model, Status::Skipped) })
        } else {
            None
        }
    }
}

fn tell(entry: &Entry) {
    let model = entry.model.escape_debug();
    for warning in &entry.warnings {
        messages::warn(format_args!("{model}: {warning}"));
    }
    if let Some(error) = &entry.error {
        messages::tell("error", format_args!("{model}: {error}"));
    }
}

/// It draws itself only on a terminal.
fn progress_bar(models: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} models, {eta} left");
    let bar = ProgressBar::new(models as u64).with_finish(ProgressFinish::AndClear);
    bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}
