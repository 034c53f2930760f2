//! Materials, brought down from glTF's physical model to a colour, a highlight and an opacity.

use hither_geometry as geometry;
use hither_geometry::glam::{Vec3, Vec4};
use hither_geometry::{Alpha, Gloss, Sides, Texture};
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::texture::TextureUse;

/// Without reflections, clear glass would vanish. It keeps this much opacity.
const GLASS: f32 = 0.3;

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Material {
    name: String,
    pbr_metallic_roughness: Finish,
    emissive_factor: [f32; 3],
    emissive_texture: Option<IgnoredAny>,
    alpha_mode: Option<String>,
    alpha_cutoff: Option<f32>,
    double_sided: bool,
    extensions: Extensions,
}

#[derive(Default, Deserialize)]
struct Extensions {
    #[serde(rename = "KHR_materials_pbrSpecularGlossiness")]
    specular_glossiness: Option<Finish>,
    #[serde(rename = "KHR_materials_transmission")]
    transmission: Option<Factor>,
    #[serde(rename = "KHR_materials_emissive_strength")]
    emissive_strength: Option<Factor>,
}

#[derive(Default, Deserialize)]
struct Finish {
    #[serde(rename = "baseColorFactor", alias = "diffuseFactor")]
    colour: Option<[f32; 4]>,
    #[serde(rename = "baseColorTexture", alias = "diffuseTexture")]
    texture: Option<TextureUse>,
    #[serde(rename = "roughnessFactor")]
    roughness: Option<f32>,
}

#[derive(Deserialize)]
struct Factor {
    #[serde(rename = "transmissionFactor", alias = "emissiveStrength")]
    value: Option<f32>,
}

impl Material {
    /// The texture of its colour.
    pub(super) fn texture(&self) -> Option<&TextureUse> {
        self.finishes().find_map(|it| it.texture.as_ref())
    }

    pub(super) fn converted(&self, texture: Option<Texture>) -> geometry::Material {
        let colour = self.finishes().find_map(|it| it.colour).map_or(Vec4::ONE, Vec4::from_array);
        let colour = colour.clamp(Vec4::ZERO, Vec4::ONE);
        let factor = |extension: &Option<Factor>| extension.as_ref().and_then(|it| it.value);
        let left_by_glass = 1.0
            - (1.0 - GLASS) * factor(&self.extensions.transmission).unwrap_or(0.0).clamp(0.0, 1.0);
        let (alpha, opacity) = match self.alpha_mode.as_deref() {
            Some("MASK") => (Alpha::Mask(self.alpha_cutoff.unwrap_or(0.5)), colour.w),
            Some("BLEND") => (Alpha::Blend, colour.w * left_by_glass),
            _ if left_by_glass < 1.0 => (Alpha::Blend, left_by_glass),
            _ => (Alpha::Ignore, 1.0),
        };
        // The texture is not read, and without it the whole surface would glow.
        let glow = factor(&self.extensions.emissive_strength).unwrap_or(1.0)
            * f32::from(self.emissive_texture.is_none());
        let material = geometry::Material::new(&self.name)
            .with_colour(colour.truncate())
            .with_gloss(gloss(self.pbr_metallic_roughness.roughness.unwrap_or(1.0)))
            .with_emission(Vec3::from_array(self.emissive_factor) * glow)
            .with_alpha(alpha)
            .with_opacity(opacity)
            .with_sides(if self.double_sided { Sides::Both } else { Sides::Front });
        texture.into_iter().fold(material, geometry::Material::with_texture)
    }

    fn finishes(&self) -> impl Iterator<Item = &Finish> {
        [&self.pbr_metallic_roughness].into_iter().chain(&self.extensions.specular_glossiness)
    }
}

/// The highlight that is as wide, on a surface that reflects 4% as most do.
fn gloss(roughness: f32) -> Gloss {
    /// A narrower one would fall between pixels.
    const SHARPEST: f32 = 1024.0;
    let slope = roughness * roughness;
    let exponent = (2.0 / (slope * slope) - 2.0).min(SHARPEST);
    Gloss::new(0.04 * (exponent + 2.0) / 8.0, exponent)
}

/// For primitives that name none. It has only a front, and leaves its colour to the shader.
pub(super) fn default() -> geometry::Material {
    geometry::Material::new("default").with_alpha(Alpha::Ignore).with_sides(Sides::Front)
}
