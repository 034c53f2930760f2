//! The surfaces that have holes or are translucent, kept as geometry until their samples are needed.
//!
//! A list of fragments takes memory in proportion to layers times pixels. The clusters that make them take
//! next to none, so they are kept instead, and projected and rasterized again for whoever asks:
//!
//! - a [`LayerSweep`] goes through a band of rows pixel by pixel, and holds one pixel's fragments;
//! - a [`LayerGrid`] answers for any pixel in any order, as shadows need.
//!
//! The price is that each pass over the fragments computes them anew. That costs less than sorting and
//! reading back a list that is far larger than the caches.

mod grid;
mod layer;
mod sweep;
mod ties;

use std::ops::Range;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use hither_kit::threads;
use hither_stage::geometry::{Projection, Scene};
use hither_stage::{Budget, Candidate, Clusters, Error, Fragment, PixelBuffer, Pixels};

pub use self::grid::LayerGrid;
use self::layer::{Layer, LayerCluster};
pub use self::sweep::LayerSweep;
use crate::{FragmentLimit, Rect, TieBreaker};

pub(crate) const NAME: &str = "see-through";

/// The rows that a thread takes at a time.
const BAND_ROWS: usize = 32;

/// Some clusters that are not opaque, as one camera sees them. A sample of theirs is *solid* if it is
/// opaque after all, and a *fragment* if it is translucent.
#[derive(Clone, Debug)]
pub struct Layers<'s> {
    scene: &'s Scene,
    projection: Projection,
    pieces: Vec<LayerCluster<'s>>,
    /// For each row down to the last that can have fragments, the columns that can.
    columns: Vec<Range<u32>>,
}

