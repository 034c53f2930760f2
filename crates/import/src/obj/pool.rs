//! The vertices, normals and texture coordinates that all of a file's faces share.

use hither_geometry::glam::{DVec3, Vec2, Vec3, Vec4, Vec4Swizzles};

use crate::colour::{self, Colours};
use crate::error::Result;
use crate::picture::from_bottom;
use crate::subset::Subset;
use crate::text::{Words, number};
use crate::warning::Warnings;

#[derive(Default)]
pub(super) struct Pool {
    pub(super) positions: Vec<DVec3>,
    pub(super) normals: Vec<Vec3>,
    pub(super) coordinates: Vec<Vec2>,
    /// The three or four numbers after a position, filled up with NaN, as far as the latest that has them.
    extras: Vec<Vec4>,
}

impl Pool {
    /// After the coordinates there may be a weight, which matters only to curves, a colour, or both.
    #[inline]
    pub(super) fn add_vertex(&mut self, mut words: Words<'_>) -> Result<()> {
        self.positions.push(words.vector()?);
        let mut extra = [f32::NAN; 4];
        let mut count = 0;
        while count < 3 && !words.is_empty() {
            extra[count] = words.real()? as f32;
            count += 1;
        }
        if count == 3 {
            extra[3] =
                words.next().and_then(|it| number::real(it).ok()).map_or(f32::NAN, |it| it as f32);
            self.extras.resize(self.positions.len() - 1, Vec4::NAN);
            self.extras.push(Vec4::from_array(extra));
        }
        Ok(())
    }

    /// A normal that cannot be read counts as missing, and shading makes its own.
    #[inline]
    pub(super) fn add_normal(&mut self, mut words: Words<'_>, warnings: &mut Warnings) {
        let normal = words
            .vector()
            .inspect_err(|_| warnings.leave_out("normals that are not three numbers"));
        self.normals.push(normal.unwrap_or_default().as_vec3());
    }

    /// A number that is missing or cannot be read is 0.
    #[inline]
    pub(super) fn add_coordinates(&mut self, mut words: Words<'_>, warnings: &mut Warnings) {
        let mut next = || {
            let value = if words.is_empty() { Ok(0.0) } else { words.real() };
            value
                .inspect_err(|_| warnings.leave_out("texture coordinates that are not numbers"))
                .unwrap_or(0.0)
        };
        self.coordinates.push(from_bottom(next(), next()));
    }

    pub(super) fn all(&self) -> Subset {
        Subset::Range(0..self.positions.len() as u32)
    }

    /// The vertices' colours in linear RGB, if any has one.
    pub(super) fn take_colours(&mut self, warnings: &mut Warnings) -> Option<Vec<Vec3>> {
        let mut extras = std::mem::take(&mut self.extras);
        extras.first()?;
        extras.resize(self.positions.len(), Vec4::NAN);
        let has_weights = weight_comes_first(&extras, warnings);
        let mut colours = Colours::default();
        for extra in extras {
            colours.push(Some(if has_weights && !extra.w.is_nan() {
                extra.yzw()
            } else {
                extra.xyz()
            }));
        }
        colours.into_linear()
    }
}

/// Whether four numbers after a position are a weight and a colour, rather than a colour and its alpha.
/// Programs write both. In a mesh every weight is 1, and in most every alpha is full.
fn weight_comes_first(extras: &[Vec4], warnings: &mut Warnings) -> bool {
    let mut fours = extras.iter().filter(|extra| !extra.w.is_nan());
    let may_be_weights = fours.clone().all(|four| four.x == 1.0);
    if may_be_weights && !fours.clone().all(|four| four.w == 1.0) {
        return true;
    }
    if may_be_weights && fours.clone().any(|four| four.xyz() != four.yzw()) {
        warnings.add("four numbers after a position are taken for a colour and its alpha, not a weight and a colour");
    }
    if fours.any(|four| colour::is_translucent(four.w.into())) {
        warnings.leave_out(colour::ALPHA);
    }
    false
}
