//! The layers on one triangle, and the colour that they add up to.

use hither_geometry::glam::{Vec2, Vec3, Vec4};

use super::properties::{Blend, Properties, Property};

/// One layer, with its value at each corner.
#[derive(Clone, Copy)]
pub(super) enum Layer {
    Material([Vec4; 3]),
    Colour([Vec4; 3]),
    Texture(i64, [Vec2; 3]),
}

/// Fills the list with the layers of a triangle whose corners have these entries of a group, from the lowest
/// up. Returns whether the file has them all.
pub(super) fn gather(
    properties: &Properties,
    group: i64,
    indices: [i64; 3],
    layers: &mut Vec<(Layer, Blend)>,
) -> bool {
    layers.clear();
    let [first, mut second, mut third] = indices.map(|index| properties.layers(group, index));
    let mut is_complete = true;
    for at_first in first {
        match layer([at_first, second.next().flatten(), third.next().flatten()]) {
            Some(layer) => layers.push(layer),
            None => is_complete = false,
        }
    }
    is_complete
}

fn layer([a, b, c]: [Option<(Property, Blend)>; 3]) -> Option<(Layer, Blend)> {
    let (first, blend) = a?;
    let layer = match [first, b?.0, c?.0] {
        [Property::Material(_, a), Property::Material(_, b), Property::Material(_, c)] => {
            Layer::Material([a, b, c].map(|colour| colour.unwrap_or(Vec4::ONE)))
        }
        [Property::Colour(a), Property::Colour(b), Property::Colour(c)] => Layer::Colour([a, b, c]),
        [Property::Place(texture, a), Property::Place(_, b), Property::Place(_, c)] => {
            Layer::Texture(texture, [a, b, c])
        }
        _ => return None,
    };
    Some((layer, blend))
}

/// The colour of these layers at one point, from the lowest up, in linear light.
///
/// The lowest is opaque. If it is a material, the others are first blended among themselves, and the result
/// is laid over it by its alpha.
pub(super) fn blended(
    mut layers: impl Iterator<Item = (Vec4, Blend)>,
    lowest_is_material: bool,
) -> Vec3 {
    let lowest = layers.next().map_or(Vec3::ONE, |(colour, _)| colour.truncate());
    let mut sum = lowest.extend(1.0);
    if lowest_is_material && let Some((colour, blend)) = layers.next() {
        sum = if blend == Blend::Mix { colour } else { colour.with_w(1.0) };
    }
    for (colour, blend) in layers {
        sum = match blend {
            Blend::Mix => colour.with_w(1.0) * colour.w + sum * (1.0 - colour.w),
            Blend::Multiply => colour * sum,
        };
    }
    sum.truncate() * sum.w + lowest * (1.0 - sum.w)
}
