//! Which of 3MF's extensions a prefix stands for.

use std::collections::HashMap;

use super::xml::Element;
use crate::error::{Error, Result};
use crate::text::quoted;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Namespace {
    Core,
    Materials,
    Production,
    /// Names for sets of triangles, which change nothing that is seen.
    TriangleSets,
    Other,
}

/// The prefixes declared so far in a part. Their scope is not tracked, since no program gives one
/// prefix two meanings.
#[derive(Default)]
pub(super) struct Namespaces(HashMap<String, String>);

impl Namespaces {
    pub(super) fn declare(&mut self, element: &Element<'_>) -> Result<()> {
        element.for_each_attribute(|name, uri| {
            if let Some(prefix) = name.strip_prefix("xmlns:") {
                self.0.insert(prefix.to_owned(), uri.to_owned());
            }
        })
    }

    pub(super) fn of(&self, prefix: &str) -> Namespace {
        let path = self.0.get(prefix).and_then(|uri| uri.split_once("/3dmanufacturing/"));
        match path.map(|(_, path)| path) {
            Some("core/2015/02") => Namespace::Core,
            Some("material/2015/02") => Namespace::Materials,
            Some("production/2015/06") => Namespace::Production,
            Some("trianglesets/2021/07") => Namespace::TriangleSets,
            _ => Namespace::Other,
        }
    }

    /// What to call an extension in a message.
    pub(super) fn name_of(&self, prefix: &str) -> String {
        quoted(self.0.get(prefix).map_or(prefix, String::as_str))
    }

    /// Refuses a part that cannot be understood without an extension that is not read.
    pub(super) fn check_required(&self, prefixes: &str) -> Result<()> {
        let mut prefixes = prefixes.split_ascii_whitespace();
        let Some(prefix) = prefixes.find(|it| self.of(it) == Namespace::Other) else {
            return Ok(());
        };
        let name = self.name_of(prefix);
        Err(Error::unsupported(format!("the model needs the extension {name}, which is not read")))
    }
}
