//! The files that each model of a batch gets, which are known without reading it.

use std::path::Path;

use super::models::Model;
use crate::failure::Failure;
use crate::files::Files;
use crate::job::Source;
use crate::output_name::{Pattern, Slot};
use crate::render::Render;

/// Each name comes with its option.
pub(super) struct Plan {
    /// The name of each view's camera.
    cameras: Vec<Option<String>>,
    for_each_view: Vec<(&'static str, Pattern)>,
    for_all_views: Vec<(&'static str, Pattern)>,
}

impl Plan {
    pub(super) fn of(render: &Render) -> Result<Self, Failure> {
        for (option, path) in render.shared_inputs() {
            if path.metadata().is_ok_and(|it| !it.is_file() && !it.is_dir()) || is_own_stream(path)
            {
                return Err(Failure::usage(format_args!(
                    "{option}: each of a batch's workers reads {}, so it must be a file and not a stream",
                    path.display()
                )));
            }
        }
        let cameras = render.job.views.names(&render.job.models.reading.importer())?;
        let any_model = Source { paths: &[], name: Some("".as_ref()) };
        let outputs = render.outputs_for(any_model, cameras.len())?;
        let for_each_view =
            outputs.names().into_iter().map(|(option, name)| (option, name.clone())).collect();
        Ok(Self { cameras, for_each_view, for_all_views: render.job.names_for_all_views() })
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &Pattern> {
        self.for_each_view.iter().chain(&self.for_all_views).map(|(_, name)| name)
    }

    /// Finds what would fail for each of so many models.
    pub(super) fn check(&self, models: usize) -> Result<(), Failure> {
        for (option, name) in self.for_each_view.iter().chain(&self.for_all_views) {
            if name.is_standard_output() || (models > 1 && !name.tells_models_apart()) {
                return Err(Failure::usage(format_args!(
                    "{option}: every model would be written to {name}; put {{model}} in the name"
                )));
            }
            if self.cameras.len() > 1 && name.runs_into_model() {
                return Err(Failure::usage(format_args!(
                    "{option}: two models could get one file from {name}; put / or - before {{model}}"
                )));
            }
        }
        let (mut files, slots) =
            (Files::default(), self.slots("{model}".as_ref()).collect::<Vec<_>>());
        self.for_each_view
            .iter()
            .try_for_each(|(option, name)| files.add_outputs(option, name, &slots))?;
        self.for_all_views
            .iter()
            .try_for_each(|(option, name)| files.add_outputs(option, name, &slots[..1]))
    }

    /// Files appear whole or not at all, so one that is there is finished. A power cut can leave one empty.
    pub(super) fn is_fulfilled(&self, model: &Model) -> bool {
        let is_there = |path: &Path| path.metadata().is_ok_and(|it| it.is_file() && it.len() > 0);
        self.slots(model.name()).all(|slot| self.names().all(|name| is_there(&name.path(slot))))
    }

    fn slots<'p>(&'p self, model: &'p Path) -> impl Iterator<Item = Slot<'p>> {
        let slot = move |(view, camera): (usize, &'p Option<String>)| Slot {
            view,
            camera: camera.as_deref(),
            model: Some(model),
        };
        self.cameras.iter().enumerate().map(slot)
    }
}

/// A worker would find its own there, even where that of the batch comes from a file.
fn is_own_stream(path: &Path) -> bool {
    ["/dev/stdin", "/dev/fd/0", "/proc/self/fd/0"].map(Path::new).contains(&path)
}
