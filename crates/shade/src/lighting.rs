//! The lights, as a user gives them.

use hither_stage::geometry::glam::{DVec3, Vec3};

/// A source of light. Colours are linear, and 1 lights a white face that is turned to it just fully.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Light {
    pub(crate) place: Place,
    pub(crate) colour: Vec3,
    /// The distance at which it has its colour, if it weakens with distance.
    pub(crate) reach: Option<f64>,
    /// Whether it makes highlights and shadows.
    pub(crate) is_hard: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Place {
    /// The direction towards it, in the world.
    Distant(DVec3),
    /// The direction towards it, in view space: x right, y down and z forward.
    WithCamera(DVec3),
    Point(DVec3),
}

impl Light {
    /// A light as far off as the sun, which lies in this direction of the world.
    pub const fn distant(towards: DVec3, colour: Vec3) -> Self {
        Self::at(Place::Distant(towards), colour)
    }

    /// A light at a point of the world. It is as strong at any distance, whatever the model's unit.
    pub const fn point(position: DVec3, colour: Vec3) -> Self {
        Self::at(Place::Point(position), colour)
    }

    /// Makes a point light weaken with the square of the distance, and have its colour at this one.
    #[must_use]
    pub const fn with_falloff(self, distance: f64) -> Self {
        Self { reach: Some(distance), ..self }
    }

    const fn at(place: Place, colour: Vec3) -> Self {
        Self { place, colour, reach: None, is_hard: true }
    }
}

/// All the light in a picture. The default is the [studio](Self::studio).
#[derive(Clone, Debug, PartialEq)]
pub struct Lighting {
    pub(crate) lights: Vec<Light>,
    /// The light from all round, on faces that point up and down in the image.
    pub(crate) sky: Vec3,
    pub(crate) ground: Vec3,
    /// The strength of a light at the eye. It darkens a surface as it turns away, which sets it off from
    /// what lies behind.
    pub(crate) headlight: f32,
    /// Whether near things get more light than far ones, and what is too bright is rolled off.
    pub(crate) is_retouched: bool,
}

impl Lighting {
    /// A photographer's studio that travels with the camera, so that every view is as well lit as any
    /// other. Faces that point different ways get different tones, and none is black. Only its key light,
    /// above and to the left, makes highlights and shadows.
    pub fn studio() -> Self {
        // Warm. Of a cube seen corner on, it makes the top brightest and misses the right. Of a room seen
        // straight on, it sets the far wall off from the floor.
        let key = Light::at(
            Place::WithCamera(DVec3::new(-0.45, -0.58, -0.679)),
            Vec3::new(0.78, 0.75, 0.70),
        );
        // Cool and weak, from the right, to give shape to what the key light misses.
        let fill =
            Light::at(Place::WithCamera(DVec3::new(0.8, 0.0, -0.6)), Vec3::new(0.06, 0.07, 0.09));
        Self {
            lights: vec![key, Light { is_hard: false, ..fill }],
            sky: Vec3::new(0.10, 0.11, 0.13),
            ground: Vec3::new(0.085, 0.08, 0.075),
            headlight: 0.18,
            is_retouched: true,
        }
    }

    /// This much light from all round, and nothing else. With the lights that are [added](Self::with),
    /// a point is its colour times the sum of this and each light's colour times the cosine, plus the
    /// highlights and its glow, cut off at white.
    pub fn ambient(colour: Vec3) -> Self {
        Self {
            lights: Vec::new(),
            sky: colour,
            ground: colour,
            headlight: 0.0,
            is_retouched: false,
        }
    }

    /// Adds a light.
    #[must_use]
    pub fn with(mut self, light: Light) -> Self {
        self.lights.push(light);
        self
    }
}

impl Default for Lighting {
    fn default() -> Self {
        Self::studio()
    }
}
