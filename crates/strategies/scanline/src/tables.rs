//! The polygon table, the edge table and the active edges.
//!
//! Polygons enter as fans of triangles, because that is what the fill rule is defined on. A row
//! meets a triangle at two edges or at none, so edges are kept in pairs, a left and a right.

use std::ops::Range;

use hither_raster::{Coverage, OutOfRange, Rect, SnappedTriangle};
use hither_stage::Polygons;
use hither_stage::geometry::threads::prelude::*;

use crate::segment::Segment;

/// What is worked out once for a view.
pub(crate) struct Tables {
    image: Rect,
    /// The polygon table: each shape, with the scene's number for its source triangle, and its doubt.
    polygons: Vec<(SnappedTriangle, u32, f32)>,
    /// The edge table, in the order of the first rows.
    edges: Vec<EdgePair>,
}

/// The left and right sides of an entry in the polygon table.
#[derive(Clone)]
struct EdgePair {
    rows: Range<i32>,
    polygon: usize,
}

/// The edges that the current row crosses.
#[derive(Clone)]
pub(crate) struct ActiveEdges<'t> {
    tables: &'t Tables,
    row: i32,
    active: Vec<EdgePair>,
    /// The part of the edge table that starts below the row.
    waiting: &'t [EdgePair],
}

/// Where a sweep has got to, without a borrow of the tables. The default is above the image.
#[derive(Default)]
pub(crate) struct Bookmark {
    /// The first row that it has not passed.
    pub(crate) next_row: u32,
    active: Vec<EdgePair>,
    started: usize,
}

impl Tables {
    /// Enters the polygons that may cover a sample of an image of this size.
    pub(crate) fn new(input: &Polygons, size: (u32, u32)) -> Result<Self, OutOfRange> {
        let (image, input) = (Rect::of_size(size), input.as_slice());
        let mut polygons = Vec::with_capacity(input.len());
        let mut edges = Vec::with_capacity(input.len());
        for polygon in input {
            for shape in SnappedTriangle::fan(polygon.vertices()) {
                let shape = shape?;
                let bounds = shape.bounds().intersection(&image);
                if !bounds.is_empty() {
                    edges.push(EdgePair { rows: bounds.rows(), polygon: polygons.len() });
                    polygons.push((shape, polygon.triangle(), shape.doubt()));
                }
            }
        }
        edges.par_sort_unstable_by_key(|pair| (pair.rows.start, pair.polygon));
        Ok(Self { image, polygons, edges })
    }

    /// The state of a sweep that goes on from a bookmark.
    pub(crate) fn resume(
        &self,
        Bookmark { next_row, active, started }: Bookmark,
    ) -> ActiveEdges<'_> {
        ActiveEdges {
            tables: self,
            row: next_row as i32 - 1,
            active,
            waiting: &self.edges[started..],
        }
    }
}

impl ActiveEdges<'_> {
    pub(crate) fn into_bookmark(self) -> Bookmark {
        let started = self.tables.edges.len() - self.waiting.len();
        Bookmark { next_row: (self.row + 1) as u32, active: self.active, started }
    }

    /// Moves down to a row: edges that have ended leave, and those that have started join.
    pub(crate) fn move_down_to(&mut self, row: i32) {
        let started = self.waiting.partition_point(|pair| pair.rows.start <= row);
        let (joining, waiting) = self.waiting.split_at(started);
        self.active.retain(|pair| row < pair.rows.end);
        self.active.extend(joining.iter().filter(|pair| row < pair.rows.end).cloned());
        (self.row, self.waiting) = (row, waiting);
    }

    /// Lists what lies between each pair of edges on this row, if that is at least one sample.
    pub(crate) fn cut_segments(&self, segments: &mut Vec<Segment>) {
        let row = Rect::new(self.tables.image.columns(), self.row..self.row + 1);
        segments.clear();
        for pair in &self.active {
            let (shape, triangle, doubt) = &self.tables.polygons[pair.polygon];
            shape.for_each_span(&row, Coverage::EdgeWalking, |span| {
                segments.push(Segment::new(*triangle, shape, *doubt, &span));
            });
        }
    }
}
