//! PNG.

use std::io::Cursor;

use png::{ColorType, Decoder, Reader, Transformations};

use super::{Codec, Texel, damaged, widen};
use crate::error::Result;

pub(super) const CODEC: Codec = Codec {
    recognises: |bytes| bytes.starts_with(b"\x89PNG"),
    size: |bytes| Ok(open(bytes)?.info().size()),
    decode,
    // Deflate packs at most 1,032 bytes into one, and each may hold eight texels.
    most_texels_in_a_byte: 1032 * 8,
};

fn open(bytes: &[u8]) -> Result<Reader<Cursor<&[u8]>>> {
    let mut decoder = Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(Transformations::STRIP_16 | Transformations::ALPHA);
    decoder.read_info().map_err(damaged)
}

fn decode(bytes: &[u8], texels: &mut [Texel]) -> Result<()> {
    let frame = open(bytes)?.next_frame(texels.as_flattened_mut()).map_err(damaged)?;
    if frame.color_type == ColorType::GrayscaleAlpha {
        widen(texels, |[grey, alpha]| [grey, grey, grey, alpha]);
    }
    Ok(())
}
