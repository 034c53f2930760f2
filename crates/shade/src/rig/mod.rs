//! The lights as one view has them, in view space: x right, y down and z forward.

mod depth_cue;
mod reflect;

use hither_stage::Error;
use hither_stage::geometry::Projection;
use hither_stage::geometry::glam::{DVec2, DVec3, DVec4, Vec3};

use self::depth_cue::DepthCue;
pub(crate) use self::depth_cue::{probed_depths, probes};
pub(crate) use self::reflect::light;
use crate::lighting::Place;
use crate::{Light, Lighting};

pub(crate) struct Rig {
    lamps: Vec<Lamp>,
    /// The light from all round on a face that points sideways, and what it gains by pointing down.
    ambient: [Vec3; 2],
    headlight: f32,
    depth_cue: DepthCue,
    rolls_off: bool,
    /// From a position in the image to its ray's point at depth 0, and to its step for a unit of depth.
    origins: Linear,
    steps: Linear,
}

/// A vector at the image's corner, and its change for a pixel across and for one down.
type Linear = [Vec3; 3];

struct Lamp {
    source: Source,
    colour: Vec3,
    is_hard: bool,
    in_world: DVec4,
}

enum Source {
    /// The unit vector towards it.
    Distant(Vec3),
    /// Lengths are multiplied by `scale`, so that their squares fit `f32`. `reach` is already.
    Point { position: Vec3, scale: f32, reach: Option<f32> },
}

impl Rig {
    /// The rig for a view. `probe` gives its [`probed_depths`], if they are needed.
    pub(crate) fn new(
        lighting: &Lighting,
        projection: &Projection,
        probe: impl FnOnce() -> Result<Vec<f32>, Error>,
    ) -> Result<Self, Error> {
        let [corner, right, below] =
            [DVec2::ZERO, DVec2::X, DVec2::Y].map(|it| projection.ray_in_view(it));
        let linear = |corner: DVec3, right: DVec3, below: DVec3| {
            [corner, right - corner, below - corner].map(DVec3::as_vec3)
        };
        Ok(Self {
            depth_cue: if lighting.is_retouched {
                DepthCue::new(&probe()?, projection)
            } else {
                DepthCue::NONE
            },
            origins: linear(corner.0, right.0, below.0),
            steps: linear(corner.1, right.1, below.1),
            ..Self::on_axis(lighting, projection)?
        })
    }

    /// The rig that lights every point as if it lay on the view axis, so that a plane has one colour.
    pub(crate) fn on_axis(lighting: &Lighting, projection: &Projection) -> Result<Self, Error> {
        let Lighting { sky, ground, headlight, is_retouched, .. } = *lighting;
        let lamps = lighting.lights.iter().map(|light| Lamp::new(light, projection));
        let lamps = lamps.collect::<Option<_>>().filter(|_| is_possible(sky)).ok_or_else(|| {
            let cause = "a light needs a finite place or a direction that is not zero, a finite \
                         colour that is not negative, and a positive distance to fall off from";
            Error::in_stage("shade", cause)
        })?;
        Ok(Self {
            lamps,
            ambient: [(ground + sky) / 2.0, (ground - sky) / 2.0],
            headlight,
            depth_cue: DepthCue::NONE,
            rolls_off: is_retouched,
            origins: [Vec3::ZERO; 3],
            steps: [Vec3::Z, Vec3::ZERO, Vec3::ZERO],
        })
    }

    /// For each lamp that casts shadows, its point in the world with w = 1, or the unit vector towards it
    /// with w = 0.
    pub(crate) fn shadow_casters(&self) -> impl Iterator<Item = Option<DVec4>> {
        self.lamps.iter().map(|lamp| lamp.is_hard.then_some(lamp.in_world))
    }
}

impl Lamp {
    /// `None` if the light is impossible.
    fn new(light: &Light, projection: &Projection) -> Option<Self> {
        let to_view = projection.view_from_world();
        let distant = |towards: DVec3| {
            let towards = (towards / towards.abs().max_element()).try_normalize()?;
            Some((
                Source::Distant(to_view.transform_vector3(towards).as_vec3()),
                towards.extend(0.0),
            ))
        };
        let (source, in_world) = match light.place {
            Place::Distant(towards) => distant(towards)?,
            Place::WithCamera(towards) => distant(to_view.matrix3.transpose() * towards)?,
            Place::Point(in_world) => {
                let position = to_view.transform_point3(in_world);
                let scale =
                    (position.length() + projection.pixel_size_at(projection.near())).recip();
                let reach = light.reach.map(|it| (it * scale) as f32);
                let position = Some(position.as_vec3()).filter(|it| it.is_finite())?;
                (Source::Point { position, scale: scale as f32, reach }, in_world.extend(1.0))
            }
        };
        (is_possible(light.colour) && light.reach.is_none_or(|it| it > 0.0 && it.is_finite()))
            .then_some(Self { source, colour: light.colour, is_hard: light.is_hard, in_world })
    }
}

fn is_possible(colour: Vec3) -> bool {
    colour.is_finite() && colour.min_element() >= 0.0
}
