//! The fast stage.
//!
//! 1. Each cluster's box is projected, to find the tiles that it meets.
//! 2. A thread takes a tile, and draws its clusters from front to back into a buffer in its cache.
//!    Those that are wholly behind what is there are skipped. Where depths were too close to call, a
//!    tie-breaker looks whether the faces coincide.
//! 3. It writes the tile out and takes the next.
//!
//! Tiled rasterizers usually sort *triangles* into bins. That stores each one and reads it back,
//! and sets up all those that turn out to be hidden. Sorting clusters does neither; its price is
//! that a cluster on the border between tiles is projected for each.

use std::sync::{Mutex, PoisonError};

use hither_kit::threads;
use hither_raster::{Rect, SeeThrough, TieBreaker};
use hither_stage::{Clusters, Error, Frame, Pixels, VectorWidth, VisibilityStage, counter, kind};

use crate::canvas::{Canvas, SharedCanvas};
use crate::pieces::{self, ScreenCluster};
use crate::tile::DepthTile;
use crate::tiling::{self, Bin};

/// Finds the nearest triangle at each pixel's centre, on all of rayon's threads. It keeps its
/// buffers, so later views cost less than the first.
///
/// Surfaces that have holes or are translucent take [a slower path](SeeThrough).
#[derive(Debug, Default)]
pub struct ZBuffer(SeeThrough<Tiled>);

impl VisibilityStage for ZBuffer {
    type Input = kind::Clusters;
    type Output = kind::Pixels;

    fn name(&self) -> &'static str {
        self.0.name()
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        clusters: Clusters<'f>,
    ) -> Result<Pixels<'f>, Error> {
        self.0.run(frame, clusters)
    }

    fn run_traced<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        clusters: Clusters<'f>,
    ) -> Result<Pixels<'f>, Error> {
        self.run(frame, clusters)
    }

    fn sees_through(&self) -> bool {
        true
    }
}

#[derive(Debug, Default)]
struct Tiled {
    canvas: Canvas,
    bins: Vec<Bin>,
    /// One for each thread.
    tiles: Vec<DepthTile>,
    vector_width: VectorWidth,
}

impl VisibilityStage for Tiled {
    type Input = kind::Clusters;
    type Output = kind::Pixels;

    fn name(&self) -> &'static str {
        "zbuffer"
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        clusters: Clusters<'f>,
    ) -> Result<Pixels<'f>, Error> {
        let canvas = self.canvas.share(frame)?;
        let pieces = pieces::in_view(frame, clusters.candidates());
        tiling::fill(&mut self.bins, frame.projection().size(), &pieces);

        if std::mem::replace(&mut self.vector_width, frame.vector_width()) != self.vector_width {
            self.tiles.clear();
        }
        let tile_count = threads::count().min(self.bins.len());
        self.tiles.resize_with(tile_count, || DepthTile::new(self.vector_width));
        let (scene, projection) = (frame.scene(), frame.projection());
        let queue = Mutex::new(self.bins.iter_mut());
        let next_bin = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        let work = |tile: &mut DepthTile| {
            let mut tie_breaker = TieBreaker::new(scene, projection);
            let bins = std::iter::from_fn(next_bin);
            bins.map(|bin| draw(tile, bin, &pieces, &canvas, &mut tie_breaker)).sum::<usize>()
        };
        let hidden = threads::map(&mut self.tiles, work).into_iter().sum();

        let (in_view, clipped) = (pieces.len(), pieces.iter().filter(|it| it.is_clipped()).count());
        let drawn =
            pieces.iter().fold(Rect::new(0..0, 0..0), |all, piece| all.union(&piece.bounds));
        drop((pieces, canvas));
        frame.count(counter::CLUSTERS_DRAWN_OR_HIDDEN, in_view);
        frame.count(counter::CLUSTERS_CLIPPED, clipped);
        frame.count(counter::CLUSTERS_HIDDEN_IN_A_TILE, hidden);
        let [columns, rows] =
            [drawn.columns(), drawn.rows()].map(|it| it.start as u32..it.end as u32);
        Ok(self.canvas.pixels()?.drawn_within(columns, rows))
    }
}

/// Draws and writes out one tile. Returns how many pieces were skipped as hidden.
fn draw(
    tile: &mut DepthTile,
    bin: &mut Bin,
    pieces: &[ScreenCluster],
    canvas: &SharedCanvas,
    tie_breaker: &mut TieBreaker,
) -> usize {
    tile.move_to(&bin.area);
    tile.suit(canvas);
    let mut hidden = 0;
    // Each piece waits one turn, while its vertices come from memory.
    let mut waiting = None;
    for piece in bin.front_to_back().map(|index| &pieces[index]) {
        if tile.hides(&piece.bounds, piece.nearest) {
            hidden += 1;
            continue;
        }
        piece.prefetch();
        if let Some(previous) = waiting.replace(piece) {
            previous.draw(tile);
            tile.settle(tie_breaker);
        }
    }
    if let Some(last) = waiting {
        last.draw(tile);
    }
    tile.finish();
    tile.settle(tie_breaker);
    tile.flush(canvas);
    hidden
}
