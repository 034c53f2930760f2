//! The polygon table and the edge table.
//!
//! Polygons enter as fans of triangles, because that is what the fill rule is defined on. A row
//! meets a triangle at two edges or at none, so edges are listed in pairs, a left and a right. Where one of them
//! ends, the third takes its place.

use std::ops::Range;

use hither_kit::threads;
use hither_raster::{OutOfRange, Rect, SnappedTriangle};
use hither_stage::Polygons;

/// What is worked out once for a view.
pub(crate) struct Tables {
    polygons: Vec<Entry>,
    /// The edge table, in the order of the first rows.
    pairs: Vec<EdgePair>,
}

/// An entry in the polygon table.
pub(crate) struct Entry {
    pub(crate) shape: SnappedTriangle,
    /// The scene's number for its source.
    pub(crate) triangle: u32,
}

/// The left and right sides of an entry in the polygon table.
#[derive(Clone)]
struct EdgePair {
    rows: Range<i32>,
    polygon: usize,
}

/// Where a sweep has got to in the edge table. The default is above the image.
#[derive(Clone, Default)]
pub(crate) struct Bookmark {
    /// The first row that it has not passed.
    pub(crate) next_row: i32,
    /// How many of the table's pairs start above that.
    started: usize,
    /// Those of them that have not ended.
    unfinished: Vec<EdgePair>,
}

impl Tables {
    /// Enters the polygons that may cover a sample of an image of this size.
    pub(crate) fn new(input: &Polygons, size: (u32, u32)) -> Result<Self, OutOfRange> {
        let image = Rect::of_size(size);
        let mut polygons = Vec::with_capacity(input.as_slice().len());
        let mut pairs = Vec::with_capacity(input.as_slice().len());
        for polygon in input.as_slice() {
            for shape in SnappedTriangle::fan(polygon.vertices()) {
                let shape = shape?;
                let bounds = shape.bounds().intersection(&image);
                if !bounds.is_empty() {
                    pairs.push(EdgePair { rows: bounds.rows(), polygon: polygons.len() });
                    polygons.push(Entry { shape, triangle: polygon.triangle() });
                }
            }
        }
        threads::sort_by(&mut pairs, |a, b| a.rows.start.cmp(&b.rows.start));
        Ok(Self { polygons, pairs })
    }

    /// Moves a bookmark down to just above a row, without stepping through those between.
    pub(crate) fn skip_to(&self, bookmark: &mut Bookmark, row: i32) {
        let waiting = &self.pairs[bookmark.started..];
        let joining = &waiting[..waiting.partition_point(|pair| pair.rows.start < row)];
        bookmark.unfinished.retain(|pair| row < pair.rows.end);
        bookmark.unfinished.extend(joining.iter().filter(|pair| row < pair.rows.end).cloned());
        bookmark.started += joining.len();
        bookmark.next_row = row;
    }

    /// The polygons that started above a bookmark, and go on below it.
    pub(crate) fn unfinished(&self, bookmark: &Bookmark) -> impl Iterator<Item = &Entry> {
        bookmark.unfinished.iter().map(|pair| &self.polygons[pair.polygon])
    }

    /// The polygons that start in a row.
    pub(crate) fn starting_in(&self, row: i32) -> impl Iterator<Item = &Entry> {
        let rest = &self.pairs[self.pairs.partition_point(|pair| pair.rows.start < row)..];
        let starting = rest.iter().take_while(move |pair| pair.rows.start == row);
        starting.map(|pair| &self.polygons[pair.polygon])
    }
}
