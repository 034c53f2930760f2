//! Gives materials their textures, and makes glass translucent.
//!
//! A scene's material has one opacity, which glTF's alpha and its transmission must share. Where textures
//! decide either, a new texture is baked whose alpha is that opacity.

use std::collections::HashMap;

use hither_geometry as geometry;
use hither_geometry::glam::{Vec2, Vec3, Vec4};
use hither_geometry::{Alpha, Texture, srgb};

use super::buffers::Buffers;
use super::document::Document;
use super::layer::{Images, Layer, load_images};
use super::material::{Material, Share};
use super::primitive::Layout;
use super::texture::TextureUse;
use super::whole::Whole;
use crate::context::Context;
use crate::error::Result;
use crate::picture::bake;

/// Without reflections, clear glass would vanish. It keeps this much opacity.
const GLASS: f32 = 0.3;

pub(super) struct Converter<'d> {
    document: &'d Document,
    images: Images,
    baked: HashMap<Recipe, Texture>,
}

/// What a texture is baked of. Factors are given by their bits.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Recipe {
    /// The image, clear where its alpha is below the cutoff and opaque elsewhere.
    Cut { image: Whole, cutoff: u32 },
    /// The opacity that is left by a transmission and a share of metal, each a factor times an image.
    Glass([(u32, Option<Whole>); 2]),
}

/// A texture that is yet to be given its coordinates.
type Laid = (Layer, Texture);

impl<'d> Converter<'d> {
    pub(super) fn new(buffers: &Buffers<'d>, context: &mut Context<'_>) -> Result<Self> {
        let document = buffers.document;
        let uses = document.materials.iter().flat_map(Material::textures);
        Ok(Self { document, images: load_images(uses, buffers, context)?, baked: HashMap::new() })
    }

    pub(super) fn convert(
        &mut self,
        source: &Material,
        context: &mut Context<'_>,
    ) -> Result<(geometry::Material, Layout)> {
        let (mut material, mut layout) = (source.plain(), Layout::default());
        let mut colour = self.laid(source.colour_texture());
        let mut glass = None;
        if let Some(shares) = source.transmission_and_metal() {
            let left_by_glass;
            (left_by_glass, glass) = self.glass(shares, context)?;
            if left_by_glass < 1.0 || glass.is_some() {
                layout.drops_alpha = material.alpha() != Alpha::Blend;
                let opacity = self.make_alpha_blend(&material, colour.as_mut(), context)?;
                material = material.with_alpha(Alpha::Blend).with_opacity(opacity * left_by_glass);
            }
        }

        if let Some(texture) = colour.and_then(|it| with_coordinates(it, &mut layout, context)) {
            material = material.with_texture(texture);
        }
        let glow = self.laid(source.glow_texture());
        if let Some(texture) = glow.and_then(|it| with_coordinates(it, &mut layout, context)) {
            material = material.with_emission_texture(texture);
        } else if source.glow_texture().is_some() {
            // Without its texture the whole surface would glow.
            material = material.with_emission(Vec3::ZERO);
        }
        if let Some(texture) = glass.and_then(|it| with_coordinates(it, &mut layout, context)) {
            material = material.with_opacity_texture(texture);
        }
        Ok((material, layout))
    }

    fn laid(&self, wanted: Option<&TextureUse>) -> Option<Laid> {
        let layer = wanted?.layer(self.document).ok()?;
        Some((layer, self.images.get(&layer.image)?.clone()))
    }

