//! The fragments of any pixel, found when they are asked for.
//!
//! The image is cut into square tiles, each of which lists the triangles that cover any of its pixels, from
//! near to far. The tiles are as small as a budget for those lists allows, so many large layers make the
//! tiles larger, and not the memory.

use std::ops::Deref;

use hither_kit::base::Buckets;
use hither_kit::threads;
use hither_stage::Fragment;
use hither_stage::geometry::glam::IVec2;
use hither_stage::geometry::{Projection, Scene};
use smallvec::SmallVec;

use super::layer::{Layer, is_translucent};
use crate::{Coverage, Rect, TieBreaker};

/// Smaller tiles would cost more to list than they spare in tests.
const LEAST_SIDE: u32 = 8;

/// Layers are not quite in the order of their fragments, so a tie is looked for among so many before it.
const RIVALS: usize = 8;

/// The budget: an entry for each so many pixels, and so many more for each triangle.
const PIXELS_FOR_AN_ENTRY: f64 = 16.0;
const ENTRIES_FOR_A_TRIANGLE: f64 = 8.0;

/// The translucent triangles of [`Layers`](super::Layers), by tiles. It borrows nothing.
#[derive(Debug)]
pub struct LayerGrid {
    projection: Projection,
    /// Each with the depth that none of its fragments is before, and in that order.
    layers: Vec<(f32, Layer)>,
    side: u32,
    tiles: Buckets<u32>,
}

impl LayerGrid {
    pub(super) fn new(projection: &Projection, layers: Vec<Layer>) -> Self {
        let size @ (width, height) = projection.size();
        let side = side_for(&layers, size);
        let mut layers: Vec<_> =
            layers.into_iter().map(|it| (it.least_depth(projection), it)).collect();
        threads::sort_by(&mut layers, |a, b| a.0.total_cmp(&b.0));
        let entries = threads::gather(layers.len(), 1, |index, entries| {
            let tiles = tiles_of(&layers[index].1, size, side);
            entries.extend(tiles.into_iter().map(|tile| (tile, index as u32)));
        });
        let count = width.div_ceil(side) as usize * height.div_ceil(side) as usize;
        let tiles = Buckets::new(count, entries.iter().copied());
        Self { projection: *projection, layers, side, tiles }
    }

    /// The fragments at a column and row, from near to far, as far as this depth. The scene must be the
    /// layers' own.
    pub fn fragments_at(
        &self,
        scene: &Scene,
        (x, y): (u32, u32),
        farthest: f32,
    ) -> impl Deref<Target = [Fragment]> + use<> {
        let mut fragments = SmallVec::<[Fragment; 16]>::new();
        let (width, height) = self.projection.size();
        if x >= width || y >= height {
            return fragments;
        }
        let tile =
            self.tiles.of((y / self.side * width.div_ceil(self.side) + x / self.side) as usize);
        let layers = tile.iter().map(|&index| &self.layers[index as usize]);
        let pixel = IVec2::new(x as i32, y as i32);
        let mut may_tie = false;
        for (_, layer) in layers.take_while(|(least, _)| *least <= farthest) {
            let Some(screen_depth) = sample(layer, pixel) else { continue };
            let depth = layer.fragment_depth(&self.projection, screen_depth);
            if depth > farthest {
                continue;
            }
            let varying = || layer.opacity(scene, &self.projection).at(pixel.x, pixel.y);
            let opacity = layer.even.unwrap_or_else(varying);
            if is_translucent(opacity) {
                let is_close = |it: &Fragment| (depth - it.depth()).abs() <= layer.doubt.at(depth);
                may_tie |= fragments.iter().rev().take(RIVALS).any(is_close);
                fragments.push(Fragment::new((x as u16, y as u16), layer.number, depth, opacity));
            }
        }
        fragments.sort_unstable_by(Fragment::order);
        if may_tie {
            let kept = TieBreaker::new(scene, &self.projection).settle(&mut fragments);
            fragments.truncate(kept);
        }
        fragments
    }
}

/// The screen depth at a pixel, if the triangle covers it.
#[inline]
fn sample(Layer { triangle, .. }: &Layer, pixel: IVec2) -> Option<f32> {
    let setup = triangle.setup();
    let edges = setup.edges();
    let [first, second, third] = [edges[0].at(pixel), edges[1].at(pixel), edges[2].at(pixel)];
    let is_covered = first >= 0 && second >= 0 && third >= 0;
    is_covered.then(|| triangle.clamp_depth(setup.depth_from([second, third])))
}

/// The smallest side of a tile at which the entries keep to the budget, going by the triangles' boxes.
fn side_for(layers: &[Layer], size: (u32, u32)) -> u32 {
    let (mut area, mut sides) = (0.0, 0.0);
    for layer in layers {
        let (columns, rows) = layer.triangle.bounds().within(size);
        let [a, b] = [columns.len() as f64, rows.len() as f64];
        // A sliver fills little of its box.
        area += (a * b).min(layer.triangle.area());
        sides += a + b;
    }
    let pixels = f64::from(size.0) * f64::from(size.1);
    let budget = pixels / PIXELS_FOR_AN_ENTRY + ENTRIES_FOR_A_TRIANGLE * layers.len() as f64;
    let mut side = LEAST_SIDE;
    while (area / f64::from(side) + sides) / f64::from(side) > budget {
        side *= 2;
    }
    side
}

/// In each row of tiles, those from the first to the last that have a covered pixel.
fn tiles_of(layer: &Layer, size: (u32, u32), side: u32) -> SmallVec<[u32; 8]> {
    let (image, across) = (Rect::of_size(size), size.0.div_ceil(side));
    let rows = layer.triangle.bounds().within(size).1;
    let mut tiles = SmallVec::new();
    for row in rows.start / side..rows.end.div_ceil(side) {
        let band = Rect::new(image.columns(), (row * side) as i32..((row + 1) * side) as i32);
        let (mut first, mut end) = (u32::MAX, 0);
        layer.triangle.for_each_span(&band.intersection(&image), Coverage::EdgeWalking, |span| {
            first = first.min(span.columns().start as u32);
            end = end.max(span.columns().end as u32);
        });
        tiles.extend((first / side..end.div_ceil(side)).map(|column| row * across + column));
    }
    tiles
}
