//! Materials, which OBJ names and MTL files define.
//!
//! The shape does not depend on them, so every fault here is only a warning.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use hither_geometry::{MaterialId, Scene};

use super::definition::Definition;
use super::map::{Maps, mention_map};
use super::statements::for_each_statement;
use crate::context::Context;
use crate::error::{Location, Result};
use crate::input::Input;
use crate::text::{self, Keyword, Words, quoted};
use crate::warning::Warnings;

/// Names are matched with definitions only at the end, since either may come first.
#[derive(Default)]
pub(super) struct Materials {
    /// Each name in use, with its place in the order of first use.
    used: HashMap<String, usize>,
    selected: Option<usize>,
    has_selection: bool,
    definitions: HashMap<String, Definition>,
    libraries: HashSet<PathBuf>,
    has_faulty_library: bool,
}

impl Materials {
    pub(super) fn select(&mut self, name: String) {
        self.has_selection = true;
        // Blender writes "(null)" for faces without a material.
        let (is_named, next) = (!matches!(&*name, "" | "(null)"), self.used.len());
        self.selected = is_named.then(|| *self.used.entry(name).or_insert(next));
    }

    pub(super) fn selected(&self) -> Option<usize> {
        self.selected
    }

    /// The material of a file that selects none. Scanners that have just one often leave that out.
    pub(super) fn imply(&mut self, warnings: &mut Warnings) -> Option<usize> {
        let name = self.definitions.keys().next().filter(|_| !self.has_selection)?;
        if self.definitions.len() > 1 {
            warnings
                .add("materials are left out: there are several, and no \"usemtl\" selects one");
            return None;
        }
        self.used.insert(name.clone(), 0);
        Some(0)
    }

    /// The words are either one name with spaces in it, or several names.
    pub(super) fn read_libraries(&mut self, words: Words<'_>, context: &mut Context<'_>) {
        // An escaped space becomes a character that no name has, until the names are apart.
        let names = words.name().replace("\\ ", "\0");
        let find = |name: &str| context.find(&name.replace('\0', " "), None);
        let (whole, several) =
            (find(&names), names.split_whitespace().map(find).collect::<Vec<_>>());
        let is_several = whole.is_err() && several.iter().any(Result::is_ok);
        for path in if is_several { several } else { vec![whole] } {
            if let Err(error) = path.and_then(|path| self.read_library(&path, context)) {
                context.warnings.add_loss("materials are left out", &error);
                self.has_faulty_library = true;
            }
        }
    }

    fn read_library(&mut self, path: &Path, context: &mut Context<'_>) -> Result<()> {
        if !self.libraries.insert(path.to_owned()) {
            return Ok(());
        }
        let input = Input::open(path, &context.limits).and_then(text::without_utf16);
        let mut name = String::new();
        let read = |keyword: &[u8], words: Words<'_>, line| {
            mention_map(keyword, words.clone(), path, context);
            if keyword.eq_ignore_ascii_case(b"newmtl") {
                name = words.name();
                self.definitions.insert(name.clone(), Definition::new(path));
            } else if let Some(definition) = self.definitions.get_mut(&name)
                && let Err(error) = definition.set(&Keyword::new(keyword), words)
            {
                context.warnings.add(error.at(Location::Line(line)).in_file(path));
            }
            Ok(())
        };
        input.and_then(|input| for_each_statement(input, read)).map_err(|it| it.in_file(path))
    }

    /// Adds the materials in use, and returns their ids in the order of their places.
    pub(super) fn add_to(
        &self,
        scene: &mut Scene,
        context: &mut Context<'_>,
    ) -> Result<Vec<MaterialId>> {
        let mut names = vec![""; self.used.len()];
        for (name, &place) in &self.used {
            names[place] = name;
        }
        let (mut maps, undefined) = (Maps::default(), Definition::default());
        for definition in names.iter().filter_map(|&name| self.definitions.get(name)) {
            definition.admit_maps(&mut maps, context)?;
        }
        let add = |name: &str| {
            let definition = self.definitions.get(name);
            if definition.is_none() && !self.has_faulty_library {
                context.warnings.add(format_args!("the material {} is not defined", quoted(name)));
            }
            Ok(scene
                .add_material(definition.unwrap_or(&undefined).material(name, &mut maps, context)?))
        };
        names.into_iter().map(add).collect()
    }
}
