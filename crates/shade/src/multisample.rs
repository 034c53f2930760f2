//! Anti-aliasing for any strategy.
//!
//! Visibility is found once for each sample, with the camera shifted by a fraction of a pixel, and
//! shading is done once for each triangle in a pixel.

use hither_stage::bumpalo::Bump;
use hither_stage::geometry::glam::Vec2;
use hither_stage::{Clusters, Error, Frame, Image, PixelBuffer, VisibilityStage, kind};

use crate::Shade;

/// How many samples a pixel has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Samples {
    /// Its centre: no anti-aliasing.
    One,
    /// A rotated square.
    #[default]
    Four,
    /// Smoother.
    Eight,
    /// Smoothest.
    Sixteen,
}

impl Samples {
    /// From the pixel's centre. They are the patterns of graphics cards: in a grid with as many rows and
    /// columns as samples, each row and each column has one.
    fn offsets(self) -> impl Iterator<Item = Vec2> {
        let rows: &[u8] = match self {
            Self::One => &[0],
            Self::Four => &[2, 0, 3, 1],
            Self::Eight => &[3, 6, 1, 5, 2, 7, 4, 0],
            Self::Sixteen => &[8, 0, 12, 6, 2, 10, 14, 5, 1, 9, 13, 3, 7, 11, 15, 4],
        };
        let side = rows.len() as f32;
        (0_u8..)
            .zip(rows)
            .map(move |(column, &row)| (Vec2::new(column.into(), row.into()) + 0.5) / side - 0.5)
    }
}

/// The stage that makes an anti-aliased picture. Alpha is the share of a pixel that is covered.
///
/// The picture's [depths and triangles](Image::pixels) are those at the pixels' centres, and never blended.
/// The edges of shadows lie within triangles, and so are not smoothed.
#[derive(Debug)]
pub struct Multisample<Visibility> {
    visibility: Visibility,
    shade: Shade,
    samples: Samples,
    centres: PixelBuffer,
    arena: Bump,
}

impl<Visibility> Multisample<Visibility> {
    /// Runs `visibility` for the centres and for each sample. It should hold the culls too.
    pub fn new(visibility: Visibility, shade: Shade, samples: Samples) -> Self {
        Self { visibility, shade, samples, centres: PixelBuffer::default(), arena: Bump::new() }
    }
}

impl<Visibility> VisibilityStage for Multisample<Visibility>
where
    Visibility: VisibilityStage<Input = kind::Clusters, Output = kind::Pixels>,
{
    type Input = kind::Clusters;
    type Output = kind::Image;

    fn name(&self) -> &'static str {
        "multisample"
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        clusters: Clusters<'f>,
    ) -> Result<Image<'f>, Error> {
        let Self { visibility, shade, samples, centres, arena } = self;
        if *samples == Samples::One {
            let pixels = visibility.run_traced(frame, clusters)?;
            return shade.run_traced(frame, pixels);
        }
        let camera = *frame.camera();
        shade.parts().start(camera.size().1);
        for offset in [None].into_iter().chain(samples.offsets().map(Some)) {
            arena.reset();
            let shifted = camera.shifted(offset.unwrap_or_default().as_dvec2());
            frame.other_view(&shifted, arena, |frame| {
                let clusters = clusters.copied(frame);
                let pixels = visibility.run_traced(frame, clusters)?;
                pixels.check_size(camera.size())?;
                match offset {
                    Some(offset) => shade.parts().add(offset, &pixels, &centres.pixels()),
                    None => centres.copy_from(&pixels)?,
                }
                Ok(())
            })?;
        }
        shade.paint(frame, centres.pixels())
    }

    fn run_traced<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        clusters: Clusters<'f>,
    ) -> Result<Image<'f>, Error> {
        if self.samples == Samples::One {
            self.run(frame, clusters)
        } else {
            frame.trace(self.name(), |frame| self.run(frame, clusters))
        }
    }
}
