//! A surface strategy.

use hither::kit::{Band, Maps, Work, threads};
use hither::raster::{OutOfRange, Rect, SnappedTriangle, TieBreaker};
use hither::stage::{Error, Frame, Pixels, Polygon, Polygons, VisibilityStage, kind};

/// The rows that a thread takes at a time.
const BAND_ROWS: usize = 32;

/// Every band looks at every polygon, so more than this would take too long.
const MOST_POLYGONS: usize = 1 << 24;

/// Keeps the nearest sample of all the polygons at each pixel.
#[derive(Debug, Default)]
pub struct Nearest {
    maps: Maps,
}

impl VisibilityStage for Nearest {
    type Input = kind::Polygons;
    type Output = kind::Pixels;

    fn name(&self) -> &'static str {
        "nearest"
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        polygons: Polygons<'f>,
    ) -> Result<Pixels<'f>, Error> {
        let name = self.name();
        let polygons = polygons.as_slice();
        if polygons.len() > frame.budget().scale(MOST_POLYGONS) {
            return Err(Error::over_budget(name, "too many polygons; try `zbuffer`"));
        }

        let (scene, projection) = (frame.scene(), *frame.projection());
        let bands = self.maps.fit(frame)?.split(BAND_ROWS);
        let works = threads::try_map(bands, |mut band| {
            band.clear();
            let work = draw(&mut band, polygons, &mut TieBreaker::new(scene, &projection));
            band.finish(&projection);
            work
        });
        let works = works.map_err(|cause| Error::in_stage(name, cause))?;
        works.into_iter().sum::<Work>().record(frame);
        self.maps.pixels()
    }
}

fn draw(band: &mut Band, polygons: &[Polygon], ties: &mut TieBreaker) -> Result<Work, OutOfRange> {
    let area = Rect::of_band(band);
    let mut work = Work::default();
    for polygon in polygons {
        for triangle in SnappedTriangle::fan(polygon.vertices()) {
            let triangle = triangle?;
            if triangle.bounds().intersection(&area).is_empty() {
                continue;
            }
            let doubt = triangle.doubt();
            triangle.for_each_sample(&area, |x, y, depth| {
                if ties.hides((depth, polygon.triangle()), band.at(x, y), doubt) {
                    band.write(x, y, depth, polygon.triangle());
                    work.samples_written += 1;
                }
            });
        }
    }
    Ok(work)
}
