//! JPEG.

use jpeg_decoder::{Decoder, ImageInfo, PixelFormat};

use super::{Codec, Texel, damaged, png};
use crate::error::{Error, Result};

pub(super) const CODEC: Codec = Codec {
    recognises: |bytes| bytes.starts_with(b"\xff\xd8"),
    size: |bytes| open(bytes).map(|(_, info)| (info.width.into(), info.height.into())),
    decode,
    // It packs less tightly than PNG can.
    most_texels_in_a_byte: png::CODEC.most_texels_in_a_byte,
};

type ToRgb = fn(&[u8]) -> [u8; 3];

fn open(bytes: &[u8]) -> Result<(Decoder<&[u8]>, ImageInfo)> {
    let mut decoder = Decoder::new(bytes);
    decoder.read_info().map_err(damaged)?;
    let info = decoder.info().ok_or_else(|| damaged("it has no frame"))?;
    Ok((decoder, info))
}

fn decode(bytes: &[u8], texels: &mut [Texel]) -> Result<()> {
    let (mut decoder, info) = open(bytes)?;
    let convert = to_rgb(info.pixel_format)?;
    let samples = decoder.decode().map_err(damaged)?;
    let samples = samples.chunks_exact(info.pixel_format.pixel_bytes());
    for (texel, sample) in texels.iter_mut().zip(samples) {
        let [red, green, blue] = convert(sample);
        *texel = [red, green, blue, u8::MAX];
    }
    Ok(())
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
