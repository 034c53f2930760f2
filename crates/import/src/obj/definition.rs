//! One material of an MTL file.

use std::path::{Path, PathBuf};

use hither_geometry::glam::Vec3;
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
    has_emission_map: bool,
}

impl Definition {
    pub(super) fn new(library: &Path) -> Self {
        Self { library: library.to_owned(), ..Self::default() }
    }

    pub(super) fn set(&mut self, keyword: &Keyword, mut words: Words<'_>) -> Result<()> {
        match keyword.as_bytes() {
            b"kd" => self.colour = Some(colour(words)?.min(Vec3::ONE)),
            b"ks" => self.specular = colour(words).ok(),
            b"ke" => self.emission = colour(words).unwrap_or_default(),
            b"ns" => self.exponent = words.real().ok().map(|it| it as f32),
            b"illum" => self.is_matt = matches!(words.integer(), Ok(0 | 1)),
            b"d" => self.opacity = Some(share(words)?),
            b"tr" => self.transparency = Some(share(words)?),
            b"map_kd" => self.colour_map = Map::parse(words),
            b"map_d" => self.opacity_map = Map::parse(words),
            b"map_ke" => self.has_emission_map = true,
            _ => {}
        }
        Ok(())
    }

    pub(super) fn admit_maps(&self, maps: &mut Maps, context: &mut Context<'_>) -> Result<()> {
        self.opacity_map
            .iter()
            .chain(&self.colour_map)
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
        // The map is not read, and without it the whole surface would glow.
        let emission = if self.has_emission_map { Vec3::ZERO } else { self.emission };
        let mut material = Material::new(name)
            .with_opacity(opacity)
            .with_gloss(self.gloss())
            .with_emission(emission);

        let mut load = |map: &Option<Map>, purpose| match map {
            Some(map) => maps.load(map, purpose, &self.library, context),
            None => Ok(None),
        };
        let mask = load(&self.opacity_map, Purpose::Opacity)?;
        let paint = load(
            &self.colour_map,
            if mask.is_some() { Purpose::ColourAlone } else { Purpose::Colour },
        )?;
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

/// One value stands for all three.
fn colour(mut words: Words<'_>) -> Result<Vec3> {
    let is_grey = words.clone().count() == 1;
    let colour =
        if is_grey { Vec3::splat(words.real()? as f32) } else { words.vector()?.as_vec3() };
    Ok(colour.max(Vec3::ZERO))
}

fn share(mut words: Words<'_>) -> Result<f32> {
    words.real().map(|value| if value.is_nan() { 1.0 } else { value.clamp(0.0, 1.0) as f32 })
}
