//! Truevision's TGA: colours, greys or indices into a palette, plain or in runs.

use super::{
    BGR, BGR_555, BGRA, Codec, Texel, damaged, fill_unused_alpha, little_endian, take,
    turn_upside_down, unmasked,
};
use crate::error::Result;

pub(super) const CODEC: Codec = Codec {
    recognises: |bytes| Header::parse(bytes).is_some(),
    size: |bytes| header(bytes).map(|it| (it.width, it.height)),
    decode,
    // The longest run, in two bytes.
    most_texels_in_a_byte: 128 / 2,
};

const HEADER_LENGTH: usize = 18;

#[expect(clippy::struct_excessive_bools, reason = "each is a bit of the file's header")]
struct Header {
    comment_length: usize,
    palette_first: usize,
    palette_count: usize,
    palette_bits: u8,
    kind: Kind,
    has_runs: bool,
    width: u32,
    height: u32,
    bits: u8,
    has_alpha: bool,
    starts_at_right: bool,
    starts_at_top: bool,
}

#[derive(Clone, Copy)]
enum Kind {
    Indexed,
    Colour,
    Grey,
}

impl Header {
    /// `None` unless every field has a possible value, which is all that tells a TGA file from another.
    fn parse(bytes: &[u8]) -> Option<Self> {
        let fields: &[u8; HEADER_LENGTH] = bytes.first_chunk()?;
        let pair = |offset: usize| little_endian(&fields[offset..offset + 2]);
        let [comment_length, palettes, code, ..] = *fields;
        let [.., bits, descriptor] = *fields;
        let palette_bits = fields[7];
        let kind = match (code, palettes, bits) {
            (1 | 9, 1, 8 | 16) if matches!(palette_bits, 15 | 16 | 24 | 32) => Kind::Indexed,
            (2 | 10, 0 | 1, 15 | 16 | 24 | 32) => Kind::Colour,
            (3 | 11, 0 | 1, 8 | 16) => Kind::Grey,
            _ => return None,
        };
        let header = Self {
            comment_length: comment_length.into(),
            palette_first: pair(3) as usize,
            palette_count: usize::from(palettes) * pair(5) as usize,
            palette_bits,
            kind,
            has_runs: code & 8 != 0,
            width: pair(12),
            height: pair(14),
            bits,
            has_alpha: descriptor & 0x0f != 0,
            starts_at_right: descriptor & 0x10 != 0,
            starts_at_top: descriptor & 0x20 != 0,
        };
        (header.width > 0 && header.height > 0).then_some(header)
    }

    #[inline]
    fn colour(&self, sample: &[u8]) -> Texel {
        let masks = match sample.len() {
            2 if self.has_alpha => [BGR_555[0], BGR_555[1], BGR_555[2], 0x8000],
            2 => BGR_555,
            3 => BGR,
            // Many programs fill the fourth byte without announcing it.
            _ => BGRA,
        };
        unmasked(little_endian(sample), masks)
    }

    #[inline]
    fn texel(&self, sample: &[u8], palette: &[u8]) -> Result<Texel> {
        Ok(match self.kind {
            Kind::Colour => self.colour(sample),
            Kind::Grey => {
                [sample[0], sample[0], sample[0], sample.get(1).copied().unwrap_or(u8::MAX)]
            }
            Kind::Indexed => {
                let index = (little_endian(sample) as usize).checked_sub(self.palette_first);
                let entry =
                    index.and_then(|it| palette.chunks(bytes_of(self.palette_bits)).nth(it));
                self.colour(entry.ok_or_else(|| damaged("a colour is not in its palette"))?)
            }
        })
    }
}

fn header(bytes: &[u8]) -> Result<Header> {
    Header::parse(bytes).ok_or_else(|| damaged("its header is impossible"))
}

fn decode(mut bytes: &[u8], texels: &mut [Texel]) -> Result<()> {
    let header = header(bytes)?;
    take(&mut bytes, HEADER_LENGTH + header.comment_length)?;
    let palette = take(&mut bytes, header.palette_count * bytes_of(header.palette_bits))?;
    let sample_length = bytes_of(header.bits);

    let mut rest = &mut *texels;
    while !rest.is_empty() {
        let (count, repeats) = if header.has_runs {
            let code = take(&mut bytes, 1)?[0];
            (rest.len().min(usize::from(code & 0x7f) + 1), code & 0x80 != 0)
        } else {
            (rest.len(), false)
        };
        let packet;
        (packet, rest) = rest.split_at_mut(count);
        if repeats {
            packet.fill(header.texel(take(&mut bytes, sample_length)?, palette)?);
        } else {
            for texel in packet {
                *texel = header.texel(take(&mut bytes, sample_length)?, palette)?;
            }
        }
    }

    let width = header.width as usize;
    if header.starts_at_right {
        texels.chunks_mut(width).for_each(<[Texel]>::reverse);
    }
    if !header.starts_at_top {
        turn_upside_down(texels, width);
    }
    fill_unused_alpha(texels);
    Ok(())
}

fn bytes_of(bits: u8) -> usize {
    usize::from(bits).div_ceil(8)
}