    /// The opacity that transmission leaves: a factor, and a texture if it varies.
    fn glass(
        &mut self,
        [(transmission, transmission_map), (mut metallic, metal_map)]: [Share<'_>; 2],
        context: &mut Context<'_>,
    ) -> Result<(f32, Option<Laid>)> {
        let transmission_layer = self.laid(transmission_map).map(|it| it.0);
        let mut metal_layer = self.laid(metal_map).map(|it| it.0);
        if metal_layer
            .take_if(|metal| transmission_layer.is_some_and(|it| !it.is_aligned_with(metal)))
            .is_some()
        {
            context.warnings.leave_out("metal that is mapped otherwise than its transmission");
        }
        // The factor only bounds the map, and alone would leave no glass.
        if metal_map.is_some() && metal_layer.is_none() {
            metallic = 0.0;
        }
        let Some(layer) = transmission_layer.or(metal_layer) else {
            return Ok((opacity_of_glass(transmission, metallic), None));
        };
        let shares = [(transmission, transmission_layer), (metallic, metal_layer)];
        let recipe = Recipe::Glass(
            shares.map(|(factor, layer)| (factor.to_bits(), layer.map(|it| it.image))),
        );
        let texture = self.baked(recipe, context)?;
        Ok((1.0, (!texture.is_opaque()).then_some((layer, texture))))
    }

    /// Changes the colour's texture so that blending does what the material's own mode would, and returns the
    /// opacity that goes with it.
    fn make_alpha_blend(
        &mut self,
        material: &geometry::Material,
        colour: Option<&mut Laid>,
        context: &mut Context<'_>,
    ) -> Result<f32> {
        let cutoff = match material.alpha() {
            Alpha::Blend => return Ok(material.opacity()),
            Alpha::Mask(cutoff) if cutoff > 0.0 => cutoff / material.opacity(),
            _ => 0.0,
        };
        if let Some((layer, texture)) = colour.filter(|(_, texture)| !texture.is_opaque()) {
            *texture =
                self.baked(Recipe::Cut { image: layer.image, cutoff: cutoff.to_bits() }, context)?;
        }
        Ok(f32::from(cutoff <= 1.0))
    }

    fn baked(&mut self, recipe: Recipe, context: &mut Context<'_>) -> Result<Texture> {
        if let Some(known) = self.baked.get(&recipe) {
            return Ok(known.clone());
        }
        let images = match recipe {
            Recipe::Cut { image, .. } => [Some(image), None],
            Recipe::Glass(shares) => shares.map(|(_, image)| image),
        };
        let images = images.map(|image| self.images.get(&image?));
        let size = bake::finest_size(images.into_iter().flatten());
        context.will_unpack(bake::bytes_of(size))?;
        let images = images.map(|image| Some(bake::source(image?, size)));
        let at =
            |which: usize, point: Vec2| images[which].as_ref().map_or(Vec4::ONE, |it| it.at(point));
        let texture = match recipe {
            Recipe::Cut { cutoff, .. } => bake::texture(size, |point| {
                let texel = at(0, point);
                texel.with_w(f32::from(texel.w >= f32::from_bits(cutoff)))
            }),
            Recipe::Glass([(transmission, _), (metallic, _)]) => bake::texture(size, |point| {
                let transmission = f32::from_bits(transmission) * as_stored(at(0, point).x);
                let metallic = f32::from_bits(metallic) * as_stored(at(1, point).z);
                Vec3::ONE.extend(opacity_of_glass(transmission, metallic))
            }),
        }?;
        self.baked.insert(recipe, texture.clone());
        Ok(texture)
    }
}

fn opacity_of_glass(transmission: f32, metallic: f32) -> f32 {
    1.0 - (1.0 - GLASS) * transmission * (1.0 - metallic)
}

/// The value in a map of data, which a texture has taken for sRGB.
fn as_stored(linear: f32) -> f32 {
    f32::from(srgb::to_byte(linear)) / 255.0
}

/// Gives a texture one of the mesh's two sets of coordinates, if its own is among them or one is free.
fn with_coordinates(
    (layer, texture): Laid,
    layout: &mut Layout,
    context: &mut Context<'_>,
) -> Option<Texture> {
    let Some(place) = layout.sets.iter().position(|set| set.is_none_or(|it| it == layer.set))
    else {
        context.warnings.leave_out("a material's third set of texture coordinates");
        return None;
    };
    layout.sets[place] = Some(layer.set);
    Some(layer.lay(texture).with_second_coordinates(place == 1))
}
