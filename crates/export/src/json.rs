//! Drawings, and lists of what is visible, as JSON.
//!
//! ```json
//! {"version": 1, "size": [40, 50], "unit": "px", "lines": [
//! {"kind": "crease", "hidden": false, "object": 0, "name": "lid", "points": [[10.5, 20], [30, 20]]}], "faces": [
//! {"face": 12, "colour": [90, 120, 200], "rings": [[[10, 20], [30, 20], [30, 40.5]]]}]}
//! ```
//!
//! `unit` is `px` for image coordinates, or `mm` on a page with a scale. Either way y points down from
//! the top left corner, `size` is the page's, and numbers have all their digits.
//!
//! `lines` are the drawing's strokes in their order, neither joined nor cut into dashes; a closed one
//! repeats its first point. `object` and `name` say what it lies on.
//!
//! `face` is a triangle's number, and `colour` is in sRGB. `rings` are the shell and then the holes; a
//! ring does not repeat its first point. Later faces cover earlier ones.

use std::io::{self, Write};

use hither_stage::geometry::glam::DVec2;
use hither_stage::{Drawing, Face, Scan, Stroke};

use crate::layout::Placement;
use crate::{Error, Page};

/// Writes a drawing, one stroke or face to a line.
///
/// # Errors
///
/// If a coordinate is not finite, which JSON cannot say, or the drawing cannot go on this [`Page`];
/// nothing has then been written. Also if `out` fails.
pub fn write_drawing(mut out: impl Write, drawing: &Drawing<'_>, page: &Page) -> Result<(), Error> {
    let placement = Placement::new(drawing, page)?;
    let ([width, height], unit) = (placement.size.to_array(), placement.unit.symbol());
    write!(out, r#"{{"version": 1, "size": [{width}, {height}], "unit": "{unit}", "lines": "#)?;
    list(&mut out, drawing.strokes(), ",", |out, it| write_stroke(out, it, &placement))?;
    write!(out, r#", "faces": "#)?;
    list(&mut out, drawing.faces(), ",", |out, it| write_face(out, it, &placement))?;
    Ok(writeln!(out, "}}")?)
}

/// Writes the numbers of what is [visible](Scan::visible), and in lists of the same order the pixels that
/// show each face and object, and the objects' names.
///
/// ```json
/// {"version": 1,
/// "faces": [4, 5],
/// "face_pixels": [120, 136],
/// "vertices": [0, 1, 4, 5],
/// "objects": [0],
/// "object_pixels": [256],
/// "object_names": ["lid"]}
/// ```
///
/// # Errors
///
/// If `out` fails.
pub fn write_visible(mut out: impl Write, scan: &Scan<'_>) -> Result<(), Error> {
    let (visible, out) = (scan.visible(), &mut out);
    write!(out, "{{\"version\": 1,\n\"faces\": ")?;
    list(out, visible.faces(), ", ", |out, (number, _)| write!(out, "{number}"))?;
    write!(out, ",\n\"face_pixels\": ")?;
    list(out, visible.faces(), ", ", |out, (_, pixels)| write!(out, "{pixels}"))?;
    write!(out, ",\n\"vertices\": {:?},\n\"objects\": ", visible.vertices())?;
    list(out, visible.objects(), ", ", |out, (object, _)| write!(out, "{}", object.index()))?;
    write!(out, ",\n\"object_pixels\": ")?;
    list(out, visible.objects(), ", ", |out, (_, pixels)| write!(out, "{pixels}"))?;
    write!(out, ",\n\"object_names\": ")?;
    list(out, visible.objects(), ", ", |out, &(object, _)| {
        write_string(out, scan.scene().object_name(object).unwrap_or_default())
    })?;
    Ok(writeln!(out, "}}")?)
}

/// Writes the numbers of some faces and vertices, such as those that are exactly visible.
///
/// ```json
/// {"version": 1,
/// "faces": [4, 5],
/// "vertices": [0, 1, 4, 5]}
/// ```
///
/// # Errors
///
/// If `out` fails.
pub fn write_visible_set(
    mut out: impl Write,
    faces: &[u32],
    vertices: &[u64],
) -> Result<(), Error> {
    Ok(writeln!(out, "{{\"version\": 1,\n\"faces\": {faces:?},\n\"vertices\": {vertices:?}}}")?)
}

fn write_stroke(out: &mut impl Write, stroke: &Stroke, placement: &Placement) -> io::Result<()> {
    let (kind, hidden, object) = (stroke.kind().name(), stroke.is_hidden(), stroke.object());
    writeln!(out)?;
    write!(out, r#"{{"kind": "{kind}", "hidden": {hidden}, "object": {object}, "name": "#)?;
    write_string(out, stroke.object_name())?;
    write!(out, r#", "points": "#)?;
    write_points(out, stroke.points(), placement)?;
    write!(out, "}}")
}

fn write_face(out: &mut impl Write, face: &Face, placement: &Placement) -> io::Result<()> {
    writeln!(out)?;
    write!(out, r#"{{"face": {}, "colour": {:?}, "rings": "#, face.triangle(), face.colour())?;
    list(out, face.rings(), ", ", |out, ring| write_points(out, ring, placement))?;
    write!(out, "}}")
}

fn write_points(out: &mut impl Write, points: &[DVec2], placement: &Placement) -> io::Result<()> {
    list(out, points, ", ", |out, &point| {
        let [x, y] = placement.place(point).to_array();
        write!(out, "[{x}, {y}]")
    })
}

pub(crate) fn write_string(out: &mut impl Write, text: &str) -> io::Result<()> {
    write!(out, "\"")?;
    for character in text.chars() {
        match character {
            '"' | '\\' => write!(out, "\\{character}")?,
            '\0'..' ' | '\u{7f}'..='\u{9f}' | '\u{2028}' | '\u{2029}' => {
                write!(out, "\\u{:04x}", u32::from(character))?;
            }
            _ => write!(out, "{character}")?,
        }
    }
    write!(out, "\"")
}

fn list<Out: Write, Item>(
    out: &mut Out,
    items: &[Item],
    comma: &str,
    write_item: impl Fn(&mut Out, &Item) -> io::Result<()>,
) -> io::Result<()> {
    write!(out, "[")?;
    for (index, item) in items.iter().enumerate() {
        write!(out, "{}", if index == 0 { "" } else { comma })?;
        write_item(out, item)?;
    }
    write!(out, "]")
}
