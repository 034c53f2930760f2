//! Keeps a run's outputs off its inputs, and off each other.

use std::path::{Path, PathBuf};

use hither::export::FileMap;

use crate::failure::Failure;
use crate::output_name::{PLACEHOLDER, for_view};

/// The files that a run reads or is going to write.
#[derive(Default)]
pub(crate) struct Files(FileMap<Use>);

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

    pub(crate) fn add_output(&mut self, option: &str, path: &Path) -> Result<(), Failure> {
        self.add(&Use { path: path.to_owned(), role: Role::Output(option.to_owned()) })
    }

    /// Adds the file that a name stands for in each view.
    pub(crate) fn add_outputs(
        &mut self,
        option: &str,
        name: &str,
        views: usize,
    ) -> Result<(), Failure> {
        if views == 1 {
            return self.add_output(option, &for_view(name, 0));
        }
        if !name.contains(PLACEHOLDER) {
            return Err(Failure::usage(format_args!(
                "{option}: all {views} views would be written to {name}; \
                 put {PLACEHOLDER} in the name for the view's number"
            )));
        }
        (0..views).try_for_each(|view| {
            self.add_output(&format!("{option} (view {view})"), &for_view(name, view))
        })
    }

    fn add(&mut self, new: &Use) -> Result<(), Failure> {
        self.0.insert(&new.path, new.clone()).map_or(Ok(()), |earlier| earlier.check_sharing(new))
    }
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
