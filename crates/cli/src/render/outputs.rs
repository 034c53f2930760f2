//! The files that `render` writes for each view.

use clap::Args;
use hither::export::{self, RowFormat, png, text};
use hither::stage::Image;

use super::exact::Exact;
use super::maps::Maps;
use crate::failure::Failure;
use crate::output_name::OutputName;

#[derive(Clone, Copy, Debug)]
enum Format {
    Png,
    Text,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub(super) struct Outputs {
    /// The shaded picture: .png, or .txt for snapshots
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    #[arg(value_parser = OutputName::parser(&[("png", Format::Png), ("txt", Format::Text)]))]
    picture: Option<OutputName<Format>>,

    #[command(flatten)]
    pub(super) maps: Maps,

    #[command(flatten)]
    pub(super) exact: Exact,
}

impl Outputs {
    pub(super) fn has_picture(&self) -> bool {
        self.picture.is_some()
    }

    pub(super) fn name_picture(&mut self, name: String) {
        self.picture = Some(OutputName::new(name, Format::Png));
    }

    /// Each with its option.
    pub(super) fn names(&self) -> Vec<(&str, &str)> {
        let picture = self.picture.iter().map(|name| ("-o", name.pattern()));
        picture.chain(self.maps.names()).chain(self.exact.name()).collect()
    }

    /// Each name with its format, if there are outputs made from pixels and all can be written row by row.
    pub(super) fn as_rows(&self) -> Option<Vec<OutputName<RowFormat>>> {
        let picture = self.picture.iter().filter(|name| matches!(name.format, Format::Png));
        let picture = picture.map(|name| name.with_format(RowFormat::PngPicture));
        let all: Vec<_> = self.maps.as_rows().chain(picture).collect();
        let wanted = self.picture.iter().count() + self.maps.names().count();
        (all.len() == wanted && wanted > 0).then_some(all)
    }

    pub(super) fn save_picture(&self, view: usize, image: &Image) -> Result<(), Failure> {
        let Some(name) = &self.picture else { return Ok(()) };
        Ok(export::save(name.for_view(view), |out| match name.format {
            Format::Png => png::write_image(out, image),
            Format::Text => Ok(out.write_all(text::shaded(image).as_bytes())?),
        })?)
    }
}
