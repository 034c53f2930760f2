//! A picture that is never held whole.
//!
//! Each sample has a source of rows, and all go down the image together. The bands are those into which a
//! whole picture is cut for the threads, so every colour comes out the same. The default lights are fitted
//! to a few rows of the view, which are fetched first.

use std::ops::Range;

use hither_kit::threads;
use hither_raster::{Layers, Rect};
use hither_stage::geometry::Camera;
use hither_stage::geometry::glam::Vec2;
use hither_stage::{Error, Frame, Image, PixelBuffer};

use crate::canvas::BAND_ROWS;
use crate::rig::{probed_depths, probes};
use crate::{Samples, Shade};

impl Shade {
    /// Makes the picture that [`Multisample`](crate::Multisample) would, and gives it to `visit` a band at a
    /// time from the top, with the number of the band's first row. Outside `scissor` the colours are the
    /// background's, though the bands' pixels are not cut.
    ///
    /// `open` is called with the frame's camera, and then with a shifted one for each sample. It gives that
    /// view's translucent layers, and a function that fills a buffer with any rows of its opaque pixels.
    ///
    /// # Errors
    ///
    /// If there are shadows, whose maps are fitted to every pixel; if rows are not of the size that was asked
    /// for; or with the first error of `open`, its functions or `visit`.
    pub fn for_each_band<'l, Source, E: From<Error>>(
        &mut self,
        frame: &mut Frame,
        (samples, scissor): (Samples, Rect),
        mut open: impl FnMut(&Camera) -> Result<(Layers<'l>, Source), Error>,
        mut visit: impl FnMut(u32, Image) -> Result<(), E>,
    ) -> Result<(), E>
    where
        Source: FnMut(Range<u32>, &mut PixelBuffer) -> Result<(), Error>,
    {
        if self.casts_shadows() {
            let cause = "shadows need the whole image at once; leave them out, or use a pipeline";
            return Err(Error::in_stage("shade", cause).into());
        }
        let camera = *frame.camera();
        let (width, height) = camera.size();
        let fetch = |source: &mut Source, rows: Range<u32>, buffer: &mut PixelBuffer| {
            source(rows.clone(), buffer)?;
            buffer.pixels().check_size((width, rows.len() as u32))
        };
        let (mut centres, mut shifted) = (PixelBuffer::default(), PixelBuffer::default());
        let (at_centres, mut of_centres) = open(&camera)?;
        let rig = self.rig(frame, || {
            let mut depths = Vec::new();
            for y in probes(height) {
                fetch(&mut of_centres, y..y + 1, &mut centres)?;
                depths.extend(probed_depths(&centres.pixels()));
            }
            Ok(depths)
        })?;
        let (layers, mut sources): (Vec<_>, Vec<_>) = if samples == Samples::One {
            (vec![at_centres], Vec::new())
        } else {
            let opened = samples.offsets().map(|offset| open(&camera.shifted(offset.as_dvec2())));
            opened.collect::<Result<_, _>>()?
        };

        let (columns, kept) = scissor.within(camera.size());
        let batch = BAND_ROWS * threads::count();
        for top in (0..height).step_by(batch) {
            let rows = top..height.min(top + batch as u32);
            fetch(&mut of_centres, rows.clone(), &mut centres)?;
            let centres = centres.pixels();
            self.parts.start(rows.clone());
            if samples == Samples::One {
                self.parts.add(Vec2::ZERO, &centres, &layers[0], &centres);
            }
            for ((offset, layers), source) in samples.offsets().zip(&layers).zip(&mut sources) {
                fetch(source, rows.clone(), &mut shifted)?;
                self.parts.add(offset, &shifted.pixels(), layers, &centres);
            }
            self.canvas.fit_rows(centres.size());
            let scissor =
                (columns.clone(), kept.start.saturating_sub(top)..kept.end.saturating_sub(top));
            self.paint_rows(frame, rig.as_ref(), (centres, &layers), &scissor)?;
            visit(top, Image::new(self.canvas.colours(), centres)?)?;
        }
        Ok(())
    }
}
