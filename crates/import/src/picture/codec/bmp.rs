//! The bitmaps of Windows and OS/2: padded rows of colours or of indices into a palette, or indices in runs.

use super::{
    BGR, BGR_555, Codec, Texel, damaged, fill_unused_alpha, little_endian, take, turn_upside_down,
    unmasked,
};
use crate::error::{Error, Result};

pub(super) const CODEC: Codec = Codec {
    recognises: |bytes| bytes.starts_with(b"BM"),
    size: |bytes| Bitmap::open(bytes).map(|it| (it.width as u32, it.height as u32)),
    decode,
    // Four bytes can skip any number of texels, but a file that is sparser than PNG can be is no texture.
    most_texels_in_a_byte: super::png::CODEC.most_texels_in_a_byte,
};

const BLACK: Texel = [0, 0, 0, u8::MAX];

/// Where the header that describes the picture begins, after that of the file.
const INFO: usize = 14;
/// The lengths of that header: in the first version, in the usual one, and with a mask for alpha.
const OLDEST: usize = 12;
const USUAL: usize = 40;
const WITH_ALPHA: usize = 56;

struct Bitmap<'b> {
    width: usize,
    height: usize,
    starts_at_top: bool,
    bits: usize,
    coding: Coding,
    palette: Vec<Texel>,
    data: &'b [u8],
}

enum Coding {
    Indices,
    Runs,
    /// The bits of red, green, blue and alpha.
    Masks([u32; 4]),
}

impl<'b> Bitmap<'b> {
    fn open(bytes: &'b [u8]) -> Result<Self> {
        let field = |offset: usize, length: usize| {
            let field = bytes.get(offset..offset + length);
            field.map(little_endian).ok_or_else(|| damaged("it ends too soon"))
        };
        let header_length = field(INFO, 4)? as usize;
        let (width, height, bits) = if header_length == OLDEST {
            (field(18, 2)? as i32, field(20, 2)? as i32, field(24, 2)?)
        } else {
            (field(18, 4)? as i32, field(22, 4)? as i32, field(28, 2)?)
        };
        if width <= 0 || height == 0 {
            return Err(damaged("it has no texels"));
        }
        let compression = if header_length < USUAL { 0 } else { field(30, 4)? };
        let coding = match (compression, bits) {
            (0, 1 | 2 | 4 | 8) => Coding::Indices,
            (0, 16) => Coding::Masks(BGR_555),
            (0, 24 | 32) => Coding::Masks(BGR),
            (1, 8) | (2, 4) => Coding::Runs,
            (3 | 6, 16 | 32) => {
                let has_alpha = compression == 6 || header_length >= WITH_ALPHA;
                let alpha = if has_alpha { field(66, 4)? } else { 0 };
                Coding::Masks([field(54, 4)?, field(58, 4)?, field(62, 4)?, alpha])
            }
            _ => {
                let cause = format!("BMP of {bits} bits in compression {compression} is not read");
                return Err(Error::unsupported(cause).with_remedy("convert it"));
            }
        };

        let mut data = bytes;
        let before_data = take(&mut data, field(10, 4)? as usize)?;
        let entries = before_data.get(INFO.saturating_add(header_length)..).unwrap_or_default();
        let entries = entries.chunks_exact(if header_length == OLDEST { 3 } else { 4 }).take(256);
        Ok(Self {
            width: width as usize,
            height: height.unsigned_abs() as usize,
            starts_at_top: height < 0,
            bits: bits as usize,
            coding,
            palette: entries.map(|entry| unmasked(little_endian(entry), BGR)).collect(),
            data,
        })
    }

    /// The colour of one of the indices that are packed into these bytes, from their high bits down.
    #[inline]
    fn indexed(&self, packed: &[u8], place: usize) -> Texel {
        let bit = place * self.bits;
        let index = (packed[bit / 8] << (bit % 8)) >> (8 - self.bits);
        self.palette.get(usize::from(index)).copied().unwrap_or(BLACK)
    }

    fn read_rows(&self, texels: &mut [Texel]) -> Result<()> {
        let length = self.width.saturating_mul(self.bits).div_ceil(8);
        let mut data = self.data;
        for row in texels.chunks_mut(self.width) {
            let packed = take(&mut data, length)?;
            // The last row often lacks its padding.
            data = data.get(length.next_multiple_of(4) - length..).unwrap_or_default();
            for (x, texel) in row.iter_mut().enumerate() {
                *texel = match self.coding {
                    Coding::Masks(masks) => {
                        let sample = &packed[x * (self.bits / 8)..][..self.bits / 8];
                        unmasked(little_endian(sample), masks)
                    }
                    _ => self.indexed(packed, x),
                };
            }
        }
        Ok(())
    }

    fn read_runs(&self, texels: &mut [Texel]) -> Result<()> {
        const END_OF_ROW: u8 = 0;
        const END_OF_PICTURE: u8 = 1;
        const MOVE: u8 = 2;

        texels.fill(self.palette.first().copied().unwrap_or(BLACK));
        let mut data = self.data;
        let (mut x, mut y) = (0, 0);
        while y < self.height {
            let rest_of_row = &mut texels[y * self.width..][x.min(self.width)..self.width];
            let mut paint = |count: u8, texel_at: &dyn Fn(usize) -> Texel| {
                for (place, texel) in rest_of_row.iter_mut().take(count.into()).enumerate() {
                    *texel = texel_at(place);
                }
                x = x.saturating_add(count.into());
            };
            match take(&mut data, 2)?.as_chunks().0[0] {
                [0, END_OF_ROW] => (x, y) = (0, y + 1),
                [0, END_OF_PICTURE] => break,
                [0, MOVE] => {
                    let [across, up] = take(&mut data, 2)?.as_chunks().0[0].map(usize::from);
                    (x, y) = (x.saturating_add(across), y + up);
                }
                [0, count] => {
                    let packed =
                        take(&mut data, (usize::from(count) * self.bits).div_ceil(16) * 2)?;
                    paint(count, &|place| self.indexed(packed, place));
                }
                [count, byte] => {
                    paint(count, &|place| self.indexed(&[byte], place % (8 / self.bits)));
                }
            }
        }
        Ok(())
    }
}

fn decode(bytes: &[u8], texels: &mut [Texel]) -> Result<()> {
    let bitmap = Bitmap::open(bytes)?;
    match bitmap.coding {
        Coding::Runs => bitmap.read_runs(texels)?,
        Coding::Indices | Coding::Masks(_) => bitmap.read_rows(texels)?,
    }
    if !bitmap.starts_at_top {
        turn_upside_down(texels, bitmap.width);
    }
    fill_unused_alpha(texels);
    Ok(())
}
