//! The slow path, for surfaces that have holes or are translucent.
//!
//! Such a surface hides nothing for certain, so no hidden-surface algorithm can use it to rule anything
//! out. It is held back while the strategy settles the opaque ones, and then drawn over their pixels, one
//! sample at a time. A sample that turns out opaque takes the pixel, a clear one is dropped, and any
//! other is kept as a fragment. Sorting the fragments of each pixel, as in an A-buffer, is right for
//! panes that cross and owes nothing to the order of the file.

use std::ops::Range;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use hither_clip::ViewClipper;
use hither_stage::geometry::threads::prelude::*;
use hither_stage::geometry::{Projection, Scene};
use hither_stage::{
    Candidate, Clusters, Error, Fragment, Frame, Kind, Pixels, VisibilityStage, kind,
};

use crate::opacity::{Opacity, check_fragment_count};
use crate::{Band, GUARD_BAND, Maps, Rect, SnappedTriangle};

const NAME: &str = "see-through";

const BAND_ROWS: usize = 32;

/// A fragment is moved towards the eye by as much as snapping and rounding may have moved it away. A
/// decal, or the bottom of a glass, then shows all over the face that it lies on, and not in speckles.
const SNAPPING_PIXELS: f64 = 1.0 / 128.0;
const ROUNDING: f64 = 1e-6;

/// Makes a stage honour alpha masks and transparency. In an opaque scene it does nothing else.
///
/// Holes are missing from the depths and triangles too. Translucent surfaces become
/// [fragments](Pixels::fragments), of which a view may have 2²⁶.
#[derive(Clone, Debug, Default)]
pub struct SeeThrough<Stage> {
    opaque: Stage,
    overlay: Overlay,
}

impl<Stage> SeeThrough<Stage> {
    /// Leaves the opaque surfaces to this stage.
    pub fn new(opaque: Stage) -> Self {
        Self { opaque, overlay: Overlay::default() }
    }
}

impl<Stage> VisibilityStage for SeeThrough<Stage>
where
    Stage: VisibilityStage<Input = kind::Clusters, Output = kind::Pixels>,
{
    type Input = kind::Clusters;
    type Output = kind::Pixels;

    fn name(&self) -> &'static str {
        self.opaque.name()
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        mut clusters: Clusters<'f>,
    ) -> Result<Pixels<'f>, Error> {
        let (scene, mut held_back) = (frame.scene(), Vec::new());
        if !scene.is_opaque() {
            held_back.extend(clusters.candidates().iter().filter(|it| !it.is_opaque(scene)));
            clusters.retain(|it| it.is_opaque(scene));
        }
        let pixels = self.opaque.run_traced(frame, clusters)?;
        if held_back.is_empty() {
            Ok(pixels)
        } else {
            self.overlay.run_traced(frame, (pixels, held_back))
        }
    }

    fn run_traced<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        clusters: Clusters<'f>,
    ) -> Result<Pixels<'f>, Error> {
        self.run(frame, clusters)
    }
}

/// The opaque surfaces' pixels, and the clusters that were held back.
enum Unfinished {}

impl Kind for Unfinished {
    type Data<'f> = (Pixels<'f>, Vec<Candidate<'f>>);
}

#[derive(Clone, Debug, Default)]
struct Overlay {
    maps: Maps,
    fragments: Vec<Fragment>,
}

impl VisibilityStage for Overlay {
    type Input = Unfinished;
    type Output = kind::Pixels;

    fn name(&self) -> &'static str {
        NAME
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        (opaque, held_back): (Pixels<'f>, Vec<Candidate<'f>>),
    ) -> Result<Pixels<'f>, Error> {
        let (scene, projection) = (frame.scene(), frame.projection());
        opaque.check_size(projection.size())?;
        let pieces: Vec<_> = held_back.par_iter().map(|it| Piece::new(projection, it)).collect();
        let view = View { scene, projection, fragment_count: AtomicUsize::new(0) };
        let bands = self.maps.fit(frame)?.par_split(BAND_ROWS);
        let bands: Vec<_> =
            bands.map(|band| view.draw(band, &opaque, &pieces)).collect::<Result<_, _>>()?;

        self.fragments.clear();
        self.fragments.extend(bands.into_iter().flatten());
        frame.count("translucent fragments", self.fragments.len());
        self.maps.pixels()?.with_fragments(&self.fragments)
    }
}

