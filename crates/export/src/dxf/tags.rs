//! The syntax of DXF, in which a tag is a code on one line and its value on the next.

use std::fmt::Display;
use std::io::{self, Write};

use hither_stage::geometry::glam::DVec2;

pub(super) struct Tags<'o> {
    out: &'o mut dyn Write,
}

impl<'o> Tags<'o> {
    pub(super) fn new(out: &'o mut dyn Write) -> Self {
        Self { out }
    }

    pub(super) fn put(&mut self, code: impl Display, value: impl Display) -> io::Result<()> {
        writeln!(self.out, "{code:>3}\n{value}")
    }

    /// Several tags, given like `0 LAYER; 2 FACES`. This is not for text from a drawing.
    pub(super) fn list(&mut self, tags: &str) -> io::Result<()> {
        tags.split("; ").try_for_each(|tag| {
            let (code, value) = tag.split_once(' ').unwrap_or((tag, ""));
            self.put(code, value)
        })
    }

    pub(super) fn length(&mut self, code: u16, millimetres: f64) -> io::Result<()> {
        self.put(code, (millimetres * 1e6).round() / 1e6 + 0.0)
    }

    pub(super) fn point(&mut self, code_of_x: u16, point: DVec2) -> io::Result<()> {
        self.length(code_of_x, point.x)?;
        self.length(code_of_x + 10, point.y)
    }

    /// The start of anything that has a handle and an owner.
    pub(super) fn start(&mut self, kind: &str, handle: usize, owner: usize) -> io::Result<()> {
        self.put(0, kind)?;
        // In a dimension style, code 5 has another meaning.
        self.put(if kind == "DIMSTYLE" { 105 } else { 5 }, format_args!("{handle:X}"))?;
        self.put(330, format_args!("{owner:X}"))
    }

    pub(super) fn section(
        &mut self,
        name: &str,
        content: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<()> {
        self.put(0, "SECTION")?;
        self.put(2, name)?;
        content(self)?;
        self.put(0, "ENDSEC")
    }
}
