//! The vertices, normals and texture coordinates that all of a file's faces share.

use hither_geometry::glam::{DVec3, Vec2, Vec3};

use crate::colour::Colours;
use crate::error::Result;
use crate::subset::Subset;
use crate::text::Words;

#[derive(Default)]
pub(super) struct Pool {
    pub(super) positions: Vec<DVec3>,
    pub(super) normals: Vec<Vec3>,
    pub(super) coordinates: Vec<Vec2>,
    colours: Colours,
}

impl Pool {
    /// After the coordinates there may be a weight, which matters only to curves, or a colour.
    #[inline]
    pub(super) fn add_vertex(&mut self, mut words: Words<'_>) -> Result<()> {
        self.positions.push(words.vector()?);
        let mut others = [0.0; 3];
        let mut count = 0;
        while count < others.len() && !words.is_empty() {
            others[count] = words.real()? as f32;
            count += 1;
        }
        self.colours.push((count == others.len()).then_some(Vec3::from_array(others)));
        Ok(())
    }

    /// A normal that cannot be read counts as missing, and shading makes its own.
    #[inline]
    pub(super) fn add_normal(&mut self, mut words: Words<'_>) {
        self.normals.push(words.vector().unwrap_or_default().as_vec3());
    }

    /// OBJ counts from a picture's bottom. A number that is missing or cannot be read is 0.
    #[inline]
    pub(super) fn add_coordinates(&mut self, mut words: Words<'_>) {
        let mut next = || if words.is_empty() { 0.0 } else { words.real().unwrap_or(0.0) };
        self.coordinates.push(Vec2::new(next() as f32, (1.0 - next()) as f32));
    }

    pub(super) fn all(&self) -> Subset {
        Subset::Range(0..self.positions.len() as u32)
    }

    /// The vertices' colours in linear RGB, if any has one.
    pub(super) fn take_colours(&mut self) -> Option<Vec<Vec3>> {
        std::mem::take(&mut self.colours).into_linear()
    }
}
