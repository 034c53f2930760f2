//! The name of an output file, which may stand for one file for each view.

use std::path::{Path, PathBuf};

pub(crate) const PLACEHOLDER: &str = "{}";

/// A name, and the format that its extension asks for.
#[derive(Clone, Debug)]
pub(crate) struct OutputName<Format> {
    pattern: String,
    pub(crate) format: Format,
}

impl<Format: Copy> OutputName<Format> {
    pub(crate) fn new(pattern: String, format: Format) -> Self {
        Self { pattern, format }
    }

    /// Reads a name that ends in one of these extensions.
    pub(crate) fn parser(
        formats: &'static [(&'static str, Format)],
    ) -> impl Fn(&str) -> Result<Self, String> + Clone {
        move |text| {
            let extension = Path::new(text).extension().unwrap_or_default();
            let row = formats.iter().find(|(known, _)| extension.eq_ignore_ascii_case(known));
            row.map(|&(_, format)| Self::new(text.to_owned(), format)).ok_or_else(|| {
                let known: Vec<_> = formats.iter().map(|(known, _)| format!(".{known}")).collect();
                format!("the name must end in {}", known.join(" or "))
            })
        }
    }

    pub(crate) fn with_format<Other>(&self, format: Other) -> OutputName<Other> {
        OutputName { pattern: self.pattern.clone(), format }
    }

    pub(crate) fn pattern(&self) -> &str {
        &self.pattern
    }

    pub(crate) fn for_view(&self, index: usize) -> PathBuf {
        for_view(&self.pattern, index)
    }
}

/// The file that a name stands for in one view.
pub(crate) fn for_view(pattern: &str, index: usize) -> PathBuf {
    pattern.replace(PLACEHOLDER, &index.to_string()).into()
}
