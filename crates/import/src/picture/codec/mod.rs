//! The formats of pictures. The content decides which one a file is in.
//!
//! TGA and BMP are decoded here. The `image` crate (0.25) has both, but brings colour management that
//! takes longer to compile than all the other codecs together, and `zune-bmp` (0.5) passes over the padding
//! of rows that have fewer than 8 bits to a texel.

mod bmp;
mod jpeg;
mod png;
mod tga;
mod webp;

use std::fmt::Display;

use crate::error::{Error, Result};

type Texel = [u8; 4];

struct Codec {
    recognises: fn(&[u8]) -> bool,
    /// Reads no more than the header.
    size: fn(&[u8]) -> Result<(u32, u32)>,
    decode: fn(&[u8], &mut [Texel]) -> Result<()>,
    /// What the format can pack at best.
    most_texels_in_a_byte: u64,
}

/// TGA comes last, since it has no signature.
const CODECS: [Codec; 5] = [png::CODEC, jpeg::CODEC, webp::CODEC, bmp::CODEC, tga::CODEC];

/// The size that the header gives, and the most texels that a file of this length can hold.
pub(super) fn size(bytes: &[u8]) -> Result<((u32, u32), u64)> {
    let codec = codec_of(bytes)?;
    Ok(((codec.size)(bytes)?, codec.most_texels_in_a_byte.saturating_mul(bytes.len() as u64)))
}

/// Fills as many texels as the [size] says.
pub(super) fn decode(bytes: &[u8], texels: &mut [Texel]) -> Result<()> {
    (codec_of(bytes)?.decode)(bytes, texels)
}

fn codec_of(bytes: &[u8]) -> Result<&'static Codec> {
    CODECS.iter().find(|codec| (codec.recognises)(bytes)).ok_or_else(|| {
        Error::unsupported("the picture is not in PNG, JPEG, WebP, BMP or TGA")
            .with_remedy("convert it")
    })
}

/// Spreads out the samples that a decoder has packed into the start of the texels.
fn widen<const N: usize>(texels: &mut [Texel], widened: impl Fn([u8; N]) -> Texel) {
    // From the end, so that no sample is overwritten before it is read.
    for index in (0..texels.len()).rev() {
        texels[index] = widened(texels.as_flattened().as_chunks().0[index]);
    }
}

/// Takes bytes from the front.
fn take<'b>(bytes: &mut &'b [u8], count: usize) -> Result<&'b [u8]> {
    bytes.split_off(..count).ok_or_else(|| damaged("it ends too soon"))
}

/// The number that up to four bytes spell, the lowest first.
#[inline]
fn little_endian(bytes: &[u8]) -> u32 {
    bytes.iter().rev().fold(0, |sum, &byte| sum << 8 | u32::from(byte))
}

/// The texel whose red, green, blue and alpha stand in these bits of a value. A channel without any bits
/// is full.
#[inline]
fn unmasked(value: u32, masks: [u32; 4]) -> Texel {
    masks.map(|mask| match u64::from(mask) {
        0 => u8::MAX,
        full => ((u64::from(value & mask) * 255 + full / 2) / full) as u8,
    })
}

/// Blue, green and red in a byte each, and then perhaps alpha.
const BGR: [u32; 4] = [0xff_0000, 0xff00, 0xff, 0];
const BGRA: [u32; 4] = [0xff_0000, 0xff00, 0xff, 0xff00_0000];
/// The same in five bits each.
const BGR_555: [u32; 4] = [0x7c00, 0x03e0, 0x001f, 0];

fn turn_upside_down(texels: &mut [Texel], width: usize) {
    texels.reverse();
    texels.chunks_mut(width).for_each(<[Texel]>::reverse);
}

/// Many programs write zero where they have no alpha, and nobody means a texture to be invisible.
fn fill_unused_alpha(texels: &mut [Texel]) {
    if texels.iter().all(|texel| texel[3] == 0) {
        for texel in texels {
            texel[3] = u8::MAX;
        }
    }
}

fn damaged(cause: impl Display) -> Error {
    Error::malformed(format!("the picture cannot be decoded: {cause}"))
}
