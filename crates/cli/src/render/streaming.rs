//! Writes each view's files as its rows arrive, so that the image is never held.

use hither::RowStream;
use hither::export::{RowFile, RowFormat};
use hither::shade::{Samples, Shade};
use hither::stage::ScanRows;

use super::maps::with_option;
use super::outputs::Outputs;
use super::picture::Picture;
use crate::failure::Failure;
use crate::output_name::OutputName;
use crate::run::{Run, Shot};

pub(super) struct Streaming {
    stream: RowStream,
    names: Vec<OutputName<RowFormat>>,
    shading: Option<(Shade, Samples)>,
}

impl Streaming {
    /// `None` if anything that was asked for needs the whole image.
    pub(super) fn new(
        stream: RowStream,
        outputs: &Outputs,
        picture: &Picture,
        run: &Run,
    ) -> Option<Self> {
        let names = outputs.as_rows()?;
        let shading = if outputs.picture.is_some() {
            Some(picture.for_rows(&run.scene, run.cameras.first()?.size())?)
        } else {
            None
        };
        Some(Self { stream, names, shading })
    }

    pub(super) fn save(&mut self, view: Shot) -> Result<(), Failure> {
        let create = |name: &OutputName<RowFormat>| {
            RowFile::create(name.path(view.slot), view.camera.size(), name.format)
        };
        let mut files = self.names.iter().map(create).collect::<Result<Vec<_>, _>>()?;
        let has_maps = self.names.iter().any(|name| name.format != RowFormat::PngPicture);
        let mut is_empty = true;
        let write = |rows: &ScanRows| {
            is_empty = is_empty && !rows.has_fragments() && rows.pixels().is_blank();
            view.note_translucence(|| has_maps && rows.has_fragments());
            files.iter_mut().try_for_each(|file| file.write(rows)).map_err(with_option)
        };
        match &mut self.shading {
            Some((shade, samples)) => {
                self.stream.run_shaded(view.scene, view.camera, (shade, *samples), write)?;
            }
            None => self.stream.run(view.scene, view.camera, write)?,
        }
        view.note_if_empty(is_empty);
        files.into_iter().try_for_each(RowFile::finish).map_err(with_option)
    }
}
