//! Sorts polygons for the plain stage.

use hither_stage::{Error, Frame, Polygon, Polygons, VisibilityStage, kind};

/// The stage that sorts polygons by their nearest corners. Under the usual test that changes the work and
/// not the picture: compare the counter `samples written`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DrawOrder {
    /// Most hidden samples fail the test.
    FrontToBack,
    /// Most hidden samples are written, and then covered.
    BackToFront,
}

impl VisibilityStage for DrawOrder {
    type Input = kind::Polygons;
    type Output = kind::Polygons;

    fn name(&self) -> &'static str {
        "draw-order"
    }

    fn run<'f>(
        &'f mut self,
        _: &mut Frame<'f>,
        mut polygons: Polygons<'f>,
    ) -> Result<Polygons<'f>, Error> {
        let sign = if *self == Self::FrontToBack { 1.0 } else { -1.0 };
        let key = |polygon: &Polygon| {
            sign * polygon.vertices().iter().map(|vertex| vertex.z).fold(f64::INFINITY, f64::min)
        };
        polygons.as_mut_slice().sort_by(|a, b| key(a).total_cmp(&key(b)));
        Ok(polygons)
    }
}
