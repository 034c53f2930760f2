//! `-o` and `--format`, which together say where the main result goes.

use std::io::{self, IsTerminal};

use clap::Args;

use crate::failure::Failure;
use crate::output_name::{OutputName, Pattern, STANDARD_STREAM};

/// Each command describes `-o` in its own words.
#[derive(Clone, Debug, Args)]
pub(crate) struct MainOutput {
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<String>,

    /// The format of -o, as an extension: for `-o -`, which is standard output, or for the usual name
    #[arg(long, value_name = "EXTENSION", help_heading = "Output", hide_short_help = true)]
    format: Option<String>,
}

/// A command's formats with their extensions. The first is the usual one.
pub(crate) type Formats<Format> = &'static [(&'static str, Format)];

impl MainOutput {
    /// `None` if there is no `-o`.
    pub(crate) fn name<Format: Copy + PartialEq>(
        &self,
        formats: Formats<Format>,
    ) -> Result<Option<OutputName<Format>>, Failure> {
        let (asked, Some(text)) = (self.asked_format(formats)?, &self.output) else {
            return Ok(None);
        };
        let refusal = |cause: &str| Err(Failure::usage(format_args!("--output: {cause}")));
        match (OutputName::parser(formats)(text), asked) {
            (Ok(name), Some((extension, format))) if name.format != format => {
                refusal(&format!("{text} is not named as a file of --format {extension}"))
            }
            (Ok(name), _) => Ok(Some(name)),
            (Err(_), Some(("png", _))) if text == STANDARD_STREAM && io::stdout().is_terminal() => {
                refusal("a PNG would garble the terminal; send standard output to a file or a pipe")
            }
            (Err(_), Some((_, format))) => Ok(Some(OutputName::new(Pattern::parse(text), format))),
            (Err(_), None) if text == STANDARD_STREAM => refusal(&format!(
                "standard output needs a format, such as --format {}",
                formats[0].0
            )),
            (Err(cause), None) => refusal(&format!("for {text}, {cause}")),
        }
    }

    /// The extension and the format for a name that the command makes up.
    pub(crate) fn usual_format<Format: Copy>(
        &self,
        formats: Formats<Format>,
    ) -> Result<(&'static str, Format), Failure> {
        Ok(self.asked_format(formats)?.unwrap_or(formats[0]))
    }

    fn asked_format<Format: Copy>(
        &self,
        formats: Formats<Format>,
    ) -> Result<Option<(&'static str, Format)>, Failure> {
        let Some(asked) = &self.format else { return Ok(None) };
        let row = formats
            .iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(asked.trim_start_matches('.')));
        row.copied().map(Some).ok_or_else(|| {
            let known: Vec<_> = formats.iter().map(|&(known, _)| known).collect();
            Failure::usage(format_args!("--format: choose {}", known.join(" or ")))
        })
    }
}
