//! The size of a primitive, before any of its data are read.

use super::attributes::Semantic;
use super::document::{Document, Shape};
use super::whole::Whole;
use crate::error::{Error, Result};

/// What a mesh takes in memory, at least.
pub(super) const BYTES_PER_VERTEX: u64 = 24;
const BYTES_PER_TRIANGLE: u64 = 12;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    Points,
    Lines,
    List,
    Strip,
    Fan,
}

/// What a primitive amounts to, as far as the document alone tells.
pub(super) struct Outline {
    pub(super) mode: Mode,
    pub(super) triangle_count: u64,
    /// No more than its triangles can use.
    pub(super) vertex_count: u64,
    pub(super) bytes: u64,
}

impl Outline {
    pub(super) fn of(shape: &Shape, document: &Document) -> Result<Self> {
        let mode = match shape.mode.map(|mode| mode.0) {
            Some(0) => Mode::Points,
            Some(1..=3) => Mode::Lines,
            Some(4) | None => Mode::List,
            Some(5) => Mode::Strip,
            Some(6) => Mode::Fan,
            Some(other) => return Err(Error::malformed(format!("{other} is not a mode"))),
        };
        let count = |index: Whole| Ok(index.of(&document.accessors, "accessor")?.count.0 as u64);
        let vertices: u64 =
            shape.attributes.get(Semantic::Position).map_or(Result::Ok(0), count)?;
        let corners = shape.indices.map_or(Ok(vertices), count)?;
        let triangle_count = match mode {
            Mode::List if vertices > 0 => corners / 3,
            Mode::Strip | Mode::Fan if vertices > 0 => corners.saturating_sub(2),
            _ => 0,
        };
        let vertex_count = vertices.min(3 * triangle_count);
        let bytes = vertex_count * BYTES_PER_VERTEX + triangle_count * BYTES_PER_TRIANGLE;
        Ok(Self { mode, triangle_count, vertex_count, bytes })
    }
}
