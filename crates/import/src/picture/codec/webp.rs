//! WebP, with loss or without. Of an animation, the first frame is taken.

use std::io::Cursor;

use image_webp::WebPDecoder;

use super::{Codec, Texel, damaged, little_endian, widen};
use crate::error::Result;

pub(super) const CODEC: Codec = Codec {
    recognises: |bytes| bytes.starts_with(b"RIFF") && bytes.get(8..12) == Some(b"WEBP"),
    size: |bytes| Ok(open(bytes)?.dimensions()),
    decode,
    // A picture of one colour takes no bits at all for its texels.
    most_texels_in_a_byte: u64::MAX,
};

fn open(bytes: &[u8]) -> Result<WebPDecoder<Cursor<&[u8]>>> {
    WebPDecoder::new(Cursor::new(bytes)).map_err(damaged)
}

fn decode(bytes: &[u8], texels: &mut [Texel]) -> Result<()> {
    let mut decoder = open(bytes)?;
    check_frames(bytes, decoder.dimensions())?;
    if decoder.has_alpha() {
        return decoder.read_image(texels.as_flattened_mut()).map_err(damaged);
    }
    let length = 3 * texels.len();
    decoder.read_image(&mut texels.as_flattened_mut()[..length]).map_err(damaged)?;
    widen(texels, |[red, green, blue]| [red, green, blue, u8::MAX]);
    Ok(())
}

/// Only the size of the whole has been held against the limits, and the decoder would unpack a lossy frame
/// before it compares the two.
fn check_frames(bytes: &[u8], (width, height): (u32, u32)) -> Result<()> {
    const FILE_HEADER: usize = 12;
    const FRAME_HEADER: usize = 16;
    const SIZE_BITS: u32 = 0x3fff;
    let mut rest = bytes.get(FILE_HEADER..).unwrap_or_default();
    while let Some((header, content)) = rest.split_first_chunk::<8>() {
        let (kind, length) = header.split_at(4);
        if let (b"VP8 ", Some(size)) = (kind, content.get(6..10))
            && (little_endian(&size[..2]) & SIZE_BITS > width
                || little_endian(&size[2..]) & SIZE_BITS > height)
        {
            return Err(damaged("a frame is larger than the picture"));
        }
        // The frame of an animation has chunks within it.
        let length = if kind == b"ANMF" { FRAME_HEADER } else { little_endian(length) as usize };
        rest = content.get(length.saturating_add(length % 2)..).unwrap_or_default();
    }
    Ok(())
}
