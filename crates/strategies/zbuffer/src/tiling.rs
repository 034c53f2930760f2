//! Divides the image into tiles, and lists the pieces that meet each.

use hither_raster::Rect;

use crate::pieces::ScreenCluster;
use crate::tile::DepthTile;

/// Smaller images get smaller tiles, until there are about this many to share among the threads.
const WANTED_TILES: u32 = 32;

/// Below this side, too many clusters are projected for several tiles.
const LEAST_SIDE: u32 = 64;

/// An image up to this size is one tile. Such views come in numbers, and are better off side by side.
const UNDIVIDED_SIDE: u32 = 128;

/// One tile's work.
#[derive(Clone, Debug)]
pub(crate) struct Bin {
    pub(crate) area: Rect,
    /// Each piece's nearest depth, as an integer that sorts alike, above its index.
    entries: Vec<u64>,
}

/// Refills `bins` for an image of this size, the fullest first. The tiles depend on nothing but the
/// size, so that the number of threads cannot change a result.
pub(crate) fn fill(bins: &mut Vec<Bin>, size: (u32, u32), pieces: &[ScreenCluster]) {
    let (width, height) = tile_size(size);
    let (columns, rows) = (size.0.div_ceil(width) as usize, size.1.div_ceil(height) as usize);
    let (width, height, image) = (width as i32, height as i32, Rect::of_size(size));
    bins.resize(columns * rows, Bin { area: image, entries: Vec::new() });
    for (index, bin) in bins.iter_mut().enumerate() {
        let (left, top) = ((index % columns) as i32 * width, (index / columns) as i32 * height);
        bin.area = Rect::new(left..left + width, top..top + height).intersection(&image);
        bin.entries.clear();
    }
    for (index, piece) in pieces.iter().enumerate() {
        let entry = u64::from(sortable_bits(piece.nearest)) << 32 | index as u64;
        let (across, down) = (piece.bounds.columns(), piece.bounds.rows());
        for row in down.start / height..=(down.end - 1) / height {
            for column in across.start / width..=(across.end - 1) / width {
                bins[row as usize * columns + column as usize].entries.push(entry);
            }
        }
    }
    // With the long jobs out of the way first, the threads finish together.
    bins.sort_by_key(|bin| std::cmp::Reverse(bin.entries.len()));
}

impl Bin {
    /// The indices of the pieces, nearest first.
    pub(crate) fn front_to_back(&mut self) -> impl Iterator<Item = usize> {
        self.entries.sort_unstable();
        self.entries.iter().map(|&entry| entry as u32 as usize)
    }
}

fn tile_size(image: (u32, u32)) -> (u32, u32) {
    if image.0.max(image.1) <= UNDIVIDED_SIDE {
        return (UNDIVIDED_SIDE, UNDIVIDED_SIDE);
    }
    let (mut width, mut height) = (DepthTile::MAX_SIDE, DepthTile::MAX_SIDE / 2);
    while width > LEAST_SIDE && image.0.div_ceil(width) * image.1.div_ceil(height) < WANTED_TILES {
        if width > height { width /= 2 } else { height /= 2 }
    }
    (width, height)
}

fn sortable_bits(depth: f32) -> u32 {
    let bits = depth.to_bits();
    if depth.is_sign_negative() { !bits } else { bits | 1 << 31 }
}
