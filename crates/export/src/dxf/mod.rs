//! Drawings as DXF R2000.
//!
//! Coordinates are millimetres on the page, with y up from its bottom left corner. Lines are
//! `LWPOLYLINE`s on the layers `VISIBLE` and `HIDDEN`, which set their weight and line type. Faces are
//! solid `HATCH`es on the layer `FACES`, with the nearest of R2000's numbered colours, and the true one
//! for readers that know it.
//!
//! A line's extended data, under the application `HITHER`, has a list for each object that it lies on:
//! the number, and then the name in parts of at most 255 bytes. Names use the format's escapes, such as
//! `^J` and `\U+00E9`, and are cut off at its limit of 16 kB for an entity.
//!
//! The format is written directly, because the `dxf` crate brings in `image`, `chrono` and `uuid`, and
//! by default stamps a file with the time and with random identifiers.

mod entities;
mod handles;
mod header;
mod names;
mod objects;
mod palette;
mod tables;
mod tags;

use std::io::Write;

use hither_stage::Drawing;
use hither_stage::geometry::glam::{DVec2, dvec2};

use self::tags::Tags;
use crate::layout::{Layout, Placement, bounds};
use crate::{Error, Page};

/// Writes a drawing into model space, in millimetres to six decimals.
///
/// # Errors
///
/// If a coordinate is not finite or is out of all proportion, or the drawing cannot go on this
/// [`Page`]; nothing has then been written. Also if `out` fails.
pub fn write_drawing(mut out: impl Write, drawing: &Drawing<'_>, page: &Page) -> Result<(), Error> {
    let layout = Layout::new(drawing, page)?;
    let placement = &layout.placement;
    let size = in_model_space(placement, placement.size.with_y(0.0));
    let extents = bounds(layout.points().map(|it| in_model_space(placement, it)));
    let paper = Paper { size, extents: extents.unwrap_or([DVec2::ZERO, size]) };

    let tags = &mut Tags::new(&mut out);
    tags.section("HEADER", |tags| header::write(tags, &paper, entities::next_handle(&layout)))?;
    tags.section("CLASSES", objects::write_classes)?;
    tags.section("TABLES", |tags| tables::write(tags, &paper, !page.has_dashes_as_geometry))?;
    tags.section("BLOCKS", objects::write_blocks)?;
    tags.section("ENTITIES", |tags| entities::write(tags, &layout))?;
    tags.section("OBJECTS", |tags| objects::write(tags, &paper))?;
    Ok(tags.put(0, "EOF")?)
}

/// The page in model space.
struct Paper {
    size: DVec2,
    /// The least and greatest coordinates of what is drawn.
    extents: [DVec2; 2],
}

fn in_model_space(placement: &Placement, point: DVec2) -> DVec2 {
    dvec2(point.x, placement.size.y - point.y) * placement.unit.millimetres()
}
