//! Columns that belong together.

use hither_geometry::glam::{DVec3, Vec3};

use super::header::{Element, Scalar};
use super::record::Record;
use crate::colour;

/// Three columns that make a vector.
#[derive(Clone, Copy)]
pub(super) struct Columns([usize; 3]);

impl Columns {
    pub(super) fn find(element: &Element, names: [&[&str]; 3]) -> Option<Self> {
        let [a, b, c] = names.map(|names| element.column(names));
        Some(Self([a?, b?, c?]))
    }

    pub(super) fn of_colour(element: &Element) -> Option<Self> {
        let red = ["red", "r", "diffuse_red"];
        let green = ["green", "g", "diffuse_green"];
        let blue = ["blue", "b", "diffuse_blue"];
        Self::find(element, [&red, &green, &blue])
    }

    #[inline]
    pub(super) fn of(self, record: &Record<'_>) -> DVec3 {
        DVec3::from_array(self.0.map(|column| record.values[column]))
    }

    /// Converts the colours that came from these columns, whose type gives their range.
    pub(super) fn make_linear(self, element: &Element, colours: &mut [Vec3]) {
        let full = match element.properties[self.0[0]].value {
            Scalar::F32 | Scalar::F64 => return colour::from_srgb_of_unknown_range(colours),
            Scalar::U16 if colours.iter().any(|colour| colour.max_element() > 255.0) => 65535.0,
            _ => 255.0,
        };
        for colour in colours {
            *colour = colour::from_srgb(colour.as_dvec3(), full);
        }
    }
}

/// The columns of a vertex's texture coordinates, in any of their spellings.
pub(super) fn of_coordinates(element: &Element) -> Option<[usize; 2]> {
    let spellings =
        [["s", "t"], ["u", "v"], ["texture_u", "texture_v"], ["texture_s", "texture_t"]];
    spellings
        .into_iter()
        .find_map(|[across, up]| Some([element.column(&[across])?, element.column(&[up])?]))
}

/// The column of a colour's alpha.
pub(super) fn of_alpha(element: &Element) -> Option<usize> {
    element.column(&["alpha", "a", "diffuse_alpha"])
}
