//! The name of an output file, which may stand for one file for each view and each model.

use std::ffi::{OsStr, OsString};
use std::fmt;
use std::io::Write;
use std::path::{self, Path, PathBuf};

use hither::export;

use crate::messages;

/// The name of standard input, and of standard output.
pub(crate) const STANDARD_STREAM: &str = "-";

/// More digits than this are no padding.
const MOST_DIGITS: usize = 32;

/// A name, and the format that it is written in.
#[derive(Clone, Debug)]
pub(crate) struct OutputName<Format> {
    pattern: Pattern,
    pub(crate) format: Format,
}

/// A name with placeholders. What they stand for is never read as one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Pattern(Vec<Part>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Part {
    Text(OsString),
    /// `{}`, or with at least so many digits, as in `{:06}`.
    Number(usize),
    /// `{name}`.
    Camera,
    /// `{model}`.
    Model,
}

/// What the placeholders stand for.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Slot<'s> {
    pub(crate) view: usize,
    pub(crate) camera: Option<&'s str>,
    /// Only a batch has one.
    pub(crate) model: Option<&'s Path>,
}

impl<Format: Copy> OutputName<Format> {
    pub(crate) fn new(pattern: Pattern, format: Format) -> Self {
        Self { pattern, format }
    }

    /// Reads a name that ends in one of these extensions.
    pub(crate) fn parser(
        formats: &'static [(&'static str, Format)],
    ) -> impl Fn(&str) -> Result<Self, String> + Clone {
        move |text| {
            let extension = Path::new(text).extension().unwrap_or_default();
            let row = formats.iter().find(|(known, _)| extension.eq_ignore_ascii_case(known));
            row.map(|&(_, format)| Self::new(Pattern::parse(text), format)).ok_or_else(|| {
                let known: Vec<_> = formats.iter().map(|(known, _)| format!(".{known}")).collect();
                format!("the name must end in {}", known.join(" or "))
            })
        }
    }

    pub(crate) fn with_format<Other>(&self, format: Other) -> OutputName<Other> {
        OutputName { pattern: self.pattern.clone(), format }
    }

    pub(crate) fn pattern(&self) -> &Pattern {
        &self.pattern
    }

    pub(crate) fn path(&self, slot: Slot) -> PathBuf {
        self.pattern.path(slot)
    }

    /// Writes the file, or standard output, whole or not at all.
    pub(crate) fn save(
        &self,
        slot: Slot,
        write: impl FnOnce(&mut dyn Write, Format) -> Result<(), export::Error>,
    ) -> Result<(), export::Error> {
        if !self.pattern.is_standard_output() {
            return export::save(self.path(slot), |out| write(out, self.format));
        }
        let mut bytes = Vec::new();
        write(&mut bytes, self.format)?;
        Ok(messages::write_out(&bytes)?)
    }
}

impl Pattern {
    /// Braces that are no placeholder stay as they are.
    pub(crate) fn parse(text: &str) -> Self {
        let (mut parts, mut rest) = (Vec::new(), text);
        while let Some(start) = rest.find('{') {
            let inside = rest[start + 1..].split_once('}');
            let (length, placeholder) =
                match inside.and_then(|(word, _)| Some((word.len(), Part::named(word)?))) {
                    Some((length, part)) => (length + 2, part),
                    None => (1, Part::Text("{".into())),
                };
            parts.extend([Part::Text(rest[..start].into()), placeholder]);
            rest = &rest[start + length..];
        }
        parts.push(Part::Text(rest.into()));
        Self(parts)
    }

    /// The name of a file that is written once for all views, so that only `{model}` is a placeholder.
    pub(crate) fn for_all_views(path: &Path) -> Self {
        let Some(text) = path.to_str() else { return Self(vec![Part::Text(path.into())]) };
        let pieces =
            text.split("{model}").flat_map(|piece| [Part::Model, Part::Text(piece.into())]);
        Self(pieces.skip(1).collect())
    }

    /// `STEM.png`, or `STEM-{}.png` for several views. Without a stem it is `{model}`.
    pub(crate) fn usual(stem: Option<&OsStr>, views: usize, extension: &str) -> Self {
        let mut parts = vec![stem.map_or(Part::Model, |stem| Part::Text(stem.into()))];
        if views > 1 {
            parts.extend([Part::Text("-".into()), Part::Number(0)]);
        }
        parts.push(Part::Text(format!(".{extension}").into()));
        Self(parts)
    }

