//! The plain stage: Catmull's algorithm as the textbooks give it, with the switches of a graphics API.

use std::collections::BTreeMap;

use hither_kit::{Band, Maps, fit_to_image};
use hither_raster::{FragmentLimit, Opacity, Rect, SnappedTriangle};
use hither_stage::geometry::{MaterialId, Scene};
use hither_stage::{
    Error, Fragment, Frame, Pixels, Polygon, Polygons, VisibilityStage, counter, kind,
};

use crate::format::Encoding;
use crate::{DepthFormat, DepthState, DepthTest};

const NAME: &str = "in-order-zbuffer";

/// Draws polygons strictly in the order given, on one thread. By default a sample replaces an earlier one
/// only if it is nearer, so equal depths go to the earlier polygon.
///
/// Each pixel reports the last opaque sample that passed, with its depth as the format rounds it.
/// Translucent samples are tested once all the opaque ones are drawn, and never written. The counters
/// `samples tested` and `samples written` give the work.
///
/// The polygons must be clipped to the near and far planes and to the
/// [guard band](hither_raster::GUARD_BAND); one that is not within the band is an error.
#[derive(Clone, Debug, Default)]
pub struct InOrderZBuffer {
    settings: Settings,
    /// What samples are tested against. It differs from the maps where the write is off.
    buffer: Vec<f32>,
    maps: Maps,
    fragments: Vec<Fragment>,
}

#[derive(Clone, Debug, Default)]
struct Settings {
    format: DepthFormat,
    state: DepthState,
    by_material: BTreeMap<MaterialId, DepthState>,
    clear: Option<f64>,
}

impl InOrderZBuffer {
    /// Keeps depths in this format.
    #[must_use]
    pub fn with_format(mut self, format: DepthFormat) -> Self {
        self.settings.format = format;
        self
    }

    /// Sets the test, the write and the offset.
    #[must_use]
    pub fn with_state(mut self, state: DepthState) -> Self {
        self.settings.state = state;
        self
    }

    /// Sets them for one material alone.
    #[must_use]
    pub fn with_material_state(mut self, material: MaterialId, state: DepthState) -> Self {
        self.settings.by_material.insert(material, state);
        self
    }

    /// Starts the buffer at this window depth, from 0 to 1. The default is 1, the far plane, or 0 under a
    /// test that passes what is farther.
    #[must_use]
    pub fn with_clear(mut self, window_depth: f64) -> Self {
        self.settings.clear = Some(window_depth);
        self
    }
}

impl VisibilityStage for InOrderZBuffer {
    type Input = kind::Polygons;
    type Output = kind::Pixels;

    fn name(&self) -> &'static str {
        NAME
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        polygons: Polygons<'f>,
    ) -> Result<Pixels<'f>, Error> {
        let (scene, projection) = (frame.scene(), *frame.projection());
        let encoding = Encoding::new(self.settings.format, &projection);
        fit_to_image(frame, &mut self.buffer)?;
        self.buffer.fill(encoding.cleared_to(self.settings.checked_clear()?));
        let mut image = self.maps.fit(frame)?;
        image.clear();

        let buffer = self.buffer.as_mut_slice();
        let limit = FragmentLimit::new(frame.budget());
        let mut target =
            Target { encoding, buffer, image, held: Vec::new(), limit, tested: 0, written: 0 };
        for polygon in polygons.as_slice() {
            let opacity = Opacity::of(scene, &projection, polygon.triangle());
            target.draw(polygon, self.settings.state_of(scene, polygon), &opacity)?;
        }
        frame.count(counter::SAMPLES_TESTED, target.tested);
        frame.count(counter::SAMPLES_WRITTEN, target.written);
        self.fragments = target.finish();
        self.maps.pixels()?.with_fragments(&self.fragments)
    }
}

impl Settings {
    fn checked_clear(&self) -> Result<f64, Error> {
        let mut states = self.by_material.values().chain([&self.state]);
        if !states.all(|it| it.offset_pixels.is_finite() && it.offset_steps.is_finite()) {
            return Err(Error::in_stage(NAME, "a depth offset is not finite"));
        }
        let seeks_farthest =
            matches!(self.state.test, DepthTest::Greater | DepthTest::GreaterOrEqual);
        match self.clear.unwrap_or(f64::from(!seeks_farthest)) {
            clear @ 0.0..=1.0 => Ok(clear),
            clear => Err(Error::in_stage(
                NAME,
                format!("the clear value is {clear}, but must be from 0 to 1"),
            )),
        }
    }

    fn state_of(&self, scene: &Scene, polygon: &Polygon) -> DepthState {
        let own = || self.by_material.get(&scene.triangle(polygon.triangle())?.material()?);
        *own().unwrap_or(&self.state)
    }
}

/// One view in the making.
struct Target<'t> {
    encoding: Encoding<'t>,
    buffer: &'t mut [f32],
    /// Until the end, its depths are the format's values.
    image: Band<'t>,
    /// The translucent samples, each with its value and its test.
    held: Vec<(Fragment, f32, DepthTest)>,
    limit: FragmentLimit,
    tested: usize,
    written: usize,
}

impl Target<'_> {
    fn draw(
        &mut self,
        polygon: &Polygon,
        state: DepthState,
        opacity: &Opacity,
    ) -> Result<(), Error> {
        let (area, number) = (Rect::of_band(&self.image), polygon.triangle());
        let offset = state.offset_pixels * polygon.plane().slope().abs().max_element();
        for triangle in SnappedTriangle::fan(polygon.vertices()) {
            let triangle = triangle.map_err(|cause| Error::in_stage(NAME, cause))?;
            triangle.for_each_sample(&area, |x, y, screen_depth| {
                let value =
                    self.encoding.value(f64::from(screen_depth) + offset, state.offset_steps);
                let (index, opacity) = (self.index(x as u32, y as u32), opacity.at(x, y));
                self.tested += usize::from(opacity > 0.0);
                if opacity >= 1.0 && state.test.passes(value, self.buffer[index]) {
                    if state.writes {
                        self.buffer[index] = value;
                    }
                    self.image.write(x, y, value, number);
                    self.written += 1;
                } else if opacity > 0.0 && opacity < 1.0 {
                    let depth = self.encoding.depth(value);
                    let fragment = Fragment::new((x as u16, y as u16), number, depth, opacity);
                    self.held.push((fragment, value, state.test));
                }
            });
            self.limit.check(NAME, self.held.len())?;
        }
        Ok(())
    }

    /// Turns the values into depths, and returns the fragments that pass.
    fn finish(self) -> Vec<Fragment> {
        let passing = self.held.iter().filter(|(fragment, value, test)| {
            test.passes(*value, self.buffer[self.index(fragment.x(), fragment.y())])
        });
        let mut fragments: Vec<_> = passing.map(|&(fragment, ..)| fragment).collect();
        fragments.sort_by(Fragment::order);

        let (depths, triangles) = self.image.into_slices();
        for (depth, &triangle) in depths.iter_mut().zip(&*triangles) {
            *depth = if triangle == Pixels::NOTHING { 0.0 } else { self.encoding.depth(*depth) };
        }
        fragments
    }

    #[inline]
    fn index(&self, x: u32, y: u32) -> usize {
        y as usize * self.image.columns().len() + x as usize
    }
}
