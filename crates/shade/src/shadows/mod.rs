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
mod zones;

use std::fmt;

use hither_stage::bumpalo::Bump;
use hither_stage::geometry::{Camera, Scene};
use hither_stage::{
    BoxedStage, Clusters, Error, Frame, PixelBuffer, Pixels, VisibilityStage, kind,
};

use self::map::Map;
use self::receiver::Point;
pub(crate) use self::receiver::Receiver;
use self::zones::{Seen, Zones};
use crate::parts::Parts;
use crate::rig::Rig;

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
        pixels: Pixels,
        parts: &Parts,
    ) -> Result<&Shadows, Error> {
        let projection = *frame.projection();
        let seen = Seen::new(frame.scene(), &projection, pixels, parts);
        let old_maps = self.shadows.lamps.drain(..).flatten().flat_map(|(_, maps)| maps).flatten();
        let mut spare: Vec<PixelBuffer> = old_maps.map(Map::into_buffer).rev().collect();
        for light in rig.shadow_casters() {
            let Some(zones) = light.map(|light| Zones::new(light, &seen)) else {
                self.shadows.lamps.push(None);
                continue;
            };
            let mut maps = Vec::new();
            for camera in zones.cameras(&seen) {
                let draw = |camera| self.draw(frame, &camera, spare.pop().unwrap_or_default());
                maps.push(camera.map(draw).transpose()?);
            }
            self.shadows.lamps.push(Some((zones, maps)));
        }
        Ok(&self.shadows)
    }

    fn draw(
        &mut self,
        frame: &mut Frame,
        camera: &Camera,
        mut buffer: PixelBuffer,
    ) -> Result<Map, Error> {
        self.arena.reset();
        frame.count("shadow maps", 1);
        frame.other_view(camera, &self.arena, |frame| {
            let everything = Clusters::all(frame);
            let pixels = self.stage.run_traced(frame, everything)?;
            pixels.check_size(camera.size())?;
            buffer.copy_from(&pixels)?;
            Ok(Map::new(frame.projection(), buffer))
        })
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
