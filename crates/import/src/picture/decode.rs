//! PNG and JPEG.

use std::fmt::Display;
use std::io::Cursor;

use jpeg_decoder::PixelFormat;

use super::Picture;
use crate::context::Context;
use crate::error::{Error, Result};

/// Deflate packs at most 1,032 bytes into one, and each may hold eight texels. JPEG packs fewer.
const MOST_TEXELS_IN_A_BYTE: u64 = 1032 * 8;

/// A texel, and its share of the smaller copies.
const BYTES_PER_TEXEL: u64 = 6;

impl Picture {
    /// The content decides the format.
    pub(crate) fn decode(bytes: &[u8], context: &mut Context<'_>) -> Result<Self> {
        match bytes {
            [0x89, b'P', b'N', b'G', ..] => Self::from_png(bytes, context),
            [0xff, 0xd8, ..] => Self::from_jpeg(bytes, context),
            _ => {
                Err(Error::unsupported("the picture is neither PNG nor JPEG")
                    .with_remedy("convert it"))
            }
        }
    }

    fn from_png(bytes: &[u8], context: &mut Context<'_>) -> Result<Self> {
        let mut decoder = png::Decoder::new(Cursor::new(bytes));
        decoder.set_transformations(png::Transformations::STRIP_16 | png::Transformations::ALPHA);
        let mut reader = decoder.read_info().map_err(damaged)?;
        let mut picture = Self::blank(reader.info().size(), bytes.len(), context)?;
        let frame = reader.next_frame(picture.texels.as_flattened_mut()).map_err(damaged)?;
        if frame.color_type == png::ColorType::GrayscaleAlpha {
            // From the end, so that no pair is overwritten before it is read.
            for index in (0..picture.texels.len()).rev() {
                let [grey, alpha] = picture.texels.as_flattened().as_chunks().0[index];
                picture.texels[index] = [grey, grey, grey, alpha];
            }
        }
        Ok(picture)
    }

    fn from_jpeg(bytes: &[u8], context: &mut Context<'_>) -> Result<Self> {
        let mut decoder = jpeg_decoder::Decoder::new(bytes);
        decoder.read_info().map_err(damaged)?;
        let info = decoder.info().ok_or_else(|| damaged("it has no frame"))?;
        let mut picture =
            Self::blank((info.width.into(), info.height.into()), bytes.len(), context)?;
        let convert: fn(&[u8]) -> [u8; 3] = match info.pixel_format {
            PixelFormat::L8 => |it| [it[0]; 3],
            PixelFormat::RGB24 => |it| [it[0], it[1], it[2]],
            PixelFormat::CMYK32 => |it| {
                [it[0], it[1], it[2]].map(|ink| (u16::from(!ink) * u16::from(!it[3]) / 255) as u8)
            },
            PixelFormat::L16 => {
                return Err(
                    Error::unsupported("the JPEG has more than 8 bits").with_remedy("convert it")
                );
            }
        };
        let samples = decoder.decode().map_err(damaged)?;
        for (texel, sample) in
            picture.texels.iter_mut().zip(samples.chunks_exact(info.pixel_format.pixel_bytes()))
        {
            let [red, green, blue] = convert(sample);
            *texel = [red, green, blue, u8::MAX];
        }
        Ok(picture)
    }

    /// Takes the memory for a picture in a file of this length, if the limits allow.
    fn blank(size: (u32, u32), file_length: usize, context: &mut Context<'_>) -> Result<Self> {
        let count = u64::from(size.0) * u64::from(size.1);
        context.limits.check_texels(count)?;
        if count > file_length as u64 * MOST_TEXELS_IN_A_BYTE {
            return Err(Error::truncated(format!(
                "{count} texels are promised in {file_length} bytes"
            )));
        }
        context.will_unpack(count * BYTES_PER_TEXEL)?;
        Ok(Self { size, texels: vec![[0; 4]; count as usize] })
    }
}

fn damaged(cause: impl Display) -> Error {
    Error::malformed(format!("the picture cannot be decoded: {cause}"))
}
