//! The stage.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use hither_raster::level_for;
use hither_stage::geometry::glam::Vec2;
use hither_stage::geometry::threads::{self, prelude::*};
use hither_stage::{Error, Frame, Image, Pixels, VisibilityStage, kind};

use crate::Lighting;
use crate::painter::Painter;
use crate::parts::Parts;
use crate::rig::Rig;
use crate::shadows::Caster;
use crate::smoothing::SceneNormals;
use crate::view::View;

/// A thread's share at a time. A triangle is rounded by where in a band it is first met, so the bands must
/// not depend on the threads.
const BAND_ROWS: usize = 32;

/// How light falls on the triangles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shading {
    /// As on the curved surface that they stand for. Creases stay sharp.
    #[default]
    Smooth,
    /// As on the flat triangles themselves.
    Flat,
    /// Not at all: each pixel has its surface's own colour.
    Unlit,
}

/// The stage that gives each pixel a colour. The default is smooth, in the [studio](Lighting::studio),
/// without shadows and on a transparent background.
#[derive(Debug, Default)]
pub struct Shade {
    shading: Shading,
    lighting: Lighting,
    caster: Option<Caster>,
    normals: SceneNormals,
    parts: Parts,
    canvas: Canvas,
}

/// The picture, which is kept from view to view, so that the background need not be written again.
#[derive(Debug, Default)]
struct Canvas {
    background: [u8; 4],
    size: (u32, u32),
    colours: Vec<[u8; 4]>,
    /// For each row, the columns that may hold anything else.
    painted: Vec<Range<usize>>,
}

impl Shade {
    /// A stage that shades in this way.
    pub fn new(shading: Shading) -> Self {
        Self { shading, ..Self::default() }
    }

    /// Sets the colour of the pixels that show nothing: red, green and blue in sRGB, and alpha.
    #[must_use]
    pub fn with_background(self, background: [u8; 4]) -> Self {
        Self { canvas: Canvas { background, ..Canvas::default() }, ..self }
    }

    /// Sets the lights.
    #[must_use]
    pub fn with_lighting(self, lighting: Lighting) -> Self {
        Self { lighting, ..self }
    }

    /// Casts shadows, and has this stage find what each light sees. It is given the whole scene, so any cut
    /// that should let the light in belongs in it too.
    #[must_use]
    pub fn with_shadows(
        self,
        visibility: impl VisibilityStage<Input = kind::Clusters, Output = kind::Pixels> + 'static,
    ) -> Self {
        Self { caster: Some(Caster::new(visibility.boxed())), ..self }
    }

    pub(crate) fn parts(&mut self) -> &mut Parts {
        &mut self.parts
    }

    /// Shades pixels of the frame's size, whose samples are all in the parts.
    pub(crate) fn paint<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        pixels: Pixels<'f>,
    ) -> Result<Image<'f>, Error> {
        let (scene, projection) = (frame.scene(), *frame.projection());
        if self.shading == Shading::Smooth && !self.normals.are_for(scene) {
            frame.prepare(|| self.normals.update(scene));
        }
        self.parts.finish();
        self.canvas.fit(frame)?;
        let is_lit = self.shading != Shading::Unlit;
        let rig = is_lit.then(|| Rig::new(&self.lighting, &projection, pixels)).transpose()?;
        let casting = self.caster.as_mut().zip(rig.as_ref());
        let shadows = casting
            .map(|(caster, rig)| caster.cast(frame, rig, pixels, &self.parts))
            .transpose()?;

        let view = View {
            scene,
            projection: &projection,
            pixels,
            parts: &self.parts,
            normals: (self.shading == Shading::Smooth).then_some(&self.normals),
            rig: rig.as_ref(),
            shadows,
            background: self.canvas.background,
            level: level_for(frame.vector_width()),
        };
        frame.count("points shaded", self.canvas.paint(&view)?);
        Image::new(&self.canvas.colours, pixels)
    }
}

impl VisibilityStage for Shade {
    type Input = kind::Pixels;
    type Output = kind::Image;

    fn name(&self) -> &'static str {
        "shade"
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        pixels: Pixels<'f>,
    ) -> Result<Image<'f>, Error> {
        pixels.check_size(frame.projection().size())?;
        self.parts.start(pixels.size().1);
        self.parts.add(Vec2::ZERO, &pixels, &pixels);
        self.paint(frame, pixels)
    }
}

impl Canvas {
    fn fit(&mut self, frame: &Frame) -> Result<(), Error> {
        let size = frame.projection().size();
        if self.size != size {
            (self.size, self.colours) = ((0, 0), Vec::new());
            frame.fit_to_image(&mut self.colours)?;
            let stale = if self.background == [0; 4] { 0..0 } else { 0..size.0 as usize };
            (self.size, self.painted) = (size, vec![stale; size.1 as usize]);
        }
        Ok(())
    }

    /// Returns how many points were shaded.
    fn paint(&mut self, view: &View) -> Result<usize, Error> {
        let bands = self.colours.chunks_mut(self.size.0 as usize * BAND_ROWS);
        let bands = bands.zip(self.painted.chunks_mut(BAND_ROWS)).enumerate();
        // With so little in each band, rayon's halving would leave a thread idle at the end.
        let queue = Mutex::new(bands);
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        let work = |_| {
            let mut painter = None;
            let paint = |(index, (band, painted))| {
                let painter = painter.get_or_insert_with(|| Painter::new(view));
                (index, painter.paint_band(index * BAND_ROWS, band, painted))
            };
            std::iter::from_fn(next).map(paint).collect::<Vec<_>>()
        };
        let mut outcomes: Vec<_> =
            (0..threads::current_num_threads()).into_par_iter().flat_map_iter(work).collect();
        outcomes.sort_unstable_by_key(|&(index, _)| index);
        // In order, so that even the error is the same for any number of threads.
        outcomes.into_iter().map(|(_, outcome)| outcome).sum()
    }
}
