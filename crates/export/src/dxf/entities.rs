//! Faces as hatches, and lines as polylines.

use std::io;

use hither_stage::geometry::glam::DVec2;

use super::handles::{FIRST_ENTITY, MODEL_SPACE};
use super::palette::Palette;
use super::tables::{FACES_LAYER, layer_name};
use super::tags::Tags;
use super::{in_model_space, names};
use crate::layout::{Fill, Layer, Layout, Path, Placement};

/// The first handle that no entity has.
pub(super) fn next_handle(layout: &Layout<'_>) -> usize {
    FIRST_ENTITY + layout.fills.len() + layout.layers.iter().flat_map(Layer::paths).count()
}

/// Readers paint in the order of the handles.
pub(super) fn write(tags: &mut Tags<'_>, layout: &Layout<'_>) -> io::Result<()> {
    let mut handle = FIRST_ENTITY;
    let mut start = |tags: &mut Tags<'_>, kind, layer| {
        tags.start(kind, handle, MODEL_SPACE.record)?;
        handle += 1;
        tags.put(100, "AcDbEntity")?;
        tags.put(8, layer)
    };
    let palette = Palette::new();
    for fill in &layout.fills {
        start(tags, "HATCH", FACES_LAYER)?;
        let [red, green, blue] = fill.colour;
        tags.put(62, palette.nearest(fill.colour))?;
        tags.put(420, u32::from_be_bytes([0, red, green, blue]))?;
        write_hatch(tags, fill, &layout.placement)?;
    }
    for layer in &layout.layers {
        for group in &layer.groups {
            let extended_data = names::extended_data(&group.objects);
            for path in &group.paths {
                start(tags, "LWPOLYLINE", layer_name(layer.pen))?;
                write_polyline(tags, path, &layout.placement)?;
                extended_data.iter().try_for_each(|(code, value)| tags.put(code, value))?;
            }
        }
    }
    Ok(())
}

fn write_hatch(tags: &mut Tags<'_>, fill: &Fill, placement: &Placement) -> io::Result<()> {
    const EXTERNAL: u8 = 1;
    const POLYLINE: u8 = 2;
    tags.list("100 AcDbHatch; 10 0; 20 0; 30 0; 210 0; 220 0; 230 1; 2 SOLID; 70 1; 71 0")?;
    tags.put(91, fill.rings.len())?;
    for (index, ring) in fill.rings.iter().enumerate() {
        tags.put(92, if index == 0 { POLYLINE | EXTERNAL } else { POLYLINE })?;
        tags.list("72 0; 73 1")?;
        tags.put(93, ring.len())?;
        write_points(tags, ring, placement)?;
        tags.put(97, 0)?;
    }
    // The even-odd rule, a predefined pattern, and no seed points.
    tags.list("75 0; 76 1; 98 0")
}

fn write_polyline(tags: &mut Tags<'_>, path: &Path, placement: &Placement) -> io::Result<()> {
    const CLOSED: u8 = 1;
    /// Otherwise the dashes start afresh at each point, and a fine curve looks solid.
    const UNBROKEN_PATTERN: u8 = 128;
    tags.put(100, "AcDbPolyline")?;
    tags.put(90, path.points.len())?;
    tags.put(70, if path.is_closed { UNBROKEN_PATTERN | CLOSED } else { UNBROKEN_PATTERN })?;
    write_points(tags, &path.points, placement)
}

fn write_points(tags: &mut Tags<'_>, points: &[DVec2], placement: &Placement) -> io::Result<()> {
    points.iter().try_for_each(|&point| tags.point(10, in_model_space(placement, point)))
}
