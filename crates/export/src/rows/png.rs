//! A PNG, compressed as its rows arrive.

use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{fmt, mem};

use hither_stage::ScanRows;
use png::{BitDepth, ColorType, StreamWriter};

use super::RowFormat;
use crate::Error;
use crate::png::{
    as_error, check_object_count, check_range, encoder, label, normal_colour, picture_encoder,
    steps,
};

/// Large enough that the chunks' headers are of no account.
const CHUNK_BYTES: usize = 1 << 16;

pub(super) struct Compressor {
    stream: StreamWriter<'static, Pending>,
    pending: Pending,
    /// The greatest depth so far that does not fit, and its error.
    overflow: Option<(f32, Error)>,
}

/// The bytes that have yet to be passed on. The encoder writes its last ones as it is dropped, where it could
/// not report a failure, so it never gets the real writer.
#[derive(Clone, Default)]
struct Pending(Arc<Mutex<Vec<u8>>>);

impl Compressor {
    /// `None` if the format is not PNG.
    pub(super) fn for_format(size: (u32, u32), format: RowFormat) -> Result<Option<Self>, Error> {
        let pending = Pending::default();
        let encoder = match format {
            RowFormat::PngDepths(..) | RowFormat::PngObjects => {
                encoder(pending.clone(), size, ColorType::Grayscale, BitDepth::Sixteen)?
            }
            RowFormat::PngNormals(_) => {
                encoder(pending.clone(), size, ColorType::Rgb, BitDepth::Eight)?
            }
            RowFormat::PngPicture => picture_encoder(pending.clone(), size)?,
            _ => return Ok(None),
        };
        let stream =
            encoder.write_header().and_then(|it| it.into_stream_writer_with_size(CHUNK_BYTES));
        Ok(Some(Self { stream: stream.map_err(as_error)?, pending, overflow: None }))
    }

    pub(super) fn write(
        &mut self,
        out: &mut impl Write,
        format: RowFormat,
        rows: &ScanRows,
    ) -> Result<(), Error> {
        match format {
            RowFormat::PngDepths(measure, scale) => {
                self.put_depths(rows.depths(measure).values(), scale)?;
            }
            RowFormat::PngObjects => {
                check_object_count(rows.scene())?;
                self.put(rows.objects().map(|object| label(object).to_be_bytes()))?;
            }
            RowFormat::PngNormals(space) => self.put(rows.normals(space).map(normal_colour))?,
            _ => self.stream.write_all(rows.colours().unwrap_or_default().as_flattened())?,
        }
        Ok(self.pending.pass_on(out)?)
    }

    pub(super) fn finish(self, out: &mut impl Write) -> Result<(), Error> {
        if let Some((_, error)) = self.overflow {
            return Err(error);
        }
        self.stream.finish().map_err(as_error)?;
        Ok(self.pending.pass_on(out)?)
    }

    /// After an overflow it only looks for a worse one, so that the scale that it suggests fits all.
    fn put_depths(&mut self, depths: &[f32], scale: f64) -> Result<(), Error> {
        match check_range(depths, scale) {
            Ok(()) if self.overflow.is_none() => {
                self.put(depths.iter().map(|&depth| (steps(depth, scale) as u16).to_be_bytes()))
            }
            Err(error @ Error::DepthOverflow { depth, largest_scale: Some(_), .. }) => {
                if self.overflow.as_ref().is_none_or(|&(greatest, _)| depth > greatest) {
                    self.overflow = Some((depth, error));
                }
                Ok(())
            }
            other => other,
        }
    }

    fn put<const N: usize>(&mut self, pixels: impl Iterator<Item = [u8; N]>) -> Result<(), Error> {
        Ok(self.stream.write_all(pixels.collect::<Vec<_>>().as_flattened())?)
    }
}

impl Pending {
    fn bytes(&self) -> MutexGuard<'_, Vec<u8>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn pass_on(&self, out: &mut impl Write) -> io::Result<()> {
        out.write_all(&mem::take(&mut *self.bytes()))
    }
}

impl Write for Pending {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bytes().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl fmt::Debug for Compressor {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Compressor").finish_non_exhaustive()
    }
}
