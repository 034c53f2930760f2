//! What shading takes from a triangle's finish.

use hither_stage::geometry::glam::Vec3;
use hither_stage::geometry::{Finish, Gloss, Material};

/// A light blue-grey, for a surface that has no colour of any kind.
const PLAIN: Vec3 = Vec3::new(0.58, 0.66, 0.78);

#[derive(Clone, Copy)]
pub(crate) struct Look {
    /// From 0 to 1.
    pub(crate) colour: Vec3,
    pub(crate) gloss: Gloss,
    pub(crate) glow: Vec3,
    pub(crate) is_unlit: bool,
}

impl Look {
    /// With the colour at the first corner, and the glow before its texture.
    #[inline]
    pub(crate) fn of(finish: &Finish) -> Self {
        Self {
            colour: Self::colour_at(finish, Vec3::X, [Vec3::ZERO; 2]),
            gloss: finish.material().map(Material::gloss).unwrap_or_default(),
            glow: finish
                .material()
                .map_or(Vec3::ZERO, |material| not_negative(material.emission())),
            is_unlit: finish.material().is_some_and(Material::is_unlit),
        }
    }

    /// As [`colour_at`](Self::colour_at), for the glow.
    #[inline]
    pub(crate) fn glow_at(finish: &Finish, weights: Vec3, footprint: [Vec3; 2]) -> Vec3 {
        not_negative(finish.emission_at(weights, footprint))
    }

    /// At a point and over a footprint, as for [`Finish::colour_at`].
    #[inline]
    pub(crate) fn colour_at(finish: &Finish, weights: Vec3, footprint: [Vec3; 2]) -> Vec3 {
        finish
            .colour_at(weights, footprint)
            .map_or(PLAIN, |colour| not_negative(colour).min(Vec3::ONE))
    }
}

/// NaN becomes zero too.
#[inline]
fn not_negative(colour: Vec3) -> Vec3 {
    Vec3::select(colour.cmpgt(Vec3::ZERO), colour, Vec3::ZERO)
}
