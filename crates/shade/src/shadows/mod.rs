//! Shadows, as visibility from the light.
//!
//! A shadow map compares depths, and needs a bias that trades speckle against a gap at contact. These maps
//! hold *triangles*. A point asks the few round it whether they really cross its way to the light, so there
//! is no bias, and the shadow of a large face has an exact edge.
//!
//! 1. The points that the camera sees are sorted into [zones](zones), each with a camera at the light.
//! 2. The stage that was handed in draws each zone's [map](map).
//! 3. Each [point](receiver) looks itself up as it is shaded.

mod map;
mod receiver;
mod seen;
mod texels;
mod zones;

use std::fmt;

use hither_stage::bumpalo::Bump;
use hither_stage::geometry::Scene;
use hither_stage::{BoxedStage, Clusters, Error, Frame, VisibilityStage, counter, kind};

use self::map::Map;
use self::receiver::Point;
pub(crate) use self::receiver::Receiver;
use self::seen::Seen;
use self::texels::Texels;
use self::zones::{Layout, Zones};
use crate::parts::Sampled;
use crate::rig::Rig;

/// Glass makes the maps large, and the stage would hold each once or twice more. So where fragments are
/// deferred to save memory, it draws strips of at most this many texels.
const STRIP_TEXELS: usize = 1 << 21;

/// Draws the maps.
pub(crate) struct Caster {
    stage: BoxedStage<kind::Clusters, kind::Pixels>,
    arena: Bump,
    shadows: Shadows,
}

/// The maps of one view.
#[derive(Default)]
pub(crate) struct Shadows {
    /// For each lamp that casts shadows, its zones and the map of each that has a point in it.
    lamps: Vec<Option<(Zones, Vec<Option<Map>>)>>,
}

impl Caster {
    pub(crate) fn new(stage: BoxedStage<kind::Clusters, kind::Pixels>) -> Self {
        Self { stage, arena: Bump::new(), shadows: Shadows::default() }
    }

    pub(crate) fn cast(
        &mut self,
        frame: &mut Frame,
        rig: &Rig,
        sampled: &Sampled,
    ) -> Result<&Shadows, Error> {
        let projection = *frame.projection();
        let seen = Seen::new(frame.scene(), &projection, sampled);
        let old_maps = self.shadows.lamps.drain(..).flatten().flat_map(|(_, maps)| maps).flatten();
        let mut spare: Vec<Texels> = old_maps.map(Map::into_texels).rev().collect();
        for light in rig.shadow_casters() {
            let Some(zones) = light.map(|light| Zones::new(light, &seen)) else {
                self.shadows.lamps.push(None);
                continue;
            };
            let mut maps = Vec::new();
            for layout in zones.layouts(&seen) {
                let draw =
                    |layout| self.draw(frame, &layout, &seen, spare.pop().unwrap_or_default());
                maps.push(layout.map(draw).transpose()?);
            }
            self.shadows.lamps.push(Some((zones, maps)));
        }
        Ok(&self.shadows)
    }

    fn draw(
        &mut self,
        frame: &mut Frame,
        layout: &Layout,
        seen: &Seen,
        mut texels: Texels,
    ) -> Result<Map, Error> {
        frame.count(counter::SHADOW_MAPS, 1);
        let (width, height) = layout.size();
        let projection = layout.camera(0..height, seen).projection(frame.scene())?;
        let count = width as usize * height as usize;
        frame.count(counter::SHADOW_TEXELS, count);
        let is_in_strips = frame.defers_fragments() && !frame.scene().is_opaque();
        let strips = if is_in_strips { count.div_ceil(STRIP_TEXELS) as u32 } else { 1 };
        let rows = height.div_ceil(strips);

        texels.start(height, rows);
        for top in (0..height).step_by(rows as usize) {
            self.arena.reset();
            let camera = layout.camera(top..top + rows, seen);
            let camera = camera.with_near(projection.near()).with_far(projection.far());
            frame.other_view(&camera, &self.arena, |frame| {
                let everything = Clusters::all(frame);
                let pixels = self.stage.run_traced(frame, everything)?;
                pixels.check_size(camera.size())?;
                texels.add_strip(frame, &pixels);
                Ok(())
            })?;
        }
        Ok(Map::new(&projection, texels))
    }
}

impl Shadows {
    pub(crate) fn lamp_count(&self) -> usize {
        self.lamps.len()
    }

    /// The share of a lamp's light that reaches a point at this depth in the view.
    pub(crate) fn exposure(&self, scene: &Scene, lamp: usize, point: &Point, depth: f64) -> f32 {
        let Some((zones, maps)) = &self.lamps[lamp] else { return 1.0 };
        let Some(lit) = point.turned_to(zones.light()) else { return 0.0 };
        let map = maps[zones.of(point.position, depth)].as_ref();
        map.map_or(1.0, |map| map.exposure(scene, &lit, zones.light()))
    }
}

impl fmt::Debug for Caster {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Caster").field("stage", &self.stage.name()).finish_non_exhaustive()
    }
}
