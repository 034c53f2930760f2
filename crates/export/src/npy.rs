//! Arrays for NumPy's `load`, of shape (height, width) with the top row first.
//!
//! The format, version 1.0, is a line of text followed by the values, which is less code than the
//! calls to a crate for it would be.

use std::io::{self, Write};

use hither_stage::geometry::ObjectId;
use hither_stage::{DepthMap, NormalSpace, Pixels, Scan};

use crate::Error;

/// Writes depths as `float32`. Those of [`Pixels`] are along the view axis, with 0 for nothing.
///
/// # Errors
///
/// If `out` fails.
pub fn write_depths<'d>(out: impl Write, depths: impl Into<DepthMap<'d>>) -> Result<(), Error> {
    let depths = depths.into();
    let values = depths.values().iter().map(|depth| [depth.to_le_bytes()]);
    Ok(write_array(out, "<f4", depths.size(), values)?)
}

/// Writes the triangle numbers as `int32`, with −1 for nothing.
///
/// # Errors
///
/// If `out` fails.
pub fn write_triangles(out: impl Write, pixels: &Pixels<'_>) -> Result<(), Error> {
    // Every number fits 31 bits, and `NOTHING` has the bits of −1.
    let values = pixels.triangles().iter().map(|number| [number.to_le_bytes()]);
    Ok(write_array(out, "<i4", pixels.size(), values)?)
}

/// Writes the objects' numbers as `int32`, with −1 for nothing.
///
/// # Errors
///
/// If `out` fails.
pub fn write_objects(out: impl Write, scan: &Scan<'_>) -> Result<(), Error> {
    let values = scan.objects().map(|object| [object_bytes(object)]);
    Ok(write_array(out, "<i4", scan.pixels().size(), values)?)
}

/// Writes unit normals as `float32` of shape (height, width, 3), with zero for nothing.
///
/// # Errors
///
/// If `out` fails.
pub fn write_normals(out: impl Write, scan: &Scan<'_>, space: NormalSpace) -> Result<(), Error> {
    let values = scan.normals(space).map(|normal| normal.to_array().map(f32::to_le_bytes));
    Ok(write_array(out, "<f4", scan.pixels().size(), values)?)
}

pub(crate) fn object_bytes(object: Option<ObjectId>) -> [u8; 4] {
    object.map_or(-1, |it| it.index() as i32).to_le_bytes()
}

/// Each pixel has `N` values of four bytes.
fn write_array<const N: usize>(
    mut out: impl Write,
    dtype: &str,
    size: (u32, u32),
    mut pixels: impl Iterator<Item = [[u8; 4]; N]>,
) -> io::Result<()> {
    /// Enough pixels to make a system call worthwhile, and few enough to stay in the cache.
    const BATCH: usize = 1 << 15;
    out.write_all(&header(dtype, size, N))?;
    let mut batch = Vec::new();
    loop {
        batch.clear();
        batch.extend(pixels.by_ref().take(BATCH));
        out.write_all(batch.as_flattened().as_flattened())?;
        if batch.len() < BATCH {
            return out.flush();
        }
    }
}

pub(crate) fn header(dtype: &str, (width, height): (u32, u32), channels: usize) -> Vec<u8> {
    const MAGIC_AND_VERSION: &[u8] = b"\x93NUMPY\x01\x00";
    /// The values must start at a multiple of 64 bytes, and the longest shape fits in twice that.
    const TEXT_LENGTH: usize = 128 - MAGIC_AND_VERSION.len() - size_of::<u16>();
    let shape = match channels {
        1 => format!("{height}, {width}"),
        _ => format!("{height}, {width}, {channels}"),
    };
    let fields = format!("{{'descr': '{dtype}', 'fortran_order': False, 'shape': ({shape}), }}");
    let text = format!("{fields:padded$}\n", padded = TEXT_LENGTH - 1);
    [MAGIC_AND_VERSION, &(TEXT_LENGTH as u16).to_le_bytes(), text.as_bytes()].concat()
}
