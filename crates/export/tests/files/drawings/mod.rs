//! Drawings in each format.

mod dashes;
mod dxf;
mod json;
mod pdf;
mod preview;
mod refusals;
mod scale;
mod svg;

use std::io::Write;

use hither_export::{Error, Page};
use hither_stage::geometry::glam::{DVec2, dvec2};
use hither_stage::{Drawing, Face, LineKind, Stroke};

use crate::AWKWARD_NAME;

type Writer = fn(&mut dyn Write, &Drawing, &Page) -> Result<(), Error>;

/// Of 40 mm in [`blank`].
const SQUARE: [DVec2; 5] =
    [dvec2(8.0, 4.0), dvec2(88.0, 4.0), dvec2(88.0, 84.0), dvec2(8.0, 84.0), dvec2(8.0, 4.0)];
const EDGE: [DVec2; 2] = [dvec2(8.0, 24.0), dvec2(88.0, 24.0)];
const SHELL: [DVec2; 3] = [dvec2(8.0, 4.0), dvec2(88.0, 4.0), dvec2(8.0, 84.0)];
const HOLE: [DVec2; 3] = [dvec2(16.0, 32.0), dvec2(16.0, 52.0), dvec2(36.0, 32.0)];
const BLUE: [u8; 3] = [9, 120, 255];

/// What is left of the awkward name where a format has no room for control characters.
const LEGIBLE_NAME: &str = "<&\"'\\U(^)\n\u{fffd}é😀";

fn blank() -> Drawing<'static> {
    Drawing::new((96, 192)).with_true_size(0.5)
}

fn at(scale: &str) -> Page {
    Page::default().with_scale(scale.parse().unwrap())
}

fn visible(points: &[DVec2]) -> Stroke<'_> {
    Stroke::new(LineKind::Crease, (7, "lid"), points)
}

fn hidden(points: &[DVec2]) -> Stroke<'_> {
    visible(points).with_hidden(true)
}

fn bytes(write: Writer, drawing: &Drawing, page: &Page) -> Vec<u8> {
    let mut bytes = Vec::new();
    write(&mut bytes, drawing, page).unwrap();
    bytes
}

fn text(write: Writer, drawing: &Drawing, page: &Page) -> String {
    String::from_utf8(bytes(write, drawing, page)).unwrap()
}

/// Hands over a visible square, a hidden edge and a face with a hole.
fn with_sample<T>(take: impl FnOnce(&Drawing) -> T) -> T {
    let faces = [Face::new(12, &[&SHELL, &HOLE], BLUE)];
    take(&blank().with_faces(&faces).with_strokes(&[visible(&SQUARE), hidden(&EDGE)]))
}

fn sample(write: Writer, page: &Page) -> String {
    with_sample(|drawing| text(write, drawing, page))
}

fn named(write: Writer, name: &str) -> String {
    let strokes = [Stroke::new(LineKind::Border, (3, name), &EDGE)];
    text(write, &blank().with_strokes(&strokes), &Page::default())
}

#[track_caller]
fn assert_has_in_order(text: &str, parts: &[&str]) {
    let mut rest = text;
    for part in parts {
        rest = rest.split_once(part).unwrap_or_else(|| panic!("no {part} in {rest}")).1;
    }
}