/// A cluster in the image.
struct Piece {
    rows: Range<i32>,
    triangles: Vec<Layer>,
}

struct Layer {
    triangle: SnappedTriangle,
    number: u32,
    /// The most by which the screen depth changes for a pixel's step along both axes.
    steepness: f64,
}

impl Piece {
    fn new(projection: &Projection, candidate: &Candidate) -> Self {
        let clipper = ViewClipper::new(projection).with_guard_band(GUARD_BAND);
        let matrix = projection.matrix_for(candidate.instance().transform());
        let (mut bounds, mut triangles) = (Rect::new(0..0, 0..0), Vec::new());
        for (number, polygon) in clipper.clip_cluster(candidate, &matrix) {
            let steepness = polygon.plane().slope().abs().element_sum();
            // The clipper keeps every vertex in range, so none of these is an error.
            for triangle in SnappedTriangle::fan(polygon.vertices()).flatten() {
                if !triangle.bounds().is_empty() {
                    bounds = bounds.union(&triangle.bounds());
                    triangles.push(Layer { triangle, number, steepness });
                }
            }
        }
        Self { rows: bounds.rows(), triangles }
    }
}

impl Layer {
    fn nudged(&self, screen_depth: f64) -> f64 {
        let nearest = f64::from(self.triangle.nearest());
        (screen_depth - self.steepness * SNAPPING_PIXELS).max(nearest)
            - screen_depth.abs() * ROUNDING
    }
}

struct View<'v> {
    scene: &'v Scene,
    projection: &'v Projection,
    fragment_count: AtomicUsize,
}

impl View<'_> {
    /// Gives a band its finished pixels, and returns its fragments in order.
    fn draw(
        &self,
        mut band: Band,
        opaque: &Pixels,
        pieces: &[Piece],
    ) -> Result<Vec<Fragment>, Error> {
        band.copy_from(opaque);
        let (area, rows) = (band.area(), band.area().rows());
        let mut fragments: Vec<_> =
            rows.clone().flat_map(|y| opaque.fragments_in_row(y as u32)).copied().collect();
        let pieces =
            pieces.iter().filter(|it| it.rows.start < rows.end && rows.start < it.rows.end);
        for layer in pieces.flat_map(|piece| &piece.triangles) {
            if !layer.triangle.bounds().intersection(&area).is_empty() {
                let before = fragments.len();
                self.draw_layer(layer, &mut band, &mut fragments);
                let added = fragments.len() - before;
                check_fragment_count(NAME, self.fragment_count.fetch_add(added, Relaxed) + added)?;
            }
        }
        fragments.retain(|it| {
            let (depth, triangle) = band.at(it.x() as i32, it.y() as i32);
            triangle == Pixels::NOTHING || it.depth() <= depth
        });
        fragments.sort_unstable_by(Fragment::order);
        Ok(fragments)
    }

    fn draw_layer(&self, layer: &Layer, band: &mut Band, fragments: &mut Vec<Fragment>) {
        let opacity = Opacity::of(self.scene, self.projection, layer.number);
        let depth_of =
            |screen_depth: f64| self.projection.depth_from_screen(screen_depth) as f32 + 0.0;
        layer.triangle.for_each_sample(&band.area(), |x, y, screen_depth| {
            let (nudged, before) = (depth_of(layer.nudged(screen_depth.into())), band.at(x, y));
            let is_first = before.1 == Pixels::NOTHING;
            if !is_first && nudged > before.0 {
                return;
            }
            let (opacity, depth) = (opacity.at(x, y), depth_of(screen_depth.into()));
            if opacity >= 1.0 && (is_first || (depth, layer.number) < before) {
                band.write(x, y, depth, layer.number);
            } else if opacity > 0.0 && opacity < 1.0 {
                fragments.push(Fragment::new((x as u16, y as u16), layer.number, nudged, opacity));
            }
        });
    }
}
