//! Drawings as SVG.
//!
//! From the bottom up, the Inkscape layers are `3 faces`, `2 hidden` and `1 visible`; one without
//! content is left out. Plotter tools take the number for the pen. The faces have a number too, since
//! vpype would otherwise count them as the first layer.
//!
//! Within a layer, lines are grouped under their objects' names, as label and title.

use std::io::{self, Write};

use hither_stage::Drawing;
use hither_stage::geometry::glam::DVec2;

use crate::layout::{DASH, FILL_OVERLAP, Fill, GAP, Layer, Layout, Object, Pen, Unit};
use crate::notation::{legible, rounded};
use crate::{Error, Page};

const NAMESPACES: &str = r#"xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape""#;

/// Writes a drawing on a transparent background, in pixels or millimetres to three decimals.
///
/// # Errors
///
/// If a coordinate is not finite or is out of all proportion, or the drawing cannot go on this
/// [`Page`]; nothing has then been written. Also if `out` fails.
pub fn write_drawing(mut out: impl Write, drawing: &Drawing<'_>, page: &Page) -> Result<(), Error> {
    let layout = Layout::new(drawing, page)?;
    let unit = layout.placement.unit;
    let [width, height] = layout.placement.size.to_array().map(rounded);
    let suffix = if unit == Unit::Pixel { "" } else { unit.symbol() };
    writeln!(
        out,
        r#"<svg {NAMESPACES} width="{width}{suffix}" height="{height}{suffix}" viewBox="0 0 {width} {height}">"#
    )?;
    if !layout.fills.is_empty() {
        write_fills(&mut out, &layout.fills, unit)?;
    }
    for layer in &layout.layers {
        write_lines(&mut out, layer, unit)?;
    }
    Ok(writeln!(out, "</svg>")?)
}

/// Leaves the tag open for more attributes.
fn start_layer(out: &mut impl Write, number: u8, name: &str, line_width: f64) -> io::Result<()> {
    write!(out, r#"<g id="{name}" inkscape:groupmode="layer" inkscape:label="{number} {name}""#)?;
    write!(out, r#" stroke-width="{}" stroke-linejoin="round""#, rounded(line_width))
}

fn write_fills(out: &mut impl Write, fills: &[Fill], unit: Unit) -> io::Result<()> {
    start_layer(out, 3, "faces", unit.measure(FILL_OVERLAP))?;
    writeln!(out, r#" fill-rule="evenodd">"#)?;
    for fill in fills {
        let [red, green, blue] = fill.colour;
        let colour = format_args!("#{red:02x}{green:02x}{blue:02x}");
        write!(out, r#"<path fill="{colour}" stroke="{colour}" d=""#)?;
        for ring in &fill.rings {
            write_subpath(out, ring, true)?;
        }
        writeln!(out, r#""/>"#)?;
    }
    writeln!(out, "</g>")
}

fn write_lines(out: &mut impl Write, layer: &Layer<'_>, unit: Unit) -> io::Result<()> {
    let (number, name) = match layer.pen {
        Pen::Visible => (1, "visible"),
        Pen::Hidden => (2, "hidden"),
    };
    start_layer(out, number, name, unit.measure(layer.pen.width()))?;
    if layer.needs_dash_style {
        let [dash, gap] = [DASH, GAP].map(|it| rounded(unit.measure(it)));
        write!(out, r#" stroke-dasharray="{dash} {gap}""#)?;
    }
    writeln!(out, r#" stroke-linecap="round" stroke="black" fill="none">"#)?;
    for group in &layer.groups {
        match label(&group.objects).as_str() {
            "" => writeln!(out, "<g>")?,
            label => writeln!(out, r#"<g inkscape:label="{label}"><title>{label}</title>"#)?,
        }
        for path in &group.paths {
            write!(out, r#"<path d=""#)?;
            write_subpath(out, &path.points, path.is_closed)?;
            writeln!(out, r#""/>"#)?;
        }
        writeln!(out, "</g>")?;
    }
    writeln!(out, "</g>")
}

fn write_subpath(out: &mut impl Write, points: &[DVec2], is_closed: bool) -> io::Result<()> {
    for (index, point) in points.iter().enumerate() {
        let [x, y] = point.to_array().map(rounded);
        write!(out, "{}{x},{y}", if index == 0 { 'M' } else { ' ' })?;
    }
    write!(out, "{}", if is_closed { "Z" } else { "" })
}

/// The names, fit for an attribute or an element.
fn label(objects: &[Object<'_>]) -> String {
    let names: Vec<_> = objects.iter().map(|it| it.1).filter(|it| !it.is_empty()).collect();
    let mut text = String::new();
    for character in legible(&names.join(", ")) {
        match character {
            '<' => text.push_str("&lt;"),
            '>' => text.push_str("&gt;"),
            '&' => text.push_str("&amp;"),
            '"' => text.push_str("&quot;"),
            // A parser would turn these into spaces in an attribute.
            '\t' => text.push_str("&#9;"),
            '\n' => text.push_str("&#10;"),
            '\r' => text.push_str("&#13;"),
            _ => text.push(character),
        }
    }
    text
}
