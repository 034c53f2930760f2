//! Keeps a run's outputs off its inputs, and off each other.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use hither::export::FileMap;

use crate::failure::Failure;
use crate::output_name::{Pattern, Slot};

/// The files that a run reads or is going to write.
#[derive(Default)]
pub(crate) struct Files {
    uses: FileMap<Use>,
    /// Those that the outputs' names bring along.
    folders: BTreeSet<PathBuf>,
}

#[derive(Clone)]
struct Use {
    path: PathBuf,
    role: Role,
}

#[derive(Clone)]
enum Role {
    /// With what it is, in words.
    Input(&'static str),
    /// With its option, and its view if there are several.
    Output(String),
}

impl Files {
    pub(crate) fn add_input(&mut self, what: &'static str, path: &Path) -> Result<(), Failure> {
        self.add(&Use { path: path.to_owned(), role: Role::Input(what) })
    }

    /// Adds the file that a name stands for in each slot.
    pub(crate) fn add_outputs(
        &mut self,
        option: &str,
        name: &Pattern,
        slots: &[Slot],
    ) -> Result<(), Failure> {
        let views = slots.len();
        if views > 1 && name.is_standard_output() {
            return Err(Failure::usage(format_args!(
                "{option}: standard output takes one view, and there are {views}"
            )));
        }
        if views > 1 && !name.tells_views_apart() {
            return Err(Failure::usage(format_args!(
                "{option}: all {views} views would be written to {name}; \
                 put {{}} in the name for the view's number"
            )));
        }
        for &slot in slots.iter().filter(|_| !name.is_standard_output()) {
            let path = name.path(slot);
            if name.brings_folders(slot) {
                self.folders.extend(path.parent().map(Path::to_owned));
            }
            let option = if views == 1 {
                option.to_owned()
            } else {
                format!("{option} (view {})", slot.view)
            };
            self.add(&Use { path, role: Role::Output(option) })?;
        }
        Ok(())
    }

    /// Call it once all is known to be in order.
    pub(crate) fn make_folders(&self) -> Result<(), Failure> {
        self.folders.iter().try_for_each(|folder| make_folder(folder))
    }

    fn add(&mut self, new: &Use) -> Result<(), Failure> {
        self.uses
            .insert(&new.path, new.clone())
            .map_or(Ok(()), |earlier| earlier.check_sharing(new))
    }
}

pub(crate) fn make_folder(folder: &Path) -> Result<(), Failure> {
    fs::create_dir_all(folder).map_err(|cause| {
        Failure::new(format_args!("cannot make the folder {}: {cause}", folder.display()))
    })
}

impl Use {
    /// Only inputs may be the same file.
    fn check_sharing(&self, other: &Self) -> Result<(), Failure> {
        let (own_path, other_path) = (self.path.display(), other.path.display());
        match (&self.role, &other.role) {
            (Role::Input(_), Role::Input(_)) => Ok(()),
            (Role::Output(_), Role::Input(_)) => other.check_sharing(self),
            (Role::Input(what), Role::Output(option)) => Err(Failure::usage(format_args!(
                "{option}: {other_path} is an input ({what}, {own_path}); give the output another name"
            ))),
            (Role::Output(first), Role::Output(second)) => {
                let alias = if self.path.as_os_str() == other.path.as_os_str() {
                    String::new()
                } else {
                    format!(", which is also {other_path}")
                };
                Err(Failure::usage(format_args!(
                    "{first} and {second} would both be written to {own_path}{alias}; rename one"
                )))
            }
        }
    }
}
