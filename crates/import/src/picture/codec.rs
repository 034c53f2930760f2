//! PNG and JPEG. The content decides which.

use std::fmt::Display;
use std::io::Cursor;

use jpeg_decoder::{ImageInfo, PixelFormat};

use crate::error::{Error, Result};

/// A file whose header has been read.
enum Opened<'b> {
    Png(Box<png::Reader<Cursor<&'b [u8]>>>),
    Jpeg(Box<jpeg_decoder::Decoder<&'b [u8]>>, ImageInfo),
}

type ToRgb = fn(&[u8]) -> [u8; 3];

pub(super) fn size(bytes: &[u8]) -> Result<(u32, u32)> {
    Ok(match open(bytes)? {
        Opened::Png(reader) => reader.info().size(),
        Opened::Jpeg(_, info) => (info.width.into(), info.height.into()),
    })
}

/// Fills as many texels as the [size] says.
pub(super) fn decode(bytes: &[u8], texels: &mut [[u8; 4]]) -> Result<()> {
    match open(bytes)? {
        Opened::Png(mut reader) => {
            let frame = reader.next_frame(texels.as_flattened_mut()).map_err(damaged)?;
            if frame.color_type == png::ColorType::GrayscaleAlpha {
                // From the end, so that no pair is overwritten before it is read.
                for index in (0..texels.len()).rev() {
                    let [grey, alpha] = texels.as_flattened().as_chunks().0[index];
                    texels[index] = [grey, grey, grey, alpha];
                }
            }
        }
        Opened::Jpeg(mut decoder, info) => {
            let (convert, samples) =
                (to_rgb(info.pixel_format)?, decoder.decode().map_err(damaged)?);
            for (texel, sample) in
                texels.iter_mut().zip(samples.chunks_exact(info.pixel_format.pixel_bytes()))
            {
                let [red, green, blue] = convert(sample);
                *texel = [red, green, blue, u8::MAX];
            }
        }
    }
    Ok(())
}

fn open(bytes: &[u8]) -> Result<Opened<'_>> {
    match bytes {
        [0x89, b'P', b'N', b'G', ..] => {
            let mut decoder = png::Decoder::new(Cursor::new(bytes));
            decoder
                .set_transformations(png::Transformations::STRIP_16 | png::Transformations::ALPHA);
            Ok(Opened::Png(Box::new(decoder.read_info().map_err(damaged)?)))
        }
        [0xff, 0xd8, ..] => {
            let mut decoder = jpeg_decoder::Decoder::new(bytes);
            decoder.read_info().map_err(damaged)?;
            let info = decoder.info().ok_or_else(|| damaged("it has no frame"))?;
            Ok(Opened::Jpeg(Box::new(decoder), info))
        }
        _ => {
            Err(Error::unsupported("the picture is neither PNG nor JPEG").with_remedy("convert it"))
        }
    }
}

fn to_rgb(format: PixelFormat) -> Result<ToRgb> {
    Ok(match format {
        PixelFormat::L8 => |it| [it[0]; 3],
        PixelFormat::RGB24 => |it| [it[0], it[1], it[2]],
        PixelFormat::CMYK32 => {
            |it| [it[0], it[1], it[2]].map(|ink| (u16::from(!ink) * u16::from(!it[3]) / 255) as u8)
        }
        PixelFormat::L16 => {
            return Err(
                Error::unsupported("the JPEG has more than 8 bits").with_remedy("convert it")
            );
        }
    })
}

fn damaged(cause: impl Display) -> Error {
    Error::malformed(format!("the picture cannot be decoded: {cause}"))
}
