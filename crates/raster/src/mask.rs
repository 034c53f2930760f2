//! Keeps only some pixels of the image.

use std::fmt;

use hither_clip::Region;
use hither_stage::geometry::glam::DVec2;
use hither_stage::{Error, Frame, PixelBuffer, Pixels, VisibilityStage, kind};

use crate::Rect;

/// The stage that makes the pixels outside some part of the image show nothing. It follows any strategy.
///
/// It takes away pixels, and not geometry. To save the work on what is outside as well, put
/// [`ClipToWindow`](hither_clip::ClipToWindow) before the strategy.
pub struct Mask {
    keeps: Box<dyn Fn(u32, u32) -> bool + Send>,
    buffer: PixelBuffer,
}

impl Mask {
    /// Keeps the pixels for whose column and row `keeps` says so, as a stencil would.
    pub fn new(keeps: impl Fn(u32, u32) -> bool + Send + 'static) -> Self {
        Self { keeps: Box::new(keeps), buffer: PixelBuffer::default() }
    }

    /// Keeps a rectangle.
    pub fn scissor(area: Rect) -> Self {
        Self::new(move |x, y| {
            area.columns().contains(&(x as i32)) && area.rows().contains(&(y as i32))
        })
    }

    /// Keeps the pixels whose centres are in a region of the image. It may be concave and have holes.
    pub fn inside(region: Region) -> Self {
        Self::new(move |x, y| region.contains(DVec2::new(x.into(), y.into()) + 0.5))
    }
}

impl VisibilityStage for Mask {
    type Input = kind::Pixels;
    type Output = kind::Pixels;

    fn name(&self) -> &'static str {
        "mask"
    }

    fn run<'f>(&'f mut self, _: &mut Frame<'f>, pixels: Pixels<'f>) -> Result<Pixels<'f>, Error> {
        self.buffer.copy_from(&pixels)?;
        self.buffer.retain(&self.keeps);
        Ok(self.buffer.pixels())
    }
}

impl fmt::Debug for Mask {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Mask").finish_non_exhaustive()
    }
}
