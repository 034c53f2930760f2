//! Finds lines that coincide in the image.

mod grid;
mod ruler;

use hither_stage::Line;
use hither_stage::geometry::glam::DVec2;

pub(crate) use self::grid::Grid;
pub(crate) use self::ruler::Ruler;

#[inline]
pub(crate) fn in_image(line: &Line) -> [DVec2; 2] {
    let [from, to] = line.ends();
    [from.truncate(), to.truncate()]
}
