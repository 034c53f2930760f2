//! Keeps only some pixels of the image.

use std::fmt;

use hither_clip::Region;
use hither_stage::geometry::glam::DVec2;
use hither_stage::{Error, Frame, PixelBuffer, Pixels, VisibilityStage, kind};

use crate::{Layers, Rect};

/// The stage that makes the pixels outside some part of the image show nothing. It follows any strategy.
///
/// It takes away pixels, and not geometry. To save the work on what is outside as well, put
/// [`ClipToWindow`](hither_clip::ClipToWindow) before the strategy.
pub struct Mask {
    keeps: Box<dyn Fn(u32, u32) -> bool + Send>,
    scissor: Option<Rect>,
    buffer: PixelBuffer,
}

impl Mask {
    /// Keeps the pixels for whose column and row `keeps` says so, as a stencil would. Any
    /// [deferred](Pixels::deferred) fragments are listed first.
    pub fn new(keeps: impl Fn(u32, u32) -> bool + Send + 'static) -> Self {
        Self { keeps: Box::new(keeps), scissor: None, buffer: PixelBuffer::default() }
    }

    /// Keeps a rectangle. The result [remembers](Pixels::uncut) the whole view, so shading it gives a tile
    /// of the whole picture.
    pub fn scissor(area: Rect) -> Self {
        let keeps =
            move |x, y| area.columns().contains(&(x as i32)) && area.rows().contains(&(y as i32));
        Self { scissor: Some(area), ..Self::new(keeps) }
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

    fn follows_lenses(&self) -> bool {
        true
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        pixels: Pixels<'f>,
    ) -> Result<Pixels<'f>, Error> {
        if self.scissor.is_some() || pixels.deferred().is_empty() {
            self.buffer.copy_from(&pixels)?;
        } else {
            let layers = Layers::new(frame.scene(), frame.projection(), pixels.deferred());
            self.buffer
                .copy_from(&pixels.with_fragments(&layers.list(&pixels, frame.budget())?)?)?;
        }
        self.buffer.retain(&self.keeps);
        let kept = self.buffer.pixels();
        match self.scissor {
            Some(area) => kept.cut_from(frame.arena().alloc(pixels), area.within(pixels.size())),
            None => Ok(kept),
        }
    }
}

impl fmt::Debug for Mask {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Mask").finish_non_exhaustive()
    }
}
