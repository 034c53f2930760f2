//! A job whose model is loaded and whose cameras are checked, on its way through the views.

use std::path::Path;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::time::Instant;

use hither::geometry::NamedCamera;
use hither::stage::{Data, Kind};
use hither::{Camera, Pipeline, Scene};
use indicatif::{ProgressBar, ProgressFinish};

use crate::failure::Failure;
use crate::files::Files;
use crate::job::{Job, Source};
use crate::messages;
use crate::output_name::{Pattern, STANDARD_STREAM, Slot};
use crate::saved_cameras::SavedCameras;
use crate::stats::Report;

pub(crate) struct Run<'j> {
    job: &'j Job,
    source: Source<'j>,
    pub(crate) scene: Scene,
    pub(crate) cameras: Vec<Camera>,
    named: Vec<NamedCamera>,
    pub(crate) report: Report,
    pub(crate) files: Files,
    saved_cameras: Option<SavedCameras>,
    notes: Notes,
}

/// One of a run's views.
#[derive(Clone, Copy)]
pub(crate) struct Shot<'r> {
    pub(crate) slot: Slot<'r>,
    pub(crate) scene: &'r Scene,
    pub(crate) camera: &'r Camera,
    notes: &'r Notes,
}

/// What the views have turned up, for one warning at the end.
struct Notes {
    empty_views: AtomicUsize,
    first_empty_view: AtomicUsize,
    has_translucence: AtomicBool,
}

impl<'j> Run<'j> {
    pub(crate) fn new(
        (job, source): (&'j Job, Source<'j>),
        scene: Scene,
        named: Vec<NamedCamera>,
        report: Report,
        files: Files,
    ) -> Self {
        let cameras = named.iter().map(|it| *it.camera()).collect();
        let notes = Notes {
            empty_views: 0.into(),
            first_empty_view: usize::MAX.into(),
            has_translucence: false.into(),
        };
        Self { job, source, scene, cameras, named, report, files, saved_cameras: None, notes }
    }

    /// Refuses names, each given with its option, under which an output would replace an input or another. Then it
    /// makes their folders.
    pub(crate) fn check_outputs(&mut self, names: &[(&str, &Pattern)]) -> Result<(), Failure> {
        let slots: Vec<Slot> =
            (0..self.named.len()).map(|view| slot(self.source, &self.named, view)).collect();
        for (option, name) in names {
            self.files.add_outputs(option, name, &slots)?;
        }
        if let Some(path) = self.job.cameras_path(self.source) {
            if path == Path::new(STANDARD_STREAM)
                && names.iter().any(|(_, name)| name.is_standard_output())
            {
                return Err(Failure::usage(
                    "-o and --save-cameras cannot both go to standard output",
                ));
            }
            let pictures =
                names.iter().find(|(option, name)| *option == "-o" && !name.is_standard_output());
            self.saved_cameras =
                Some(SavedCameras::new(path, &self.named, pictures.map(|it| (it.1, &*slots)))?);
        }
        self.files.make_folders()
    }

    /// For the commands that keep something for each pixel. A camera may have its own size.
    pub(crate) fn check_pixels(&self) -> Result<(), Failure> {
        self.check_each_view(|camera| self.job.views.check_pixels(Some(camera.size())))
    }

    pub(crate) fn check_each_view(
        &self,
        check: impl Fn(&Camera) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let mut views = self.cameras.iter().enumerate();
        views.try_for_each(|(view, camera)| {
            check(camera).map_err(|failure| self.blame(view, failure))
        })
    }

    /// The first view whose camera has a curved lens, in words.
    pub(crate) fn first_curved_view(&self) -> Option<String> {
        self.cameras
            .iter()
            .position(|camera| camera.curved_lens().is_some())
            .map(|view| self.label(view))
    }

    /// For what needs straight lines to stay straight, which is named.
    pub(crate) fn refuse_curved_lenses(&self, what: &str) -> Result<(), Failure> {
        self.first_curved_view().map_or(Ok(()), |view| {
            Err(Failure::usage(format_args!(
                "{view} has a lens that bends straight lines, which {what} cannot follow; \
                 use pinhole cameras without distortion, or `hither render`"
            )))
        })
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
        if !self.job.is_timed() {
            return self.each_view_side_by_side(make, save);
        }
        let (mut pipeline, progress) = (make()?, self.progress());
        for view in 0..self.cameras.len() {
            let start = Instant::now();
            let measured = pipeline.run_measured(&self.scene, &self.cameras[view]);
            let (result, stats) = measured.map_err(|error| self.blame(view, error.into()))?;
            self.report.add_view(start.elapsed(), &stats, None);
            let _span = tracing::info_span!("save", view).entered();
            save(self.shot(view), result).map_err(|failure| self.blame(view, failure))?;
            progress.inc(1);
        }
        Ok(())
    }

