//! From a triangle's properties to what a scene has: a material, and colours or places at the corners.
//!
//! Layers of colour are blended at the corners. Layers with a texture among them become a
//! [stack](super::stack), which gives a material.

use std::collections::HashMap;

use hither_geometry::glam::{Vec2, Vec3, Vec4};
use hither_geometry::{Material, MaterialId, Scene, Texture};

use super::layers::{self, Layer};
use super::package::PartName;
use super::properties::{Blend, Properties, Property};
use super::stack::{Sheet, Stack, Stacks};
use crate::context::Context;
use crate::error::Result;

/// A group, and the entry of it at each corner of a triangle.
pub(super) type Entries = (i64, [i64; 3]);

#[derive(Clone, Copy, Default)]
pub(super) struct Paint {
    pub(super) material: Option<MaterialId>,
    pub(super) colours: Option<[Vec3; 3]>,
    pub(super) places: Option<[Vec2; 3]>,
}

/// The properties of one part, with their pictures.
pub(super) struct Palette<'p> {
    properties: &'p Properties,
    stacks: Stacks<'p>,
    /// By the bits of their colours.
    plain_materials: HashMap<Option<[u32; 3]>, MaterialId>,
    layers: Vec<(Layer, Blend)>,
}

impl<'p> Palette<'p> {
    pub(super) fn new(
        properties: &'p Properties,
        pictures: &'p HashMap<PartName, Texture>,
    ) -> Self {
        let stacks = Stacks::new(properties, pictures);
        Self { properties, stacks, plain_materials: HashMap::new(), layers: Vec::new() }
    }

    /// The material that has just this colour, or none.
    pub(super) fn plain(&mut self, colour: Option<Vec3>, scene: &mut Scene) -> MaterialId {
        let key = colour.map(|it| it.to_array().map(f32::to_bits));
        let material = || match colour {
            Some(colour) => Material::new("").with_colour(colour),
            None => Material::new(""),
        };
        *self.plain_materials.entry(key).or_insert_with(|| scene.add_material(material()))
    }

    /// The colour of an entry, unless it has a texture.
    pub(super) fn colour_of(&mut self, entries: Entries) -> Option<Vec3> {
        layers::gather(self.properties, entries.0, entries.1, &mut self.layers);
        self.corner_colours().map(|colours| colours[0])
    }

    /// `None`, with a warning, if the file lacks these entries. `ground` shows where no layer does.
    pub(super) fn paint(
        &mut self,
        (group, indices): Entries,
        ground: Option<Vec3>,
        scene: &mut Scene,
        context: &mut Context<'_>,
    ) -> Result<Option<Paint>> {
        if !layers::gather(self.properties, group, indices, &mut self.layers) {
            context.warnings.leave_out("properties that are not defined");
        }
        if let [(Layer::Material(_), _)] = self.layers[..]
            && indices == [indices[0]; 3]
            && let Some((Property::Material(material, _), _)) =
                self.properties.layers(group, indices[0]).flatten().next()
        {
            return Ok(Some(Paint { material: Some(material), ..Paint::default() }));
        }
        let Some(places) = self.keep_usable_textures(context) else {
            return Ok(self
                .corner_colours()
                .map(|it| Paint { colours: Some(it), ..Paint::default() }));
        };
        let colours = self.take_multiplied_colours();
        let stack = self.stack(ground, context);
        let material = self.stacks.material(stack, scene, context)?;
        Ok(Some(Paint { material: Some(material), colours, places: Some(places) }))
    }

    /// `None` if there is no layer, or one is a texture.
    fn corner_colours(&self) -> Option<[Vec3; 3]> {
        let lowest_is_material = matches!(self.layers.first()?.0, Layer::Material(_));
        if self.layers.iter().any(|(layer, _)| matches!(layer, Layer::Texture(..))) {
            return None;
        }
        Some([0, 1, 2].map(|corner| {
            let colours = self.layers.iter().filter_map(|&(layer, blend)| match layer {
                Layer::Material(colours) | Layer::Colour(colours) => Some((colours[corner], blend)),
                Layer::Texture(..) => None,
            });
            layers::blended(colours, lowest_is_material)
        }))
    }

    /// Drops the layers that cannot be seen or cannot be shown, and returns the places of the textures.
    fn keep_usable_textures(&mut self, context: &mut Context<'_>) -> Option<[Vec2; 3]> {
        let (top, places) = self.layers.iter().rev().find_map(|(layer, _)| match *layer {
            Layer::Texture(id, places) => Some((id, places)),
            _ => None,
        })?;
        let hides_the_rest = |&(layer, blend): &(Layer, Blend)| {
            blend == Blend::Mix
                && matches!(layer, Layer::Texture(id, at) if self.stacks.covers(id, at))
        };
        // A layer above that multiplies by an alpha would uncover a material.
        let is_final = self.layers.iter().all(|(_, blend)| *blend == Blend::Mix)
            || !matches!(self.layers[0].0, Layer::Material(_));
        if is_final && let Some(first_seen) = self.layers.iter().rposition(hides_the_rest) {
            self.layers.drain(..first_seen);
        }
        self.layers.retain(|&(layer, _)| match layer {
            Layer::Texture(id, at) if id != top || at != places => {
                let is_aligned = at == places && self.stacks.wrap_alike(id, top);
                if !is_aligned {
                    context
                        .warnings
                        .leave_out("textures under others that are laid on differently");
                }
                is_aligned
            }
            _ => true,
        });
        Some(places)
    }

    /// Takes out the colours that just multiply a texture, since the corners can hold those.
    fn take_multiplied_colours(&mut self) -> Option<[Vec3; 3]> {
        let (colours, texture) = match self.layers[..] {
            [(Layer::Colour(colours), _), (texture @ Layer::Texture(id, at), Blend::Multiply)]
            | [(texture @ Layer::Texture(id, at), _), (Layer::Colour(colours), Blend::Multiply)]
                if self.stacks.covers(id, at) && colours.iter().all(|colour| colour.w == 1.0) =>
            {
                (colours, texture)
            }
            _ => return None,
        };
        self.layers = vec![(texture, Blend::Mix)];
        Some(colours.map(Vec4::truncate))
    }

    fn stack(&self, ground: Option<Vec3>, context: &mut Context<'_>) -> Stack {
        let mut is_bordered = false;
        let sheet = |&(layer, blend): &(Layer, Blend)| match layer {
            Layer::Texture(id, places) => {
                is_bordered |= self.stacks.ends_within(id, places);
                (Sheet::Texture(id), blend)
            }
            Layer::Material([a, b, c]) | Layer::Colour([a, b, c]) => {
                let is_even = a == b && b == c;
                if !is_even {
                    context.warnings.leave_out("gradients that are mixed with a texture");
                }
                (Sheet::colour(if is_even { a } else { (a + b + c) / 3.0 }), blend)
            }
        };
        let sheets = self.layers.iter().map(sheet).collect();
        Stack {
            sheets,
            lowest_is_material: matches!(self.layers[0].0, Layer::Material(_)),
            border: is_bordered.then(|| Sheet::colour(ground.unwrap_or(Vec3::ONE).extend(1.0))),
        }
    }
}
