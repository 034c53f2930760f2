//! What a surface is made of.

use glam::Vec3;

use crate::{Mesh, Texture};

/// The sides from which a face can be seen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Sides {
    /// Either side.
    #[default]
    Both,
    /// Only the side from which its corners run anticlockwise.
    Front,
    /// Only the other side.
    Back,
}

impl Sides {
    /// Front for back and back for front, as a mirror makes them appear.
    #[inline]
    #[must_use]
    pub fn swapped(self) -> Self {
        match self {
            Self::Both => Self::Both,
            Self::Front => Self::Back,
            Self::Back => Self::Front,
        }
    }
}

/// What a material's opacity does.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Alpha {
    /// Below 1, it lets what is behind show through.
    #[default]
    Blend,
    /// Below this value it cuts a hole, and elsewhere the surface is opaque.
    Mask(f32),
    /// Nothing: the surface is opaque.
    Ignore,
}

/// The highlight that a light makes on a surface.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gloss {
    strength: f32,
    exponent: f32,
}

impl Gloss {
    /// No highlight.
    pub const MATT: Self = Self { strength: 0.0, exponent: 1.0 };

    /// Blinn's highlight. `strength` is the share of the light in its middle, held to 0..1. The
    /// greater the `exponent`, held to 1..10,000, the smaller it is.
    pub const fn new(strength: f32, exponent: f32) -> Self {
        Self { strength: strength.max(0.0).min(1.0), exponent: exponent.max(1.0).min(1e4) }
    }

    /// The share of the light in the middle of the highlight.
    #[inline]
    pub fn strength(self) -> f32 {
        self.strength
    }

    /// The power of the cosine by which it falls off.
    #[inline]
    pub fn exponent(self) -> f32 {
        self.exponent
    }
}

impl Default for Gloss {
    /// A faint sheen, as of plastic, which helps to show a shape.
    fn default() -> Self {
        Self::new(0.14, 32.0)
    }
}

/// A named surface finish.
#[derive(Clone, Debug, PartialEq)]
pub struct Material {
    name: String,
    colour: Option<Vec3>,
    texture: Option<Texture>,
    gloss: Gloss,
    emission: Vec3,
    emission_texture: Option<Texture>,
    is_unlit: bool,
    opacity: f32,
    opacity_texture: Option<Texture>,
    alpha: Alpha,
    sides: Sides,
}

impl Material {
    /// An opaque, two-sided material that leaves its colour to whoever shades it.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            colour: None,
            texture: None,
            gloss: Gloss::default(),
            emission: Vec3::ZERO,
            emission_texture: None,
            is_unlit: false,
            opacity: 1.0,
            opacity_texture: None,
            alpha: Alpha::default(),
            sides: Sides::Both,
        }
    }

    /// Sets the diffuse colour, as linear red, green and blue from 0 to 1.
    #[must_use]
    pub fn with_colour(self, colour: Vec3) -> Self {
        Self { colour: Some(colour), ..self }
    }

    /// Multiplies the colour by a texture's, and the opacity by its alpha, on meshes that have
    /// [texture coordinates](crate::Mesh::with_texture_coordinates).
    #[must_use]
    pub fn with_texture(self, texture: Texture) -> Self {
        Self { texture: Some(texture), ..self }
    }

    /// Sets the highlight.
    #[must_use]
    pub fn with_gloss(self, gloss: Gloss) -> Self {
        Self { gloss, ..self }
    }

    /// Makes the surface glow in this linear colour. It lights nothing else.
    #[must_use]
    pub fn with_emission(self, emission: Vec3) -> Self {
        Self { emission, ..self }
    }

    /// Multiplies the glow by a texture's colour. A mesh without texture coordinates then does not glow.
    #[must_use]
    pub fn with_emission_texture(self, texture: Texture) -> Self {
        Self { emission_texture: Some(texture), ..self }
    }

    /// Sets whether the surface shows just its colour, without light, shadow or glow. That suits a scan,
    /// whose texture holds the light already.
    #[must_use]
    pub fn with_unlit(self, is_unlit: bool) -> Self {
        Self { is_unlit, ..self }
    }

    /// Sets the opacity, from 0 (clear) to 1.
    #[must_use]
    pub fn with_opacity(self, opacity: f32) -> Self {
        Self { opacity, ..self }
    }

    /// Multiplies the opacity by the alpha of a second texture, whose colour is not used.
    #[must_use]
    pub fn with_opacity_texture(self, texture: Texture) -> Self {
        Self { opacity_texture: Some(texture), ..self }
    }

    /// Sets what the opacity does.
    #[must_use]
    pub fn with_alpha(self, alpha: Alpha) -> Self {
        Self { alpha, ..self }
    }

    /// Sets the sides that show when faces are culled by material. Otherwise both do.
    #[must_use]
    pub fn with_sides(self, sides: Sides) -> Self {
        Self { sides, ..self }
    }

    /// The name, which need not be unique.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The diffuse colour in linear RGB, if the material has one.
    #[inline]
    pub fn colour(&self) -> Option<Vec3> {
        self.colour
    }

    /// The texture of the colour, if there is one.
    #[inline]
    pub fn texture(&self) -> Option<&Texture> {
        self.texture.as_ref()
    }

    /// The highlight.
    #[inline]
    pub fn gloss(&self) -> Gloss {
        self.gloss
    }

    /// The linear colour in which it glows.
    #[inline]
    pub fn emission(&self) -> Vec3 {
        self.emission
    }

    /// The texture of the glow, if there is one.
    #[inline]
    pub fn emission_texture(&self) -> Option<&Texture> {
        self.emission_texture.as_ref()
    }

    /// Whether the surface shows just its colour.
    #[inline]
    pub fn is_unlit(&self) -> bool {
        self.is_unlit
    }

    /// The opacity, from 0 (clear) to 1, before textures and vertices have their say.
    #[inline]
    pub fn opacity(&self) -> f32 {
        self.opacity
    }

    /// What the opacity does.
    #[inline]
    pub fn alpha(&self) -> Alpha {
        self.alpha
    }

    /// Whether it is certain that nothing shows through the material on this mesh.
    #[inline]
    pub fn is_opaque_on(&self, mesh: &Mesh) -> bool {
        self.alpha == Alpha::Ignore || (self.is_opaque() && !mesh.has_opacities())
    }

    /// Whether nothing shows through, unless a mesh's own opacities say so.
    #[inline]
    pub(crate) fn is_opaque(&self) -> bool {
        let is_uniform = self.textures().all(Texture::is_opaque);
        match self.alpha {
            Alpha::Blend => is_uniform && self.opacity >= 1.0,
            Alpha::Mask(cutoff) => is_uniform && self.opacity >= cutoff,
            Alpha::Ignore => true,
        }
    }

    /// Those whose alpha counts.
    #[inline]
    pub(crate) fn textures(&self) -> impl Iterator<Item = &Texture> {
        self.texture.iter().chain(&self.opacity_texture)
    }

    /// The sides that show when faces are culled by material.
    #[inline]
    pub fn sides(&self) -> Sides {
        self.sides
    }
}
