//! A depth buffer for one part of the image, small enough to stay in a core's cache.
//!
//! A tile is made of *cells* of 16×16 pixels, and a cell of *blocks* of 4×4. A block is what the
//! kernels draw at once, as one vector of sixteen lanes. A cell is the unit of the coarse depth
//! level, and of knowing what has to be written out and cleared.
//!
//! | A triangle that is | Is drawn |
//! |---|---|
//! | between the samples | not at all, and is [sifted out](sieve) early |
//! | [thin], with less than a pixel's area | sample by sample, as [fragments] |
//! | [small] | on each block of its bounding box |
//! | [large] | on the cells and blocks that it meets |
//!
//! Each method of [`DepthTile`] picks the instruction set once, and everything below it is inlined into that
//! choice. The kernels use only operations that give the same bits on every processor.

mod batch;
mod block;
mod cells;
mod cluster;
mod disputes;
mod flush;
mod fragments;
mod large;
mod occlusion;
mod setup;
mod sieve;
mod small;
#[cfg(test)]
mod tests;
mod thin;
mod vertices;

use std::fmt;
use std::ops::Range;

use hither_kit::base::Bits;
use hither_kit::simd::{Level, dispatch};
use hither_kit::vector_level;
use hither_raster::{Rect, SnappedTriangle, TieBreaker};
use hither_stage::geometry::glam::{DMat4, IVec2};
use hither_stage::geometry::{Camera, Sides};
use hither_stage::{Candidate, VectorWidth};

use self::block::Blocks;
use self::cells::Cells;
use self::cluster::Scratch;
use self::fragments::Fragments;
use crate::canvas::{CELL, SharedCanvas};

/// The side of a block, in pixels.
const BLOCK: usize = 4;

/// The cells along a side of the largest tile. A row of them is one vector.
const CELLS_ACROSS: usize = 16;

/// The nearest triangle so far, and its screen depth, for each pixel of a part of the image. Equal
/// depths go to the lower triangle number, so the order of drawing does not matter. Close calls can be
/// [settled](Self::settle) afterwards.
pub(crate) struct DepthTile {
    level: Level,
    samples: Samples,
    scratch: Box<Scratch>,
}

/// What has been drawn.
struct Samples {
    /// The part of the image that the tile stands for.
    area: Rect,
    blocks: Blocks,
    cells: Cells,
    /// Those that are still to be drawn.
    fragments: Fragments,
}

impl DepthTile {
    /// The greatest width and height, in pixels.
    pub(crate) const MAX_SIDE: u32 = (CELL * CELLS_ACROSS) as u32;

    /// A tile that stands for no pixels yet, and draws with vectors up to this width.
    pub(crate) fn new(vector_width: VectorWidth) -> Self {
        Self {
            level: vector_level(vector_width),
            samples: Samples {
                area: Rect::new(0..0, 0..0),
                blocks: Blocks::new(),
                cells: Cells::new(),
                fragments: Fragments::default(),
            },
            scratch: Box::new(Scratch::new()),
        }
    }

    /// Discards what was not flushed, and makes the tile stand for this part of the image. The start
    /// is rounded down to a whole cell, and the size is cut to
    /// [`MAX_SIDE`](Self::MAX_SIDE).
    pub(crate) fn move_to(&mut self, area: &Rect) {
        self.samples.clear();
        let limit = IVec2::splat(Camera::MAX_SIDE as i32);
        let start = area.start().clamp(IVec2::ZERO, limit) & -(CELL as i32);
        let end = area.end().clamp(start, start + Self::MAX_SIDE as i32);
        self.samples.area = Rect::from_corners(start, end);
    }

    /// Makes the tile keep depths as finely as this canvas can tell them apart.
    pub(crate) fn suit(&mut self, canvas: &SharedCanvas) {
        self.samples.blocks.depth_bits = canvas.depth_bits;
    }

    /// Whether every pixel of the tile within `bounds` already shows something nearer than this
    /// screen depth. It may answer no where the truth is yes, but not the reverse.
    pub(crate) fn hides(&mut self, bounds: &Rect, nearest: f32) -> bool {
        let bounds = self.samples.own(bounds);
        dispatch!(self.level, simd => self.samples.hides(simd, &bounds, nearest))
    }

    /// Draws one triangle, whichever side it shows.
    pub(crate) fn draw_triangle(&mut self, triangle: &SnappedTriangle, number: u32) {
        if triangle.shows(Sides::Both) {
            dispatch!(self.level, simd => self.samples.draw_large(simd, triangle, number));
        }
    }

    /// Draws the remaining triangles of a cluster that show a wanted side. `matrix` takes the mesh
    /// to homogeneous screen space.
    ///
    /// Nothing is clipped. The caller sees to it that the cluster has no cuts, and lies beyond the near plane and
    /// within the [guard band](hither_raster::GUARD_BAND); otherwise it may be drawn wrongly or not at all.
    pub(crate) fn draw_cluster(&mut self, candidate: &Candidate, matrix: &DMat4) {
        let Self { level, samples, scratch } = self;
        dispatch!(*level, simd => samples.draw_cluster(simd, scratch, candidate, matrix));
    }

    /// Draws the few samples that clusters have left waiting. It must follow the last of them.
    pub(crate) fn finish(&mut self) {
        dispatch!(self.level, simd => self.samples.draw_fragments(simd));
    }

    /// Decides anew the samples, drawn since the last call, at which faces may coincide.
    #[inline]
    pub(crate) fn settle(&mut self, tie_breaker: &mut TieBreaker) {
        if !self.samples.blocks.disputes.is_empty() {
            self.samples.blocks.settle(tie_breaker);
        }
    }

    /// Moves the tile's pixels to their place in the canvas, with depths along the view axis.
    /// Samples beyond the far plane are dropped. The tile is left empty.
    pub(crate) fn flush(&mut self, canvas: &SharedCanvas) {
        dispatch!(self.level, simd => self.samples.flush(simd, canvas));
    }
}

impl Samples {
    /// The part of a rectangle that is in the tile, counted from the tile's first pixel.
    #[inline]
    fn own(&self, bounds: &Rect) -> Rect {
        let (start, end) = (self.area.start(), self.area.end());
        let within = |pixel: IVec2| pixel.clamp(start, end) - start;
        Rect::from_corners(within(bounds.start()), within(bounds.end()))
    }

    #[inline(always)]
    fn clear(&mut self) {
        for row in 0..CELLS_ACROSS {
            for column in Bits(self.cells.drawn[row]) {
                self.blocks.clear_cell(column, row);
            }
        }
        self.cells = Cells::new();
        self.blocks.disputes.clear();
        self.fragments.discard();
    }
}

/// The columns and rows of the squares with this side that some pixels of the tile meet.
#[inline]
fn squares_met(bounds: &Rect, side: usize) -> (Range<usize>, Range<usize>) {
    let squares = |it: Range<i32>| it.start as usize / side..(it.end as usize).div_ceil(side);
    (squares(bounds.columns()), squares(bounds.rows()))
}

impl fmt::Debug for DepthTile {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .debug_struct("DepthTile")
            .field("area", &self.samples.area)
            .finish_non_exhaustive()
    }
}
