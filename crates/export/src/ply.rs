//! Range scans as point clouds in PLY.

use std::io::{BufWriter, Write};

use hither_stage::{Pixels, Scan};

use crate::Error;

/// Writes a point for each pixel that shows something, by rows from the top, in little-endian binary.
///
/// Each has `x`, `y` and `z` in the world as doubles, which survey coordinates need; the normal `nx`, `ny`
/// and `nz`; its `triangle` and `object`; and its pixel's `column` and `row`.
///
/// # Errors
///
/// If `out` fails.
pub fn write_points(out: impl Write, scan: &Scan<'_>) -> Result<(), Error> {
    let count = scan.pixels().triangles().iter().filter(|&&it| it != Pixels::NOTHING).count();
    let mut out = BufWriter::with_capacity(1 << 16, out);
    writeln!(out, "ply\nformat binary_little_endian 1.0\nelement vertex {count}")?;
    for (kind, names) in
        [("double", "x y z"), ("float", "nx ny nz"), ("int", "triangle object column row")]
    {
        names.split(' ').try_for_each(|name| writeln!(out, "property {kind} {name}"))?;
    }
    writeln!(out, "end_header")?;
    for point in scan.points() {
        let (triangle, (column, row)) = (point.triangle(), point.pixel());
        let numbers = [triangle.number(), triangle.object().index() as u32, column, row];
        out.write_all(point.position().to_array().map(f64::to_le_bytes).as_flattened())?;
        out.write_all(point.normal().as_vec3().to_array().map(f32::to_le_bytes).as_flattened())?;
        out.write_all(numbers.map(u32::to_le_bytes).as_flattened())?;
    }
    Ok(out.flush()?)
}
