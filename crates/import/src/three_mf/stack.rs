//! Textures and even colours on top of each other, baked into the one texture that a material has.

use std::collections::HashMap;

use hither_geometry::glam::{Affine2, BVec2, Vec2, Vec4};
use hither_geometry::{Alpha, Material, MaterialId, Scene, Texture, Wrap};

use super::layers::blended;
use super::package::PartName;
use super::properties::{Blend, Properties, TextureUse};
use crate::context::Context;
use crate::error::Result;
use crate::picture::bake;

/// A file can put another colour under its texture on every triangle. Once a part has had this much baked,
/// further stacks show just their top texture.
const MOST_BAKED_BYTES: u64 = 512 << 20;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Sheet {
    /// By its bits.
    Colour([u32; 4]),
    Texture(i64),
}

impl Sheet {
    pub(super) fn colour(colour: Vec4) -> Self {
        Self::Colour(colour.to_array().map(f32::to_bits))
    }
}

/// Layers from the lowest up, of which at least one is a texture. All textures are laid on alike.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Stack {
    pub(super) sheets: Vec<(Sheet, Blend)>,
    pub(super) lowest_is_material: bool,
    /// If the triangle reaches beyond textures that do not go on, what shows there in place of the lowest.
    pub(super) border: Option<Sheet>,
}

pub(super) struct Stacks<'p> {
    properties: &'p Properties,
    pictures: &'p HashMap<PartName, Texture>,
    materials: HashMap<Stack, MaterialId>,
    baked_bytes: u64,
}

impl<'p> Stacks<'p> {
    pub(super) fn new(
        properties: &'p Properties,
        pictures: &'p HashMap<PartName, Texture>,
    ) -> Self {
        Self { properties, pictures, materials: HashMap::new(), baked_bytes: 0 }
    }

    /// Whether a texture is opaque all over a triangle with these places.
    pub(super) fn covers(&self, id: i64, places: [Vec2; 3]) -> bool {
        self.texture(id).is_some_and(|(_, picture)| picture.is_opaque())
            && !self.ends_within(id, places)
    }

    /// Whether a triangle with these places reaches beyond a texture that does not go on.
    pub(super) fn ends_within(&self, id: i64, places: [Vec2; 3]) -> bool {
        self.properties
            .texture(id)
            .is_some_and(|it| places.iter().any(|&place| is_beyond(it, place)))
    }

    pub(super) fn wrap_alike(&self, first: i64, second: i64) -> bool {
        let wraps = |id| self.properties.texture(id).map(|it| it.wraps);
        wraps(first) == wraps(second)
    }

    pub(super) fn material(
        &mut self,
        stack: Stack,
        scene: &mut Scene,
        context: &mut Context<'_>,
    ) -> Result<MaterialId> {
        if let Some(&known) = self.materials.get(&stack) {
            return Ok(known);
        }
        context.will_unpack(size_of::<Material>() as u64)?;
        let material =
            scene.add_material(self.new_material(&stack, context)?.with_alpha(Alpha::Ignore));
        self.materials.insert(stack, material);
        Ok(material)
    }

    fn texture(&self, id: i64) -> Option<(&'p TextureUse, &'p Texture)> {
        let usage = self.properties.texture(id)?;
        Some((usage, self.pictures.get(&usage.part)?))
    }

    fn new_material(&mut self, stack: &Stack, context: &mut Context<'_>) -> Result<Material> {
        let mut textures = Vec::new();
        for &(sheet, _) in &stack.sheets {
            if let Sheet::Texture(id) = sheet {
                if self.properties.texture(id).is_none() {
                    context.warnings.leave_out("textures that are not defined");
                }
                textures.extend(self.texture(id));
            }
        }
        let Some(&(usage, top)) = textures.last() else {
            let has_colour =
                stack.sheets.iter().any(|(sheet, _)| matches!(sheet, Sheet::Colour(_)));
            let colour = blended(
                stack.sheets.iter().map(|&(sheet, blend)| (even_colour(sheet, blend), blend)),
                stack.lowest_is_material,
            );
            return Ok(if has_colour {
                Material::new("").with_colour(colour)
            } else {
                Material::new("")
            });
        };

        let size = bake::finest_size(textures.iter().map(|&(_, picture)| picture));
        let texture = if stack.sheets.len() == 1 && stack.border.is_none() {
            top.clone()
        } else if self.baked_bytes >= MOST_BAKED_BYTES {
            context.warnings.leave_out("some layers under textures, which are too many");
            top.clone()
        } else {
            self.baked_bytes += bake::bytes_of(size);
            context.will_unpack(bake::bytes_of(size))?;
            self.baked(stack, usage, size)?
        };
        let [across, down] = usage.wraps.map(|wrap| wrap.unwrap_or(Wrap::Clamp));
        Ok(Material::new("")
            .with_texture(texture.with_wrap(across, down).with_magnify(usage.magnify)))
    }

    /// With a border, the texture gains a texel beyond each side where it ends.
    fn baked(&self, stack: &Stack, usage: &TextureUse, size: (u32, u32)) -> Result<Texture> {
        let margins = usage.wraps.map(|wrap| u32::from(wrap.is_none() && stack.border.is_some()));
        let outer = (size.0.saturating_add(2 * margins[0]), size.1.saturating_add(2 * margins[1]));
        let extent = |(width, height): (u32, u32)| Vec2::new(width as f32, height as f32);
        let to_outer = Affine2::from_translation(extent(margins.into()) / extent(outer))
            * Affine2::from_scale(extent(size) / extent(outer));
        let to_inner = to_outer.inverse();

        let source = |sheet: Sheet| match sheet {
            Sheet::Texture(id) => {
                Some(bake::source(self.texture(id)?.1, size).with_wrap(Wrap::Clamp, Wrap::Clamp))
            }
            Sheet::Colour(_) => None,
        };
        let sources: Vec<_> = stack.sheets.iter().map(|&(sheet, _)| source(sheet)).collect();
        let texture = bake::texture(outer, |point| {
            let place = to_inner.transform_point2(point);
            let is_outside = is_beyond(usage, place);
            let layer = |(level, (&(sheet, blend), source)): (
                usize,
                (&(Sheet, Blend), &Option<Texture>),
            )| {
                let colour = match (source, stack.border) {
                    (Some(_), Some(border)) if is_outside && level == 0 => {
                        even_colour(border, blend)
                    }
                    (Some(texture), _) if !is_outside => texture.at(place),
                    _ => even_colour(sheet, blend),
                };
                (colour, blend)
            };
            let layers = stack.sheets.iter().zip(&sources).enumerate().map(layer);
            blended(layers, stack.lowest_is_material).extend(1.0)
        })?;
        Ok(texture.with_transform(to_outer))
    }
}

/// A sheet's colour, or for a texture that is not there, the one that changes nothing.
fn even_colour(sheet: Sheet, blend: Blend) -> Vec4 {
    match (sheet, blend) {
        (Sheet::Colour(bits), _) => Vec4::from_array(bits.map(f32::from_bits)),
        (Sheet::Texture(_), Blend::Mix) => Vec4::ONE.with_w(0.0),
        (Sheet::Texture(_), Blend::Multiply) => Vec4::ONE,
    }
}

fn is_beyond(usage: &TextureUse, place: Vec2) -> bool {
    let ends = BVec2::from_array(usage.wraps.map(|wrap| wrap.is_none()));
    (ends & (place.cmplt(Vec2::ZERO) | place.cmpgt(Vec2::ONE))).any()
}
