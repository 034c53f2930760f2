//! The full-size depth and triangle maps into which tiles are emptied.

use std::sync::{Mutex, MutexGuard, PoisonError};

use hither_kit::Maps;
use hither_stage::{Error, Frame, Pixels};

/// The side of a cell, in pixels. Tiles are made of cells, and each is blank or not as a whole.
pub(crate) const CELL: usize = 16;

/// Depth and triangle maps that are kept from view to view. They remember which parts are blank,
/// so that the background is written only where something was before.
#[derive(Clone, Debug, Default)]
pub(crate) struct Canvas {
    maps: Maps,
    is_blank: Vec<bool>,
}

/// A [`Canvas`] that threads can [flush](crate::tile::DepthTile::flush) their tiles into.
#[derive(Debug)]
pub(crate) struct SharedCanvas<'c> {
    pub(crate) width: usize,
    pub(crate) is_parallel: bool,
    /// The bits of a screen depth that count. In perspective the last does not: then no two screen depths
    /// round to one depth, and merging finished pixels settles ties just as drawing them together does.
    pub(crate) depth_bits: u32,
    /// The screen depth of the far plane.
    pub(crate) far: f32,
    bands: Vec<Mutex<Band<'c>>>,
}

/// One row of cells.
#[derive(Debug)]
pub(crate) struct Band<'c> {
    pub(crate) depths: &'c mut [f32],
    pub(crate) triangles: &'c mut [u32],
    pub(crate) is_blank: &'c mut [bool],
}

impl Canvas {
    /// Readies the maps for a view. Every part of the image must then be flushed, drawn on or not.
    pub(crate) fn share(&mut self, frame: &Frame) -> Result<SharedCanvas<'_>, Error> {
        let projection = frame.projection();
        let (width, height) = (projection.size().0 as usize, projection.size().1 as usize);
        let is_fresh = !self.maps.outlast(frame);
        let image = self.maps.fit(frame)?;
        if is_fresh {
            self.is_blank = vec![false; width.div_ceil(CELL) * height.div_ceil(CELL)];
        }
        let bands = image.split(CELL).zip(self.is_blank.chunks_mut(width.div_ceil(CELL)));
        let bands = bands.map(|(rows, is_blank)| {
            let (depths, triangles) = rows.into_slices();
            Mutex::new(Band { depths, triangles, is_blank })
        });
        let depth_bits = if projection.is_parallel() { u32::MAX } else { !1 };
        let far = projection.screen_depth(projection.far()) as f32;
        Ok(SharedCanvas {
            width,
            is_parallel: projection.is_parallel(),
            depth_bits,
            far: f32::from_bits(far.to_bits() & depth_bits),
            bands: bands.collect(),
        })
    }

    /// What has been flushed.
    pub(crate) fn pixels(&self) -> Result<Pixels<'_>, Error> {
        self.maps.pixels()
    }
}

impl<'c> SharedCanvas<'c> {
    pub(crate) fn band(&self, index: usize) -> Option<MutexGuard<'_, Band<'c>>> {
        Some(self.bands.get(index)?.lock().unwrap_or_else(PoisonError::into_inner))
    }
}
