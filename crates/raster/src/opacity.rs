//! The test that a material supplies for each sample.

use hither_stage::Error;
use hither_stage::geometry::glam::{DVec2, Vec3};
use hither_stage::geometry::{Barycentrics, Finish, Projection, Scene};

/// At 16 bytes each, a gibibyte.
const MOST_FRAGMENTS: usize = 1 << 26;

/// How opaque one triangle is at each pixel.
#[derive(Clone, Copy, Debug)]
pub enum Opacity<'s> {
    /// The same everywhere.
    Even(f32),
    /// By a texture, or from corner to corner.
    Varying(Finish<'s>, Barycentrics),
}

impl<'s> Opacity<'s> {
    /// That of a numbered triangle. One that the scene does not have is opaque.
    #[inline]
    pub fn of(scene: &'s Scene, projection: &Projection, number: u32) -> Self {
        let Some(triangle) = scene.triangle(number) else { return Self::Even(1.0) };
        let finish = Finish::of(scene, triangle);
        if finish.opacity_varies() {
            Self::Varying(finish, Barycentrics::new(projection, triangle))
        } else {
            Self::Even(finish.opacity_at(Vec3::X))
        }
    }

    /// From 0 to 1, at a pixel's centre.
    #[inline]
    pub fn at(&self, x: i32, y: i32) -> f32 {
        match self {
            Self::Even(opacity) => *opacity,
            Self::Varying(finish, barycentrics) => {
                finish.opacity_at(barycentrics.at(DVec2::new(x.into(), y.into()) + 0.5).as_vec3())
            }
        }
    }
}

/// Holds a view to the budget for translucent fragments.
///
/// # Errors
///
/// If there are too many.
pub fn check_fragment_count(stage: &'static str, count: usize) -> Result<(), Error> {
    if count <= MOST_FRAGMENTS {
        return Ok(());
    }
    let cause = format!(
        "translucent surfaces cover more than {MOST_FRAGMENTS} samples; \
         choose a smaller image, or draw them as opaque"
    );
    Err(Error::in_stage(stage, cause))
}
