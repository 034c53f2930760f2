//! The count at one point, found by testing the faces over it.

use hither_lines::Occluders;
use hither_stage::geometry::glam::DVec3;

use crate::changes::{Tie, is_hidden_by_plane, is_left, with_positive_area};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Seed {
    pub(crate) count: i32,
    /// Whether the point is exactly on the outline or the plane of a face, so that it may be off.
    pub(crate) is_ambiguous: bool,
}

impl Seed {
    pub(crate) fn at(point: DVec3, occluders: &Occluders) -> Self {
        let mut seed = Self::default();
        for occluder in occluders.over([point; 2]) {
            match with_positive_area(occluder.corners()).map_or(Ok(false), |it| hides(it, point)) {
                Ok(hides) => seed.count += i32::from(hides),
                Err(Tie) => seed.is_ambiguous = true,
            }
        }
        seed
    }
}

fn hides([a, b, c]: [DVec3; 3], point: DVec3) -> Result<bool, Tie> {
    let is_inside = is_left(a, b, point)? && is_left(b, c, point)? && is_left(c, a, point)?;
    Ok(is_inside && is_hidden_by_plane([a, b, c], point)?)
}