    pub(crate) fn is_standard_output(&self) -> bool {
        matches!(self.0.as_slice(), [Part::Text(only)] if only == STANDARD_STREAM)
    }

    pub(crate) fn tells_views_apart(&self) -> bool {
        self.0.iter().any(|part| matches!(part, Part::Number(_) | Part::Camera))
    }

    pub(crate) fn tells_models_apart(&self) -> bool {
        self.0.contains(&Part::Model)
    }

    /// Whether nothing shows where a view's part ends and the model's begins.
    pub(crate) fn runs_into_model(&self) -> bool {
        self.0.windows(3).any(|parts| {
            matches!(parts, [Part::Number(0) | Part::Camera, Part::Text(text), Part::Model] if text.is_empty())
        })
    }

    /// Whether its folders come from a model or a camera, so that nobody could have made them beforehand.
    pub(crate) fn brings_folders(&self, slot: Slot) -> bool {
        let has_folders = |name: &str| file_name_for(name).is_some_and(|it| it.contains('/'));
        let ends_folder = |part: &Part| matches!(part, Part::Text(text) if text.to_string_lossy().contains(path::is_separator));
        let from_camera =
            self.0.iter().position(|part| *part == Part::Camera).map(|start| &self.0[start..]);
        (slot.model.is_some() && self.tells_models_apart())
            || from_camera.is_some_and(|rest| {
                slot.camera.is_some_and(has_folders) || rest.iter().any(ends_folder)
            })
    }

    /// The folder that holds all its files.
    pub(crate) fn root(&self) -> PathBuf {
        let mut start = OsString::new();
        for part in &self.0 {
            let Part::Text(text) = part else { break };
            start.push(text);
        }
        start.push("x");
        Path::new(".").join(start).parent().map(Path::to_owned).unwrap_or_default()
    }

    pub(crate) fn path(&self, slot: Slot) -> PathBuf {
        let mut path = OsString::new();
        for part in &self.0 {
            match part {
                Part::Text(text) => path.push(text),
                Part::Number(digits) => path.push(format!("{:0digits$}", slot.view)),
                Part::Camera => path.push(
                    slot.camera.and_then(file_name_for).unwrap_or_else(|| slot.view.to_string()),
                ),
                Part::Model => path.push(slot.model.unwrap_or(Path::new("{model}"))),
            }
        }
        path.into()
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|part| match part {
            Part::Text(text) => text.display().fmt(formatter),
            Part::Number(0) => formatter.write_str("{}"),
            Part::Number(digits) => write!(formatter, "{{:0{digits}}}"),
            Part::Camera => formatter.write_str("{name}"),
            Part::Model => formatter.write_str("{model}"),
        })
    }
}

impl Part {
    fn named(word: &str) -> Option<Self> {
        match word {
            "" => Some(Self::Number(0)),
            "name" => Some(Self::Camera),
            "model" => Some(Self::Model),
            _ => {
                let digits = word.strip_prefix(":0")?;
                let count = digits.strip_suffix('d').unwrap_or(digits).parse().ok()?;
                (count <= MOST_DIGITS).then_some(Self::Number(count))
            }
        }
    }
}

/// A camera's name without its extension, as a relative path that leads only downwards. `None` if nothing is left.
fn file_name_for(camera: &str) -> Option<String> {
    const LONGEST_EXTENSION: usize = 5;
    let is_extension = |it: &str| {
        it.len() <= LONGEST_EXTENSION
            && it.starts_with(char::is_alphabetic)
            && it.chars().all(char::is_alphanumeric)
    };
    let stem = camera
        .rsplit_once('.')
        .filter(|(_, end)| is_extension(end))
        .map_or(camera, |(stem, _)| stem);
    // Windows reads a colon as a drive, and drops the dots and spaces at a name's end.
    let is_named = |step: &&str| step.contains(|it| it != '.' && it != ' ');
    let steps: Vec<&str> = stem.split(['/', '\\']).filter(is_named).collect();
    (!steps.is_empty())
        .then(|| steps.join("/").replace(|it: char| it.is_control() || it == ':', "_"))
}
