//! The plain stage: Catmull's algorithm as the textbooks give it.

use hither_raster::{Maps, SnappedTriangle};
use hither_stage::{Error, Frame, Pixels, Polygons, VisibilityStage, kind};

/// Draws polygons strictly in the order given, on one thread. A sample replaces an earlier one only
/// if it is nearer, so equal depths go to the earlier polygon.
///
/// It serves pipelines that make their own polygons. They must be clipped to the near and far planes
/// and to the [guard band](hither_raster::GUARD_BAND); one that is not within the band is an error.
#[derive(Clone, Debug, Default)]
pub struct InOrderZBuffer {
    maps: Maps,
}

impl VisibilityStage for InOrderZBuffer {
    type Input = kind::Polygons;
    type Output = kind::Pixels;

    fn name(&self) -> &'static str {
        "in-order-zbuffer"
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        polygons: Polygons<'f>,
    ) -> Result<Pixels<'f>, Error> {
        let name = self.name();
        let mut image = self.maps.fit(frame)?;
        image.clear();
        for polygon in polygons.as_slice() {
            for triangle in SnappedTriangle::fan(polygon.vertices()) {
                let triangle = triangle.map_err(|cause| Error::in_stage(name, cause))?;
                triangle.for_each_sample(&image.area(), |x, y, depth| {
                    let (nearest_so_far, _) = image.at(x, y);
                    if depth < nearest_so_far {
                        image.write(x, y, depth, polygon.triangle());
                    }
                });
            }
        }
        image.finish(frame.projection());
        self.maps.pixels()
    }
}
