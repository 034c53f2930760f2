//! The files that `render` writes for each view.

use clap::Args;
use hither::export::{RowFormat, png, text};
use hither::stage::Image;

use super::exact::Exact;
use super::maps::Maps;
use crate::failure::Failure;
use crate::output_name::{OutputName, Pattern};
use crate::run::Shot;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Png,
    Text,
}

pub(super) const FORMATS: &[(&str, Format)] = &[("png", Format::Png), ("txt", Format::Text)];

#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct Outputs {
    #[arg(skip)]
    pub(super) picture: Option<OutputName<Format>>,

    #[command(flatten)]
    pub(super) maps: Maps,

    #[command(flatten)]
    pub(super) exact: Exact,
}

impl Outputs {
    /// Each with its option.
    pub(crate) fn names(&self) -> Vec<(&'static str, &Pattern)> {
        let picture = self.picture.iter().map(|name| ("-o", name.pattern()));
        picture.chain(self.maps.names()).chain(self.exact.name()).collect()
    }

    /// Each name with its format, if there are outputs made from pixels and all can be written row by row.
    pub(super) fn as_rows(&self) -> Option<Vec<OutputName<RowFormat>>> {
        let picture = self
            .picture
            .iter()
            .filter(|it| it.format == Format::Png && !it.pattern().is_standard_output());
        let picture = picture.map(|name| name.with_format(RowFormat::PngPicture));
        let all: Vec<_> = self.maps.as_rows().chain(picture).collect();
        let wanted = self.picture.iter().count() + self.maps.names().count();
        (all.len() == wanted && wanted > 0).then_some(all)
    }

    pub(super) fn save_picture(&self, view: Shot, image: &Image) -> Result<(), Failure> {
        let Some(name) = &self.picture else { return Ok(()) };
        Ok(name.save(view.slot, |out, format| match format {
            Format::Png => png::write_image(out, image),
            Format::Text => Ok(out.write_all(text::shaded(image).as_bytes())?),
        })?)
    }
}
