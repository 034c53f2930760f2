//! Drawings as PDF.
//!
//! The file is one page of plain paths, with no date and no identifier. Lines are marked content with
//! the tag `Objects`, whose properties `Numbers` and `Names` say what they lie on. A name is cut off
//! after 8,000 characters.
//!
//! The format is written directly: for four objects and no fonts, `pdf-writer` would spare us only the
//! table of offsets.

use std::io::{self, Write};

use hither_stage::Drawing;
use hither_stage::geometry::glam::DVec2;

use crate::layout::{DASH, FILL_OVERLAP, Fill, GAP, Layer, Layout, Object, Unit};
use crate::notation::{legible, rounded};
use crate::{Error, Page};

const POINTS_PER_MILLIMETRE: f64 = 72.0 / 25.4;

/// In millimetres: the format's 14,400 points. `UserUnit` would allow more, but a reader that ignores
/// it prints at the wrong scale without a word.
const LONGEST_PAGE: f64 = 5080.0;

/// At four bytes each, these stay within the 32,767 that a string may have.
const LONGEST_NAME: usize = 8000;

/// Writes a drawing as a single page, which asks to be printed at its true size.
///
/// # Errors
///
/// If a coordinate is not finite or is out of all proportion, the drawing cannot go on this [`Page`],
/// or a side is 0 or more than 14,400 points (5,080 mm); nothing has then been written. Also if `out`
/// fails.
pub fn write_drawing(mut out: impl Write, drawing: &Drawing<'_>, page: &Page) -> Result<(), Error> {
    let layout = Layout::new(drawing, page)?;
    let (placement, unit) = (&layout.placement, layout.placement.unit);
    placement.check_fits("a PDF", unit.measure(LONGEST_PAGE).round())?;
    if placement.size.min_element() == 0.0 {
        return Err(Error::EmptyImage { size: drawing.size() });
    }
    let points_per_unit = unit.millimetres() * POINTS_PER_MILLIMETRE;
    // Renderers round a page up to whole pixels, so the least excess would cost a row and a column.
    let rounded_down = |points: f64| (points * 1e3 + 1e-6).floor() / 1e3;
    let [width, height] = (placement.size * points_per_unit).to_array().map(rounded_down);

    let mut content = Vec::new();
    writeln!(content, "{points_per_unit:.9} 0 0 -{points_per_unit:.9} 0 {height} cm 1 J 1 j")?;
    write_fills(&mut content, &layout.fills, unit)?;
    for layer in &layout.layers {
        write_lines(&mut content, layer, unit)?;
    }

    let page = format!(
        "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 {width} {height}] /Resources << >> /Contents 4 0 R >>"
    );
    let stream_start = format!("<< /Length {} >>\nstream\n", content.len());
    let objects: [&[&[u8]]; 4] = [
        &[b"<< /Type /Catalog /Pages 2 0 R /ViewerPreferences << /PrintScaling /None >> >>"],
        &[b"<< /Type /Pages /Kids [3 0 R] /Count 1 >>"],
        &[page.as_bytes()],
        &[stream_start.as_bytes(), &content, b"\nendstream"],
    ];
    Ok(write_file(&mut out, &objects)?)
}

/// Numbers the objects from 1, which is the catalogue. Each comes in parts.
fn write_file(out: &mut impl Write, objects: &[&[&[u8]]]) -> io::Result<()> {
    let mut put = |bytes: &[u8]| out.write_all(bytes).map(|()| bytes.len());
    // The bytes above 127 keep other programs from changing the line ends, and so the offsets.
    let mut length = put("%PDF-1.6\n%\u{e9}\u{e8}\n".as_bytes())?;
    let mut offsets = Vec::new();
    for (number, parts) in (1..).zip(objects) {
        offsets.push(length);
        length += put(format!("{number} 0 obj\n").as_bytes())?;
        for part in *parts {
            length += put(part)?;
        }
        length += put(b"\nendobj\n")?;
    }
    let count = objects.len() + 1;
    writeln!(out, "xref\n0 {count}\n0000000000 65535 f ")?;
    for offset in offsets {
        writeln!(out, "{offset:010} 00000 n ")?;
    }
    writeln!(out, "trailer\n<< /Size {count} /Root 1 0 R >>\nstartxref\n{length}\n%%EOF")
}

fn write_fills(out: &mut impl Write, fills: &[Fill], unit: Unit) -> io::Result<()> {
    writeln!(out, "{} w", rounded(unit.measure(FILL_OVERLAP)))?;
    for fill in fills {
        let [red, green, blue] = fill.colour.map(|it| rounded(f64::from(it) / 255.0));
        write!(out, "{red} {green} {blue} rg {red} {green} {blue} RG ")?;
        for ring in &fill.rings {
            write_subpath(out, ring, true)?;
        }
        writeln!(out, "B*")?;
    }
    Ok(())
}

fn write_lines(out: &mut impl Write, layer: &Layer<'_>, unit: Unit) -> io::Result<()> {
    let [width, dash, gap] = [layer.pen.width(), DASH, GAP].map(|it| rounded(unit.measure(it)));
    writeln!(out, "q 0 G {width} w")?;
    if layer.needs_dash_style {
        writeln!(out, "[{dash} {gap}] 0 d")?;
    }
    for group in &layer.groups {
        start_marked_content(out, &group.objects)?;
        for path in &group.paths {
            write_subpath(out, &path.points, path.is_closed)?;
            writeln!(out, "S")?;
        }
        writeln!(out, "EMC")?;
    }
    writeln!(out, "Q")
}

fn write_subpath(out: &mut impl Write, points: &[DVec2], is_closed: bool) -> io::Result<()> {
    for (index, point) in points.iter().enumerate() {
        let [x, y] = point.to_array().map(rounded);
        write!(out, "{x} {y} {} ", if index == 0 { 'm' } else { 'l' })?;
    }
    write!(out, "{}", if is_closed { "h " } else { "" })
}

/// The names are UTF-16 in hexadecimal, in which no character can pass for syntax.
fn start_marked_content(out: &mut impl Write, objects: &[Object<'_>]) -> io::Result<()> {
    write!(out, "/Objects << /Numbers [")?;
    for (number, _) in objects {
        write!(out, " {number}")?;
    }
    write!(out, " ] /Names [")?;
    for (_, name) in objects {
        write!(out, " <FEFF")?;
        for code in legible(name).take(LONGEST_NAME).collect::<String>().encode_utf16() {
            write!(out, "{code:04X}")?;
        }
        write!(out, ">")?;
    }
    writeln!(out, " ] >> BDC")
}