    /// Goes through the views on all threads, without measuring them.
    pub(crate) fn each_view_side_by_side<Output: Kind>(
        &self,
        make: impl Fn() -> Result<Pipeline<Output>, Failure> + Sync,
        save: impl Fn(Shot, Data<'_, Output>) -> Result<(), Failure> + Sync,
    ) -> Result<(), Failure> {
        let progress = self.progress();
        let is_saved: Vec<AtomicBool> = self.cameras.iter().map(|_| false.into()).collect();
        let take = |view: usize, result: Data<'_, Output>| {
            let _span = tracing::info_span!("save", view).entered();
            save(self.shot(view), result)?;
            is_saved[view].store(true, Relaxed);
            progress.inc(1);
            Ok(())
        };
        // The failure is that of the first view which has one, and all before it have been saved.
        let failed_view = || is_saved.iter().take_while(|it| it.load(Relaxed)).count();
        hither::for_each_view(&self.scene, &self.cameras, make, take)
            .map_err(|failure| self.blame(failed_view(), failure))
    }

    /// Goes through the views one after another, without measuring them.
    pub(crate) fn each_view_in_turn(
        &self,
        mut work: impl FnMut(Shot) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let progress = self.progress();
        for view in 0..self.cameras.len() {
            let _span = tracing::info_span!("stream", view).entered();
            work(self.shot(view)).map_err(|failure| self.blame(view, failure))?;
            progress.inc(1);
        }
        Ok(())
    }

    pub(crate) fn shot(&self, view: usize) -> Shot<'_> {
        let slot = slot(self.source, &self.named, view);
        Shot { slot, scene: &self.scene, camera: &self.cameras[view], notes: &self.notes }
    }

    /// Names the view, if there are several or it has a name.
    pub(crate) fn blame(&self, view: usize, failure: Failure) -> Failure {
        match self.named.as_slice() {
            [only] if only.name().is_none() => failure,
            _ => failure.within(&self.label(view)),
        }
    }

    fn label(&self, view: usize) -> String {
        label("view", view, self.named.get(view).and_then(NamedCamera::name))
    }

    pub(crate) fn finish(self) -> Result<(), Failure> {
        if self.notes.has_translucence.load(Relaxed) {
            messages::warn(
                "depths and ids are those of the opaque surfaces behind the translucent ones; --opaque measures those too",
            );
        }
        let (first, count) =
            (self.notes.first_empty_view.load(Relaxed), self.notes.empty_views.load(Relaxed));
        if let Some(camera) = self.cameras.get(first) {
            let (view, cause) = (self.label(first), camera.why_empty(&self.scene));
            messages::warn(format_args!(
                "{view} shows nothing{}: {cause}",
                messages::and_more(count)
            ));
        }
        self.saved_cameras.as_ref().map_or(Ok(()), SavedCameras::save)?;
        self.job.stats_path(self.source).map_or(Ok(()), |path| self.report.save(&path))
    }

    /// The bar draws itself only on a terminal. A batch has its own.
    fn progress(&self) -> ProgressBar {
        match self.cameras.len() {
            count @ 2.. if self.source.name.is_none() => {
                ProgressBar::new(count as u64).with_finish(ProgressFinish::AndClear)
            }
            _ => ProgressBar::hidden(),
        }
    }
}

impl Shot<'_> {
    pub(crate) fn note_if_empty(&self, is_empty: bool) {
        if is_empty {
            self.notes.empty_views.fetch_add(1, Relaxed);
            self.notes.first_empty_view.fetch_min(self.slot.view, Relaxed);
        }
    }

    /// For a map that looks through something. It asks only until one does.
    pub(crate) fn note_translucence(&self, is_seen: impl FnOnce() -> bool) {
        if !self.notes.has_translucence.load(Relaxed) && is_seen() {
            self.notes.has_translucence.store(true, Relaxed);
        }
    }
}

/// Quoting keeps a name's control characters away from the terminal.
pub(crate) fn label(what: &str, index: usize, name: Option<&str>) -> String {
    name.map_or_else(|| format!("{what} {index}"), |name| format!("{what} {index} ({name:?})"))
}

fn slot<'s>(source: Source<'s>, named: &'s [NamedCamera], view: usize) -> Slot<'s> {
    Slot { view, camera: named[view].name(), ..source.slot() }
}
