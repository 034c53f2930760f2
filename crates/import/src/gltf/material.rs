//! Materials as the document has them, and what they come to without their textures: glTF's physical model,
//! brought down to a colour, a highlight, a glow and an opacity.

use hither_geometry as geometry;
use hither_geometry::glam::{Vec3, Vec4};
use hither_geometry::{Alpha, Gloss, Sides};

use super::texture::TextureUse;
use crate::schema::{self, Ignored};
use crate::warning::Warnings;

schema::objects! {
    pub(super) struct Material {
        name: String = "name",
        pbr_metallic_roughness: MetallicRoughness = "pbrMetallicRoughness",
        normal_texture: Option<Ignored> = "normalTexture",
        occlusion_texture: Option<Ignored> = "occlusionTexture",
        emissive_factor: [f32; 3] = "emissiveFactor",
        emissive_texture: Option<TextureUse> = "emissiveTexture",
        alpha_mode: Option<String> = "alphaMode",
        alpha_cutoff: Option<f32> = "alphaCutoff",
        double_sided: bool = "doubleSided",
        extensions: Extensions = "extensions",
    }

    struct Extensions {
        /// Where it is given, the metallic-roughness model is only a fallback.
        specular_glossiness: Option<SpecularGlossiness> = "KHR_materials_pbrSpecularGlossiness",
        transmission: Option<Transmission> = "KHR_materials_transmission",
        emissive_strength: Option<EmissiveStrength> = "KHR_materials_emissive_strength",
        unlit: Option<Ignored> = "KHR_materials_unlit",
    }

    struct MetallicRoughness {
        base_color_factor: Option<[f32; 4]> = "baseColorFactor",
        base_color_texture: Option<TextureUse> = "baseColorTexture",
        metallic_factor: Option<f32> = "metallicFactor",
        roughness_factor: Option<f32> = "roughnessFactor",
        texture: Option<TextureUse> = "metallicRoughnessTexture",
    }

    struct SpecularGlossiness {
        diffuse_factor: Option<[f32; 4]> = "diffuseFactor",
        diffuse_texture: Option<TextureUse> = "diffuseTexture",
        specular_factor: Option<[f32; 3]> = "specularFactor",
        glossiness_factor: Option<f32> = "glossinessFactor",
        texture: Option<Ignored> = "specularGlossinessTexture",
    }

    struct Transmission {
        transmission_factor: Option<f32> = "transmissionFactor",
        transmission_texture: Option<TextureUse> = "transmissionTexture",
    }

    struct EmissiveStrength {
        emissive_strength: Option<f32> = "emissiveStrength",
    }
}

/// A factor from 0 to 1, and the texture that multiplies it.
pub(super) type Share<'m> = (f32, Option<&'m TextureUse>);

impl Material {
    pub(super) fn colour_texture(&self) -> Option<&TextureUse> {
        match self.specular_glossiness() {
            Some(model) => model.diffuse_texture.as_ref(),
            None => self.pbr_metallic_roughness.base_color_texture.as_ref(),
        }
    }

    /// `None` too if there is no glow for it to multiply.
    pub(super) fn glow_texture(&self) -> Option<&TextureUse> {
        self.emissive_texture.as_ref().filter(|_| self.glow() != Vec3::ZERO)
    }

    /// How much light passes through, and how much of the surface is metal, which passes none. `None` if it
    /// is certain that no light does.
    pub(super) fn transmission_and_metal(&self) -> Option<[Share<'_>; 2]> {
        let transmission = self.extensions.transmission.as_ref().filter(|_| !self.is_unlit())?;
        let factor = transmission.transmission_factor.filter(|&it| it > 0.0)?.min(1.0);
        let model = &self.pbr_metallic_roughness;
        let metal = match model.metallic_factor.unwrap_or(1.0).clamp(0.0, 1.0) {
            metallic if metallic > 0.0 && self.specular_glossiness().is_none() => {
                (metallic, model.texture.as_ref())
            }
            _ => (0.0, None),
        };
        let is_all_metal = matches!(metal, (1.0, None));
        (!is_all_metal).then_some([(factor, transmission.transmission_texture.as_ref()), metal])
    }

