//! The test that a material supplies for each sample.

use hither_stage::geometry::glam::{DVec2, Vec3};
use hither_stage::geometry::{Barycentrics, Finish, Projection, Scene};
use hither_stage::{Budget, Error};

/// How opaque one triangle is at each pixel: the alpha test, and the weight of a fragment.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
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

/// The most translucent fragments that a view may list.
#[derive(Clone, Copy, Debug)]
pub struct FragmentLimit(usize);

impl FragmentLimit {
    /// Usually 2²⁶, which take a gibibyte.
    pub fn new(budget: Budget) -> Self {
        Self(budget.scale(1 << 26))
    }

    /// Holds a stage to it.
    ///
    /// # Errors
    ///
    /// If it has more fragments.
    pub fn check(self, stage: &'static str, count: usize) -> Result<(), Error> {
        if count <= self.0 {
            return Ok(());
        }
        let cause = format!(
            "translucent surfaces cover more than {} samples; \
             choose a smaller image, or draw them as opaque",
            self.0
        );
        Err(Error::over_budget(stage, cause))
    }
}
