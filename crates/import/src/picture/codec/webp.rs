//! WebP, with loss or without. Of an animation, the first frame is taken.

use std::io::Cursor;

use image_webp::WebPDecoder;

use super::{Codec, Texel, damaged, widen};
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
    if decoder.has_alpha() {
        return decoder.read_image(texels.as_flattened_mut()).map_err(damaged);
    }
    let length = 3 * texels.len();
    decoder.read_image(&mut texels.as_flattened_mut()[..length]).map_err(damaged)?;
    widen(texels, |[red, green, blue]| [red, green, blue, u8::MAX]);
    Ok(())
}
