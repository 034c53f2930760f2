//! Finds lines that coincide in the image.

mod grid;
mod ruler;
mod sheaves;

use hither_stage::Line;
use hither_stage::geometry::glam::DVec2;

pub(crate) use self::grid::Grid;
pub(crate) use self::ruler::Ruler;
pub(crate) use self::sheaves::Sheaves;

#[inline]
pub(crate) fn in_image(line: &Line) -> [DVec2; 2] {
    let [from, to] = line.ends();
    [from.truncate(), to.truncate()]
}

/// The sine of the angle by which the direction of a line with this length is in doubt. Two lines that differ
/// by more than both their sways do not lie along each other, though they may cross at a small angle.
#[inline]
fn sway(line: &Line, length: f64) -> f64 {
    const TOLERANCES: f64 = 2.5;
    TOLERANCES * line.tolerance() / length
}
