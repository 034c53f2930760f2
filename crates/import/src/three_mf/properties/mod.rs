//! Property groups: the lists of materials, colours, places in textures and stacks of those that triangles
//! index.

mod reader;

use std::collections::HashMap;

use hither_geometry::glam::{Vec2, Vec4};
use hither_geometry::{Magnify, MaterialId, Wrap};
pub(super) use reader::{PropertyReader, parse_colour};

use super::package::PartName;

/// An entry of a group. Colours are linear, with alpha.
#[derive(Clone, Copy)]
pub(super) enum Property {
    /// With its colour.
    Material(MaterialId, Option<Vec4>),
    Colour(Vec4),
    /// The id of a texture, and a place in it.
    Place(i64, Vec2),
}

/// How a layer goes over those beneath it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Blend {
    Mix,
    Multiply,
}

/// A picture, and how it is laid on.
pub(super) struct TextureUse {
    pub(super) part: PartName,
    /// Across and down. `None` where nothing lies beyond it.
    pub(super) wraps: [Option<Wrap>; 2],
    pub(super) magnify: Magnify,
}

enum Group {
    /// `None` stands for an entry that cannot be read.
    Plain(Vec<Option<Property>>),
    /// The groups from the lowest up, and for each entry an index into each of them.
    Layered(Vec<(i64, Blend)>, Vec<i64>),
}

/// The groups and the textures of one part, by id.
#[derive(Default)]
pub(super) struct Properties {
    groups: HashMap<i64, Group>,
    textures: HashMap<i64, TextureUse>,
    used_textures: Vec<i64>,
}

impl Properties {
    /// The layers of an entry, from the lowest up. All but multi-properties have just one. It is `None` where
    /// the file has no such property.
    pub(super) fn layers(
        &self,
        group: i64,
        index: i64,
    ) -> impl Iterator<Item = Option<(Property, Blend)>> {
        let stack = match self.groups.get(&group) {
            Some(Group::Layered(layers, indices)) => usize::try_from(index)
                .ok()
                .and_then(|index| indices.chunks(layers.len()).nth(index))
                .map(|indices| layers.iter().zip(indices)),
            _ => None,
        };
        let single = stack.is_none().then_some((group, Blend::Mix, index));
        let stacked =
            stack.into_iter().flatten().map(|(&(group, blend), &index)| (group, blend, index));
        stacked.chain(single).map(|(group, blend, index)| Some((self.get(group, index)?, blend)))
    }

    pub(super) fn texture(&self, id: i64) -> Option<&TextureUse> {
        self.textures.get(&id)
    }

    /// The pictures in which groups have places.
    pub(super) fn pictures(&self) -> impl Iterator<Item = &PartName> {
        self.used_textures.iter().filter_map(|&id| Some(&self.texture(id)?.part))
    }

    fn get(&self, group: i64, index: i64) -> Option<Property> {
        match self.groups.get(&group)? {
            Group::Plain(entries) => *entries.get(usize::try_from(index).ok()?)?,
            Group::Layered(..) => None,
        }
    }
}
