//! One material of an MTL file.

use std::path::{Path, PathBuf};

use hither_geometry::glam::{Mat3, Vec3};
use hither_geometry::{Alpha, Gloss, Material};

use super::map::{Map, Maps, Purpose};
use crate::context::Context;
use crate::error::Result;
use crate::text::{Keyword, Words};

/// The reflectances are linear already.
#[derive(Default)]
pub(super) struct Definition {
    library: PathBuf,
    colour: Option<Vec3>,
    specular: Option<Vec3>,
    exponent: Option<f32>,
    is_matt: bool,
    emission: Vec3,
    opacity: Option<f32>,
    transparency: Option<f32>,
    colour_map: Option<Map>,
    opacity_map: Option<Map>,
    emission_map: Option<Map>,
    left_out: Vec<&'static str>,
}

impl Definition {
    pub(super) fn new(library: &Path) -> Self {
        Self { library: library.to_owned(), ..Self::default() }
    }

    pub(super) fn set(&mut self, keyword: &Keyword, mut words: Words<'_>) -> Result<()> {
        match keyword.as_bytes() {
            b"kd" | b"ks" | b"ke" if starts_with(&words, b"spectral") => {
                self.leave_out("spectral colours");
            }
            b"kd" => self.colour = Some(colour(words)?.min(Vec3::ONE)),
            b"ks" => self.specular = colour(words).ok(),
            b"ke" => self.emission = colour(words).unwrap_or_default(),
            b"ns" => self.exponent = words.real().ok().map(|it| it as f32),
            b"illum" => self.is_matt = matches!(words.integer(), Ok(0 | 1)),
            // A halo is as opaque as this where it faces the eye, and more so towards its outline.
            b"d" if starts_with(&words, b"-halo") => {
                self.opacity = Some(share(words.after("-halo".len()))?);
                self.leave_out("halos");
            }
            b"d" => self.opacity = Some(share(words)?),
            b"tr" => self.transparency = Some(share(words)?),
            b"map_kd" => self.colour_map = Map::parse(words),
            b"map_d" => self.opacity_map = Map::parse(words),
            b"map_ke" => self.emission_map = Map::parse(words),
            b"tf" if colour(words).is_ok_and(|it| it.min_element() != it.max_element()) => {
                self.leave_out("transmission filters");
            }
            b"bump" | b"map_bump" => self.leave_out("bump maps"),
            b"norm" | b"map_norm" | b"map_kn" => self.leave_out("normal maps"),
            b"disp" | b"map_disp" => self.leave_out("displacement maps"),
            b"refl" | b"map_refl" => self.leave_out("reflection maps"),
            b"decal" => self.leave_out("decals"),
            b"map_ka" => self.leave_out("ambient maps"),
            b"map_ks" | b"map_ns" => self.leave_out("specular maps"),
            b"map_pr" | b"map_pm" => self.leave_out("metallic-roughness maps"),
            b"map_aat" => {}
            other if other.starts_with(b"map_") => self.leave_out("maps of other kinds"),
            _ => {}
        }
        Ok(())
    }

    fn leave_out(&mut self, feature: &'static str) {
        if !self.left_out.contains(&feature) {
            self.left_out.push(feature);
        }
    }

    pub(super) fn admit_maps(&self, maps: &mut Maps, context: &mut Context<'_>) -> Result<()> {
        self.opacity_map
            .iter()
            .chain(&self.colour_map)
            .chain(&self.emission_map)
            .try_for_each(|map| maps.admit(map, &self.library, context))
    }

    pub(super) fn material(
        &self,
        name: &str,
        maps: &mut Maps,
        context: &mut Context<'_>,
    ) -> Result<Material> {
        // Programs disagree on which way `Tr` runs, so `d` has the last word, and `Tr 1` is taken
        // for opaque rather than invisible.
        let transparency = self.transparency.filter(|&it| it < 1.0).unwrap_or(0.0);
        let opacity = self.opacity.unwrap_or(1.0 - transparency);
        for feature in &self.left_out {
            context.warnings.leave_out(feature);
        }
        let mut material = Material::new(name).with_opacity(opacity).with_gloss(self.gloss());

        let mut load = |map: &Option<Map>, purpose| match map {
            Some(map) => maps.load(map, purpose, &self.library, context),
            None => Ok(None),
        };
        let channel = self.opacity_map.as_ref().and_then(Map::channel);
        let mask = load(&self.opacity_map, Purpose::Opacity(channel))?;
        let paint = load(
            &self.colour_map,
            if mask.is_some() { Purpose::ColourAlone } else { Purpose::Colour },
        )?;
        material = match load(&self.emission_map, Purpose::ColourAlone)? {
            Some(glow) => {
                let emission = if self.emission == Vec3::ZERO { Vec3::ONE } else { self.emission };
                material.with_emission(emission).with_emission_texture(glow.texture)
            }
            // Without its map the whole surface would glow.
            None if self.emission_map.is_some() => material,
            None => material.with_emission(self.emission),
        };
        if opacity >= 1.0 && mask.as_ref().or(paint.as_ref()).is_some_and(|it| it.is_cut_out) {
            material = material.with_alpha(Alpha::Mask(0.5));
        }
        // Some programs write black where they mean the map to stand alone.
        if let Some(colour) = self.colour.filter(|&it| paint.is_none() || it != Vec3::ZERO) {
            material = material.with_colour(colour);
        }
        if let Some(mask) = mask {
            material = material.with_opacity_texture(mask.texture);
        }
        Ok(match paint {
            Some(paint) => material.with_texture(paint.texture),
            None => material,
        })
    }

    fn gloss(&self) -> Gloss {
        let usual = Gloss::default();
        let exponent = self.exponent.unwrap_or(usual.exponent());
        // A wide highlight is weakened, or it would wash out the colour.
        let strength =
            |specular: Vec3| specular.max_element() * (exponent / usual.exponent()).min(1.0);
        match self.specular {
            _ if self.is_matt => Gloss::MATT,
            Some(specular) => Gloss::new(strength(specular), exponent),
            None => usual,
        }
    }
}

fn starts_with(words: &Words<'_>, option: &[u8]) -> bool {
    words.clone().next().is_some_and(|word| word.eq_ignore_ascii_case(option))
}

/// In RGB, or after `xyz` in the CIE's coordinates. One value stands for all three.
fn colour(mut words: Words<'_>) -> Result<Vec3> {
    /// By columns (IEC 61966-2-1).
    const RGB_FROM_XYZ: Mat3 = Mat3::from_cols_array(&[
        3.2406, -0.9689, 0.0557, -1.5372, 1.8758, -0.2040, -0.4986, 0.0415, 1.0570,
    ]);
    let is_xyz = starts_with(&words, b"xyz");
    if is_xyz {
        words.next();
    }
    let is_grey = words.clone().count() == 1;
    let colour =
        if is_grey { Vec3::splat(words.real()? as f32) } else { words.vector()?.as_vec3() };
    Ok(if is_xyz { RGB_FROM_XYZ * colour } else { colour }.max(Vec3::ZERO))
}

fn share(mut words: Words<'_>) -> Result<f32> {
    words.real().map(|value| if value.is_nan() { 1.0 } else { value.clamp(0.0, 1.0) as f32 })
}
