//! The stage.

use std::slice;

use hither_kit::vector_level;
use hither_raster::Layers;
use hither_stage::geometry::glam::Vec2;
use hither_stage::{Error, Frame, Image, Pixels, VisibilityStage, counter, kind};

use crate::Lighting;
use crate::canvas::{Canvas, Scissor};
use crate::parts::{Parts, Sampled};
use crate::rig::{Rig, probed_depths};
use crate::shadows::Caster;
use crate::smoothing::SceneNormals;
use crate::view::Subject;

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
///
/// Pixels that a [scissor](hither_raster::Mask::scissor) has cut give that tile of the whole picture.
#[derive(Debug, Default)]
pub struct Shade {
    shading: Shading,
    lighting: Lighting,
    caster: Option<Caster>,
    normals: SceneNormals,
    pub(crate) parts: Parts,
    pub(crate) canvas: Canvas,
}

impl Shade {
    /// A stage that shades in this way.
    pub fn new(shading: Shading) -> Self {
        Self { shading, ..Self::default() }
    }

    /// Sets the colour of the pixels that show nothing: red, green and blue in sRGB, and alpha.
    #[must_use]
    pub fn with_background(self, background: [u8; 4]) -> Self {
        Self { canvas: Canvas::new(background), ..self }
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

    pub(crate) fn casts_shadows(&self) -> bool {
        self.caster.is_some() && self.shading != Shading::Unlit
    }

    /// Shades pixels of the frame's size, whose samples are all in the parts and the layers.
    pub(crate) fn paint<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        pixels: Pixels<'f>,
        layers: &[Layers],
    ) -> Result<Image<'f>, Error> {
        let whole = pixels.uncut();
        self.canvas.fit(frame)?;
        let rig = self.rig(frame, || Ok(probed_depths(&whole)))?;
        self.paint_rows(frame, rig.as_ref(), (whole, layers), &pixels.scissor())?;
        Image::shared(self.canvas.colours(), pixels)
    }

    /// `None` if nothing is lit. `probe` is as for [`Rig::new`].
    pub(crate) fn rig(
        &self,
        frame: &Frame,
        probe: impl FnOnce() -> Result<Vec<f32>, Error>,
    ) -> Result<Option<Rig>, Error> {
        let is_lit = self.shading != Shading::Unlit;
        is_lit.then(|| Rig::new(&self.lighting, frame.projection(), probe)).transpose()
    }

    /// Paints the rows that the parts were started for, on a canvas of their size.
    pub(crate) fn paint_rows(
        &mut self,
        frame: &mut Frame,
        rig: Option<&Rig>,
        (centres, layers): (Pixels, &[Layers]),
        scissor: &Scissor,
    ) -> Result<(), Error> {
        let (scene, projection) = (frame.scene(), *frame.projection());
        if self.shading == Shading::Smooth && !self.normals.are_for(scene) {
            frame.prepare(|| self.normals.update(scene));
        }
        self.parts.finish();
        let sampled = Sampled { centres, parts: &self.parts, layers };
        let casting = self.caster.as_mut().zip(rig);
        let shadows = casting.map(|(caster, rig)| caster.cast(frame, rig, &sampled)).transpose()?;

        let view = Subject {
            scene,
            projection: &projection,
            sampled,
            normals: (self.shading == Shading::Smooth).then_some(&self.normals),
            rig,
            shadows,
            background: self.canvas.background(),
            level: vector_level(frame.vector_width()),
        };
        frame.count(counter::POINTS_SHADED, self.canvas.paint(&view, scissor)?);
        Ok(())
    }
}

impl VisibilityStage for Shade {
    type Input = kind::Pixels;
    type Output = kind::Image;

    fn name(&self) -> &'static str {
        "shade"
    }

    fn follows_lenses(&self) -> bool {
        true
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        pixels: Pixels<'f>,
    ) -> Result<Image<'f>, Error> {
        pixels.check_size(frame.projection().size())?;
        let whole = pixels.uncut();
        let layers = Layers::new(frame.scene(), frame.projection(), whole.deferred());
        self.parts.start(0..whole.size().1);
        self.parts.add(Vec2::ZERO, &whole, &layers, &whole);
        self.paint(frame, pixels, slice::from_ref(&layers))
    }
}