impl<'s> Layers<'s> {
    /// The layers of these clusters, such as the [deferred](Pixels::deferred) ones.
    pub fn new(scene: &'s Scene, projection: &Projection, clusters: &[Candidate<'s>]) -> Self {
        let pieces = threads::gather(clusters.len(), 1, |index, pieces| {
            pieces.extend(LayerCluster::new(scene, projection, &clusters[index]));
        });
        let mut columns: Vec<Range<u32>> = Vec::new();
        for piece in pieces.iter().filter(|it| it.may_be_translucent) {
            let (own, rows) = piece.bounds.within(projection.size());
            columns.resize(columns.len().max(rows.end as usize), 0..0);
            for row in &mut columns[rows.start as usize..rows.end as usize] {
                let start = if Range::is_empty(row) { own.start } else { own.start.min(row.start) };
                *row = start..own.end.max(row.end);
            }
        }
        Self { scene, projection: *projection, pieces, columns }
    }

    /// Takes out the clusters that may not be opaque, which a strategy cannot use to hide anything.
    pub fn hold_back(scene: &Scene, clusters: &mut Clusters<'s>) -> Vec<Candidate<'s>> {
        let mut held_back = Vec::new();
        if !scene.is_opaque() {
            held_back.extend(clusters.candidates().iter().filter(|it| !it.is_opaque(scene)));
            clusters.retain(|it| it.is_opaque(scene));
        }
        held_back
    }

    /// The columns of a row outside which there is no fragment.
    pub fn columns(&self, y: u32) -> Range<u32> {
        self.columns.get(y as usize).cloned().unwrap_or(0..0)
    }

    /// Whether there can be any fragment.
    pub fn may_be_translucent(&self) -> bool {
        !self.columns.is_empty()
    }

    pub(crate) fn may_be_solid(&self) -> bool {
        self.pieces.iter().any(|piece| piece.may_be_solid)
    }

    pub(crate) fn translucent_clusters(&self) -> impl Iterator<Item = Candidate<'s>> {
        self.pieces.iter().filter(|it| it.may_be_translucent).map(|it| it.cluster)
    }

    /// Draws the solid samples over the opaque surfaces, of which `rows` holds the view's rows from `top` on.
    pub fn draw_solid(&self, top: u32, rows: &mut PixelBuffer) {
        let width = rows.pixels().size().0 as usize;
        if width == 0 || !self.may_be_solid() {
            return;
        }
        let (depths, triangles) = rows.maps_mut();
        let length = width * BAND_ROWS;
        let bands = depths.chunks_mut(length).zip(triangles.chunks_mut(length));
        threads::for_each(bands.enumerate(), |(index, (depths, triangles))| {
            let first = (top as usize + index * BAND_ROWS) as i32;
            let area = Rect::new(0..width as i32, first..first + (depths.len() / width) as i32);
            let mut tie_breaker = TieBreaker::new(self.scene, &self.projection);
            for layer in self.within(area, |piece| piece.may_be_solid) {
                layer.draw_solid(self, &area, depths, triangles, &mut tie_breaker);
            }
        });
    }

    /// The way to the fragments of some rows, in order.
    pub fn sweep(&self, rows: Range<u32>) -> LayerSweep<'_> {
        let area = Rect::new(self.image().columns(), rows.start as i32..rows.end as i32);
        LayerSweep::new(self, self.within(area, |piece| piece.may_be_translucent).collect())
    }

    /// The way to the fragments of any pixel.
    pub fn grid(&self) -> LayerGrid {
        let layers = threads::gather(self.pieces.len(), 1, |index, layers| {
            let piece = &self.pieces[index];
            if piece.may_be_translucent {
                layers.extend(piece.layers(&self.projection, self.image()));
            }
        });
        LayerGrid::new(&self.projection, layers)
    }

    /// Whether there is any fragment before the opaque surfaces and within their scissor. They are the
    /// view's rows from `top` on.
    pub fn show_before(&self, top: u32, opaque: &Pixels) -> bool {
        let is_shown = |rows| self.visit(top, opaque, rows, |_| Err(())).is_err();
        self.may_be_translucent() && bands(opaque).any(is_shown)
    }

    /// The fragments before the view's opaque surfaces and within their scissor,
    /// [in order](Fragment::order).
    ///
    /// # Errors
    ///
    /// If there are more than the budget [allows](FragmentLimit).
    pub fn list(&self, opaque: &Pixels, budget: Budget) -> Result<Vec<Fragment>, Error> {
        /// So many fragments are counted at a time, since threads that share a counter slow each other.
        const BATCH: usize = 1 << 12;
        let limit = FragmentLimit::new(budget);
        let count = AtomicUsize::new(0);
        let list_band = |rows| {
            let (mut fragments, mut counted) = (Vec::new(), 0);
            self.visit(0, opaque, rows, |pixel| {
                fragments.extend_from_slice(pixel);
                let new = fragments.len() - counted;
                if new < BATCH {
                    return Ok(());
                }
                counted += new;
                limit.check(NAME, count.fetch_add(new, Relaxed) + new)
            })?;
            Ok(fragments)
        };
        let lists = threads::try_map::<_, _, Error>(bands(opaque), list_band)?;
        limit.check(NAME, lists.iter().map(Vec::len).sum())?;
        Ok(lists.concat())
    }

    /// Visits the fragments of each pixel that has any, in some of the opaque pixels' own rows.
    fn visit<E>(
        &self,
        top: u32,
        opaque: &Pixels,
        rows: Range<u32>,
        mut visit: impl FnMut(&[Fragment]) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut sweep = self.sweep(top + rows.start..top + rows.end);
        let kept = opaque.scissor().0;
        for y in rows {
            sweep.move_to_row(top + y);
            let columns = self.columns(top + y);
            for x in columns.start.max(kept.start)..columns.end.min(kept.end) {
                let fragments = sweep.fragments_at(x, opaque.at(x, y).map(|(_, depth)| depth));
                if !fragments.is_empty() {
                    visit(fragments)?;
                }
            }
        }
        Ok(())
    }

    /// The triangles of the chosen pieces that may cover a pixel of the area.
    fn within(
        &self,
        area: Rect,
        is_chosen: fn(&LayerCluster) -> bool,
    ) -> impl Iterator<Item = Layer> {
        let meets = move |piece: &&LayerCluster| !piece.bounds.intersection(&area).is_empty();
        let pieces = self.pieces.iter().filter(meets).filter(move |piece| is_chosen(piece));
        pieces.flat_map(move |piece| piece.layers(&self.projection, area))
    }

    fn image(&self) -> Rect {
        Rect::of_size(self.projection.size())
    }
}

/// The rows within the scissor, a thread's share at a time.
fn bands(pixels: &Pixels) -> impl Iterator<Item = Range<u32>> + use<> {
    let rows = pixels.scissor().1;
    let end = rows.end;
    rows.step_by(BAND_ROWS).map(move |top| top..end.min(top + BAND_ROWS as u32))
}