    /// The textures that are read.
    pub(super) fn textures(&self) -> impl Iterator<Item = &TextureUse> {
        let of_glass = self.transmission_and_metal().into_iter().flatten().map(|share| share.1);
        [self.colour_texture(), self.glow_texture()].into_iter().chain(of_glass).flatten()
    }

    pub(super) fn name_left_out(&self, warnings: &mut Warnings) {
        let finish_map = match self.specular_glossiness() {
            Some(model) => (model.texture.is_some(), "specular-glossiness maps"),
            None => (self.pbr_metallic_roughness.texture.is_some(), "metallic-roughness maps"),
        };
        let normal_map = (self.normal_texture.is_some(), "normal maps");
        let occlusion_map = (self.occlusion_texture.is_some(), "occlusion maps");
        for (is_there, name) in [normal_map, occlusion_map, finish_map] {
            if is_there && !self.is_unlit() {
                warnings.leave_out(name);
            }
        }
    }

    /// Without its textures and its transmission.
    pub(super) fn plain(&self) -> geometry::Material {
        let colour = match self.specular_glossiness() {
            Some(model) => model.diffuse_factor,
            None => self.pbr_metallic_roughness.base_color_factor,
        };
        let colour = colour.map_or(Vec4::ONE, Vec4::from_array).clamp(Vec4::ZERO, Vec4::ONE);
        let (alpha, opacity) = match self.alpha_mode.as_deref() {
            Some("MASK") => (Alpha::Mask(self.alpha_cutoff.unwrap_or(0.5)), colour.w),
            Some("BLEND") => (Alpha::Blend, colour.w),
            _ => (Alpha::Ignore, 1.0),
        };
        geometry::Material::new(&self.name)
            .with_colour(colour.truncate())
            .with_gloss(self.gloss())
            .with_emission(self.glow())
            .with_unlit(self.is_unlit())
            .with_alpha(alpha)
            .with_opacity(opacity)
            .with_sides(if self.double_sided { Sides::Both } else { Sides::Front })
    }

    fn is_unlit(&self) -> bool {
        self.extensions.unlit.is_some()
    }

    fn specular_glossiness(&self) -> Option<&SpecularGlossiness> {
        self.extensions.specular_glossiness.as_ref()
    }

    fn glow(&self) -> Vec3 {
        let strength =
            self.extensions.emissive_strength.as_ref().and_then(|it| it.emissive_strength);
        let glow = Vec3::from_array(self.emissive_factor) * strength.unwrap_or(1.0);
        if self.is_unlit() { Vec3::ZERO } else { glow }
    }

    fn gloss(&self) -> Gloss {
        /// The share of the light that most surfaces reflect head on.
        const USUAL_REFLECTANCE: f32 = 0.04;
        match self.specular_glossiness() {
            None => gloss(
                self.pbr_metallic_roughness.roughness_factor.unwrap_or(1.0),
                USUAL_REFLECTANCE,
            ),
            // The factors only bound the map, and alone would make a mirror.
            Some(model) if model.texture.is_some() => Gloss::default(),
            Some(model) => {
                let specular = model.specular_factor.map_or(Vec3::ONE, Vec3::from_array);
                gloss(1.0 - model.glossiness_factor.unwrap_or(1.0), specular.max_element())
            }
        }
    }
}

/// The highlight that is as wide and as bright.
fn gloss(roughness: f32, reflectance: f32) -> Gloss {
    /// A narrower one would fall between pixels.
    const SHARPEST: f32 = 1024.0;
    let slope = roughness * roughness;
    let exponent = (2.0 / (slope * slope) - 2.0).min(SHARPEST);
    Gloss::new(reflectance * (exponent + 2.0) / 8.0, exponent)
}

/// For primitives that name none. It has only a front, and leaves its colour to the shader.
pub(super) fn default() -> geometry::Material {
    geometry::Material::new("default").with_alpha(Alpha::Ignore).with_sides(Sides::Front)
}
