//! Anti-aliasing for any strategy.
//!
//! Visibility is found once for each sample, with the camera shifted by a fraction of a pixel, and
//! shading is done once for each triangle in a pixel.

use hither_raster::Layers;
use hither_stage::bumpalo::Bump;
use hither_stage::geometry::Scene;
use hither_stage::geometry::glam::Vec2;
use hither_stage::{
    Candidate, Clusters, Error, Frame, Image, PixelBuffer, Pixels, VisibilityStage, kind,
};

use crate::Shade;
use crate::canvas::Scissor;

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
    /// Their number.
    pub fn count(self) -> usize {
        self.offsets().count()
    }

    /// From the pixel's centre. They are the patterns of graphics cards: in a grid with as many rows and
    /// columns as samples, each row and each column has one.
    pub(crate) fn offsets(self) -> impl Iterator<Item = Vec2> {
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
    centres: Centres,
    arena: Bump,
}

/// The pixels' centres, which outlast the runs for the samples.
#[derive(Debug, Default)]
struct Centres {
    whole: PixelBuffer,
    /// What a scissor has left of them, if there is one.
    scissor: Option<Scissor>,
    cut: PixelBuffer,
}

impl<Visibility> Multisample<Visibility> {
    /// Runs `visibility` for the centres and for each sample. It should hold the culls too.
    pub fn new(visibility: Visibility, shade: Shade, samples: Samples) -> Self {
        Self { visibility, shade, samples, centres: Centres::default(), arena: Bump::new() }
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

    fn follows_lenses(&self) -> bool {
        self.visibility.follows_lenses()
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
        let (scene, camera, lasting) = (frame.scene(), *frame.camera(), frame.arena());
        let (mut at_centres, mut layers) = (&[][..], Vec::new());
        shade.parts.start(0..camera.size().1);
        for offset in [None].into_iter().chain(samples.offsets().map(Some)) {
            arena.reset();
            let shifted = camera.shifted(offset.unwrap_or_default().as_dvec2());
            frame.other_view(&shifted, arena, |frame| {
                let clusters = clusters.copied(frame);
                let pixels = visibility.run_traced(frame, clusters)?;
                pixels.check_size(camera.size())?;
                let deferred = carried(pixels.deferred(), scene, lasting);
                let Some(offset) = offset else {
                    at_centres = deferred;
                    return centres.copy_from(&pixels);
                };
                let own = Layers::new(scene, frame.projection(), deferred);
                shade.parts.add(offset, &pixels.uncut(), &own, &centres.whole.pixels());
                layers.push(own);
                Ok(())
            })?;
        }
        shade.paint(frame, centres.pixels(at_centres, lasting)?, &layers)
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

impl Centres {
    fn copy_from(&mut self, pixels: &Pixels) -> Result<(), Error> {
        let whole = pixels.uncut();
        self.scissor = Some(pixels.scissor()).filter(|it| *it != whole.scissor());
        if self.scissor.is_some() {
            self.cut.copy_from(pixels)?;
        }
        self.whole.copy_from(&whole)
    }

    /// The pixels as they were given, with these clusters for their deferred ones.
    fn pixels<'f>(
        &'f self,
        deferred: &'f [Candidate<'f>],
        arena: &'f Bump,
    ) -> Result<Pixels<'f>, Error> {
        let whole = self.whole.pixels();
        let whole = if deferred.is_empty() { whole } else { whole.with_deferred(deferred) };
        match self.scissor.clone() {
            Some(scissor) => self.cut.pixels().cut_from(arena.alloc(whole), scissor),
            None => Ok(whole),
        }
    }
}

/// Copies of the scene's clusters that last as long as this arena.
fn carried<'f>(clusters: &[Candidate], scene: &'f Scene, arena: &'f Bump) -> &'f [Candidate<'f>] {
    let copies: Vec<_> = clusters.iter().filter_map(|it| it.carried_to(scene, arena)).collect();
    arena.alloc_slice_copy(&copies)
}
