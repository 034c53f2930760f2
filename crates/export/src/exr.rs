//! Depths and normals as OpenEXR: one part, by scan lines, in 32-bit floats.
//!
//! Without compression the format is a short header and the rows. Writing that here keeps the bytes the
//! same in every build, and saves compiling the `exr` crate.

use std::io::{self, Write};
use std::ops::Range;

use hither_stage::geometry::glam::Vec3;
use hither_stage::{DepthMap, NormalSpace, Scan};

use crate::Error;

/// The names of channels must be in alphabetical order.
pub(crate) const DEPTH: [&str; 1] = ["Y"];
pub(crate) const NORMAL: [&str; 3] = ["B", "G", "R"];

/// Writes depths as the channel `Y`, which is the one that viewers and OpenCV take for a grey image.
///
/// # Errors
///
/// If the image has no pixels, or `out` fails.
pub fn write_depths<'d>(out: impl Write, depths: impl Into<DepthMap<'d>>) -> Result<(), Error> {
    let depths = depths.into();
    write_channels(out, depths.size(), DEPTH, depths.values().iter().map(|&depth| [depth]))
}

/// Writes unit normals with x, y and z as the channels `R`, `G` and `B`, and zero for nothing.
///
/// # Errors
///
/// If `out` fails.
pub fn write_normals(out: impl Write, scan: &Scan<'_>, space: NormalSpace) -> Result<(), Error> {
    write_channels(out, scan.pixels().size(), NORMAL, scan.normals(space).map(channels_of))
}

pub(crate) fn channels_of(normal: Vec3) -> [f32; 3] {
    [normal.z, normal.y, normal.x]
}

fn write_channels<const N: usize>(
    mut out: impl Write,
    size: (u32, u32),
    names: [&str; N],
    pixels: impl Iterator<Item = [f32; N]>,
) -> Result<(), Error> {
    write_start(&mut out, size, &names)?;
    write_rows(&mut out, size.0, 0..size.1, pixels)?;
    Ok(out.flush()?)
}

/// The header, and a table of where each row starts.
pub(crate) fn write_start(
    mut out: impl Write,
    size: (u32, u32),
    names: &[&str],
) -> Result<(), Error> {
    if size.0 == 0 || size.1 == 0 {
        return Err(Error::EmptyImage { size });
    }
    let row_length = row_length(size.0, names.len())?;
    let header = header(size, names);
    out.write_all(&header)?;
    let first_row = header.len() as u64 + 8 * u64::from(size.1);
    for y in 0..u64::from(size.1) {
        out.write_all(&(first_row + y * (8 + row_length as u64)).to_le_bytes())?;
    }
    Ok(())
}

/// Each row comes after its number and its length.
pub(crate) fn write_rows<const N: usize>(
    mut out: impl Write,
    width: u32,
    rows: Range<u32>,
    mut pixels: impl Iterator<Item = [f32; N]>,
) -> io::Result<()> {
    let row_length = row_length(width, N)?;
    let (mut row, mut words) = (Vec::new(), Vec::new());
    for y in rows {
        row.clear();
        row.extend(pixels.by_ref().take(width as usize));
        words.clear();
        words.extend([y.to_le_bytes(), row_length.to_le_bytes()]);
        for channel in 0..N {
            words.extend(row.iter().map(|pixel| pixel[channel].to_le_bytes()));
        }
        out.write_all(words.as_flattened())?;
    }
    Ok(())
}

fn row_length(width: u32, channels: usize) -> io::Result<i32> {
    let bytes = u64::from(width) * (channels * size_of::<f32>()) as u64;
    i32::try_from(bytes).map_err(|_| io::Error::other("the rows are too long for EXR"))
}

fn header((width, height): (u32, u32), names: &[&str]) -> Vec<u8> {
    const MAGIC_AND_VERSION: [u8; 8] = [0x76, 0x2f, 0x31, 0x01, 2, 0, 0, 0];
    /// The type of floats, a flag with its padding, and one sample for each pixel across and down.
    const FULL_FLOATS: [u32; 4] = [2, 0, 1, 1];
    let words = |values: [u32; 4]| values.map(u32::to_le_bytes).concat();
    let mut channels = Vec::new();
    for name in names {
        channels.extend_from_slice(&[name.as_bytes(), &[0], &words(FULL_FLOATS)].concat());
    }
    channels.push(0);
    let (window, one) = (words([0, 0, width - 1, height - 1]), 1_f32.to_le_bytes());
    let attributes: [(&str, &str, &[u8]); 8] = [
        ("channels", "chlist", &channels),
        ("compression", "compression", &[0]),
        ("dataWindow", "box2i", &window),
        ("displayWindow", "box2i", &window),
        ("lineOrder", "lineOrder", &[0]),
        ("pixelAspectRatio", "float", &one),
        ("screenWindowCenter", "v2f", &[0; 8]),
        ("screenWindowWidth", "float", &one),
    ];
    let mut header = MAGIC_AND_VERSION.to_vec();
    for &(name, kind, value) in &attributes {
        let length = (value.len() as u32).to_le_bytes();
        let attribute = [name.as_bytes(), &[0], kind.as_bytes(), &[0], &length, value].concat();
        header.extend_from_slice(&attribute);
    }
    header.push(0);
    header
}
