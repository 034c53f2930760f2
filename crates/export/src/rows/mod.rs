//! Maps and pictures that are written as their rows arrive, so that the image is never held whole.

#[cfg(feature = "png")]
mod png;

use std::io::Write;
use std::path::{Path, PathBuf};

use hither_stage::{DepthMeasure, NormalSpace, ScanRows};

use crate::save::Output;
use crate::{Error, exr, npy};

/// What a [`RowWriter`] writes. Each has the pixels that the format's module gives for a whole image; NPY and
/// EXR have its very bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum RowFormat {
    /// As [`npy::write_depths`].
    NpyDepths(DepthMeasure),
    /// As [`npy::write_triangles`].
    NpyTriangles,
    /// As [`npy::write_objects`].
    NpyObjects,
    /// As [`npy::write_normals`].
    NpyNormals(NormalSpace),
    /// As [`exr::write_depths`].
    ExrDepths(DepthMeasure),
    /// As [`exr::write_normals`].
    ExrNormals(NormalSpace),
    /// As [`png::write_depths`](crate::png::write_depths), at this scale.
    #[cfg(feature = "png")]
    PngDepths(DepthMeasure, f64),
    /// As [`png::write_objects`](crate::png::write_objects).
    #[cfg(feature = "png")]
    PngObjects,
    /// As [`png::write_normals`](crate::png::write_normals).
    #[cfg(feature = "png")]
    PngNormals(NormalSpace),
    /// As [`png::write_image`](crate::png::write_image), from the rows' [colours](ScanRows::colours).
    #[cfg(feature = "png")]
    PngPicture,
}

/// Writes one image from its rows, which must come in order from the top.
#[derive(Debug)]
pub struct RowWriter<W> {
    out: W,
    size: (u32, u32),
    format: RowFormat,
    next_row: u32,
    #[cfg(feature = "png")]
    png: Option<png::Compressor>,
}

impl<W: Write> RowWriter<W> {
    /// Starts an image of this width and height.
    ///
    /// # Errors
    ///
    /// If the format cannot hold an image of that size, or `out` fails.
    pub fn new(mut out: W, size: (u32, u32), format: RowFormat) -> Result<Self, Error> {
        match format {
            RowFormat::NpyDepths(_) => out.write_all(&npy::header("<f4", size, 1))?,
            RowFormat::NpyNormals(_) => out.write_all(&npy::header("<f4", size, 3))?,
            RowFormat::NpyTriangles | RowFormat::NpyObjects => {
                out.write_all(&npy::header("<i4", size, 1))?;
            }
            RowFormat::ExrDepths(_) => exr::write_start(&mut out, size, &exr::DEPTH)?,
            RowFormat::ExrNormals(_) => exr::write_start(&mut out, size, &exr::NORMAL)?,
            #[cfg(feature = "png")]
            _ => {}
        }
        Ok(Self {
            out,
            size,
            format,
            next_row: 0,
            #[cfg(feature = "png")]
            png: png::Compressor::for_format(size, format)?,
        })
    }

    /// Writes the next rows.
    ///
    /// # Errors
    ///
    /// If they are [not the next](Error::WrongRows), as the format's own function, or if the writer fails.
    pub fn write(&mut self, rows: &ScanRows<'_>) -> Result<(), Error> {
        let (width, own) = (rows.pixels().size().0, rows.rows());
        if width != self.size.0 || own.start != self.next_row || own.end > self.size.1 {
            return Err(self.wrong_rows());
        }
        match self.format {
            RowFormat::NpyDepths(measure) => {
                self.put(rows.depths(measure).values().iter().map(|it| it.to_le_bytes()))?;
            }
            RowFormat::NpyTriangles => {
                self.put(rows.pixels().triangles().iter().map(|it| it.to_le_bytes()))?;
            }
            RowFormat::NpyObjects => self.put(rows.objects().map(npy::object_bytes))?,
            RowFormat::NpyNormals(space) => {
                self.put(rows.normals(space).flat_map(|it| it.to_array().map(f32::to_le_bytes)))?;
            }
            RowFormat::ExrDepths(measure) => {
                let depths = rows.depths(measure);
                exr::write_rows(&mut self.out, width, own, depths.values().iter().map(|&it| [it]))?;
            }
            RowFormat::ExrNormals(space) => {
                exr::write_rows(
                    &mut self.out,
                    width,
                    own,
                    rows.normals(space).map(exr::channels_of),
                )?;
            }
            #[cfg(feature = "png")]
            RowFormat::PngPicture if rows.colours().is_none() => return Err(self.wrong_rows()),
            #[cfg(feature = "png")]
            format => {
                if let Some(png) = &mut self.png {
                    png.write(&mut self.out, format, rows)?;
                }
            }
        }
        self.next_row = rows.rows().end;
        Ok(())
    }

    /// Ends the image, and gives the writer back.
    ///
    /// # Errors
    ///
    /// If [rows are missing](Error::WrongRows), or the writer fails. A depth that
    /// [does not fit](Error::DepthOverflow) a PNG is reported only now, when the greatest is known.
    pub fn finish(mut self) -> Result<W, Error> {
        if self.next_row != self.size.1 {
            return Err(self.wrong_rows());
        }
        #[cfg(feature = "png")]
        if let Some(png) = self.png {
            png.finish(&mut self.out)?;
        }
        self.out.flush()?;
        Ok(self.out)
    }

    fn put(&mut self, values: impl Iterator<Item = [u8; 4]>) -> Result<(), Error> {
        Ok(self.out.write_all(values.collect::<Vec<_>>().as_flattened())?)
    }

    fn wrong_rows(&self) -> Error {
        Error::WrongRows { row: self.next_row, size: self.size }
    }
}

/// A [`RowWriter`] whose file appears whole or not at all, as with [`save`](crate::save()). If it is dropped
/// before it is finished, nothing is left behind. Any number can be open at once.
#[derive(Debug)]
pub struct RowFile {
    path: PathBuf,
    writer: RowWriter<Output>,
}

impl RowFile {
    /// Starts an image of this width and height.
    ///
    /// # Errors
    ///
    /// As [`RowWriter::new`], with [`Error::File`] for every failure of output.
    pub fn create(
        path: impl AsRef<Path>,
        size: (u32, u32),
        format: RowFormat,
    ) -> Result<Self, Error> {
        let path = path.as_ref();
        let writer =
            Output::open(path).map_err(Error::Io).and_then(|out| RowWriter::new(out, size, format));
        Ok(Self { path: path.to_owned(), writer: writer.map_err(|error| error.in_file(path))? })
    }

    /// Writes the next rows.
    ///
    /// # Errors
    ///
    /// Likewise as [`RowWriter::write`].
    pub fn write(&mut self, rows: &ScanRows<'_>) -> Result<(), Error> {
        self.writer.write(rows).map_err(|error| error.in_file(&self.path))
    }

    /// Gives the file its name.
    ///
    /// # Errors
    ///
    /// Likewise as [`RowWriter::finish`].
    pub fn finish(self) -> Result<(), Error> {
        let finished = self.writer.finish().and_then(|out| Ok(out.finish()?));
        finished.map_err(|error| error.in_file(&self.path))
    }
}
