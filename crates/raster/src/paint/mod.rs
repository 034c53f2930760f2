//! The stage that paints what is already known to be visible, with no depth test.

mod ordered;
mod outline;
mod regions;
mod seams;

use std::marker::PhantomData;

use hither_kit::{Maps, threads};
use hither_stage::{Data, Error, Frame, Kind, Piece, Pixels, VisibilityStage, counter, kind};

use self::seams::Seams;
use crate::{Coverage, OutOfRange, Rect};

/// The rows that one thread paints at a time.
const BAND: usize = 32;

/// How a painted sample gets its depth. The two differ by rounding and snapping.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DepthFrom {
    /// From the vertices: along the edges, and then across each span.
    #[default]
    Edges,
    /// From the polygon's plane equation, by adding its slope for each step along a span.
    Plane,
}

/// Turns [`Ordered`](hither_stage::Ordered) polygons or [`Regions`](hither_stage::Regions) into
/// pixels. Each is painted over whatever is there; depths are written, but not compared. An
/// ordered polygon that is edge-on but for rounding is left out.
///
/// If an order is [exact](hither_stage::Ordered::exact), the few pixels that snapping has spoiled are then
/// mended: those in a crack between two outlines, and those that a hidden piece took from beside it.
#[derive(Debug)]
pub struct Paint<K> {
    brush: Brush,
    maps: Maps,
    kind: PhantomData<fn() -> K>,
}

/// The kinds of data that [`Paint`] takes.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be painted",
    note = "`Paint` takes `Ordered` or `Regions`; `Polygons` need a strategy first, such as `DepthSort`"
)]
pub trait Paintable: Kind + Sized + sealed::Items {}

mod sealed {
    use hither_stage::{Data, Kind};

    pub trait Items: Kind + Sized {
        type Item<'f>: super::Item + 'f;

        fn items(data: Data<'_, Self>) -> &[Self::Item<'_>];

        fn is_exact_order(_: &Data<'_, Self>) -> bool {
            false
        }
    }
}

/// One thing to paint. Like `Brush`, it is public only so that the sealed trait may name it.
pub trait Item: Sync {
    fn triangle(&self) -> u32;

    fn as_piece(&self) -> Option<&Piece<'_>> {
        None
    }

    /// A rectangle round its pixels.
    fn bounds(&self) -> Rect;

    /// Visits the column, row and screen depth of each of its pixels in `within`, which is a
    /// part of its bounds.
    fn samples(
        &self,
        brush: Brush,
        within: &Rect,
        visit: impl FnMut(i32, i32, f32),
    ) -> Result<(), OutOfRange>;
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Brush {
    coverage: Coverage,
    depth_from: DepthFrom,
}

impl<K: Paintable> Default for Paint<K> {
    fn default() -> Self {
        Self { brush: Brush::default(), maps: Maps::default(), kind: PhantomData }
    }
}

impl<K: Paintable> Paint<K> {
    /// Finds the covered pixels in this way.
    #[must_use]
    pub fn with_coverage(mut self, coverage: Coverage) -> Self {
        self.brush.coverage = coverage;
        self
    }

    /// Finds their depths in this way.
    #[must_use]
    pub fn with_depth_from(mut self, depth_from: DepthFrom) -> Self {
        self.brush.depth_from = depth_from;
        self
    }
}

impl<K: Paintable> VisibilityStage for Paint<K> {
    type Input = K;
    type Output = kind::Pixels;

    fn name(&self) -> &'static str {
        "paint"
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        input: Data<'f, K>,
    ) -> Result<Pixels<'f>, Error> {
        let (name, brush, projection) = (self.name(), self.brush, *frame.projection());
        let image = self.maps.fit(frame)?;
        let is_exact_order = K::is_exact_order(&input);
        let items = in_bands(K::items(input), &Rect::of_band(&image));
        let counts = threads::try_map(image.split(BAND).zip(items), |(mut band, items)| {
            band.clear();
            let mut written = 0;
            let mut seams = Seams::default();
            for (item, bounds) in &items {
                let within = bounds.intersection(&Rect::of_band(&band));
                if let Some(piece) = item.as_piece().filter(|_| is_exact_order) {
                    seams.note(piece, &within, &band);
                }
                item.samples(brush, &within, |x, y, depth| {
                    band.write(x, y, depth, item.triangle());
                    written += 1;
                })?;
            }
            seams.mend(&mut band, items.iter().filter_map(|(item, _)| item.as_piece()));
            band.finish(&projection);
            Ok::<usize, OutOfRange>(written)
        });
        let written = counts.map(|counts| counts.iter().sum());
        frame.count(
            counter::SAMPLES_WRITTEN,
            written.map_err(|cause| Error::in_stage(name, cause))?,
        );
        self.maps.pixels()
    }
}

/// The items that meet each band, in their order, each with its bounds.
fn in_bands<'i, I: Item>(items: &'i [I], image: &Rect) -> Vec<Vec<(&'i I, Rect)>> {
    let bounds = threads::tabulate(items.len(), 256, |it| items[it].bounds().intersection(image));
    let mut bands = vec![Vec::new(); image.rows().len().div_ceil(BAND)];
    for (item, bounds) in items.iter().zip(bounds).filter(|(_, bounds)| !bounds.is_empty()) {
        for band in &mut bands[bounds.in_squares_of(BAND).1] {
            band.push((item, bounds));
        }
    }
    bands
}
