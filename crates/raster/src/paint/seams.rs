//! Mends the pixels that snapping spoils in an exact order.
//!
//! The order holds for the pieces as they are, but they are painted snapped. Where two outlines coincide in
//! the image without sharing their ends, snapping moves them apart or over each other. A sample between them
//! then shows what is behind both; one under both shows the later, which need not be the nearer.
//!
//! So each sample that an outline passes close to is noted, with that piece and with what it is about to
//! cover. In the end a few points round the sample are tried against those polygons, unsnapped. If something
//! is before the pixel's depth at every one, no rounding can excuse the pixel, and it goes to the nearest.
//! All other pixels stay as the fill rule has them.

use std::cell::LazyCell;
use std::ops::Range;

use hither_kit::Band;
use hither_stage::geometry::glam::{DVec2, DVec3, dvec2};
use hither_stage::{Piece, Pixels, Polygon, Ties};

use super::outline::Outline;
use crate::Rect;

/// A sample is noted if an outline passes within so many pixels of it along both axes. That is twice as
/// far as snapping moves a vertex.
const REACH: f64 = 1.0 / 256.0;

/// The points round a sample, in multiples of the reach. They surround all that snapping can bring to it,
/// and are off the lines that edges between round numbers follow.
const PROBES: [DVec2; 8] = [
    dvec2(0.97, 0.03),
    dvec2(0.89, 0.97),
    dvec2(-0.03, 0.97),
    dvec2(-0.97, 0.89),
    dvec2(-0.97, -0.03),
    dvec2(-0.89, -0.97),
    dvec2(0.03, -0.97),
    dvec2(0.97, -0.89),
];

/// A face that is nearer by less than this share may have lost a tie. It is more than `f32` rounds by.
const ROUNDING: f64 = Ties::REACH;

/// The notes on one band.
#[derive(Default)]
pub(super) struct Seams<'p> {
    notes: Vec<Note<'p>>,
}

struct Note<'p> {
    pixel: (i32, i32),
    polygon: &'p Polygon<'p>,
    /// The screen depth and the triangle that the pixel had before.
    covered: (f32, u32),
}

impl<'p> Seams<'p> {
    /// Notes the samples along the outline of a piece that is about to be painted.
    pub(super) fn note(&mut self, piece: &'p Piece<'p>, within: &Rect, band: &Band) {
        let Some(&(mut from)) = piece.outline().last() else { return };
        for &to in piece.outline() {
            for_each_sample_near(from.truncate(), to.truncate(), within, |x, y| {
                self.notes.push(Note {
                    pixel: (x, y),
                    polygon: piece.source(),
                    covered: band.at(x, y),
                });
            });
            from = to;
        }
    }

    /// Mends the band, once these pieces have been painted on it.
    pub(super) fn mend(mut self, band: &mut Band, pieces: impl Iterator<Item = &'p Piece<'p>>) {
        let by_number = LazyCell::new(|| {
            let mut polygons: Vec<_> = pieces.map(Piece::source).collect();
            polygons.sort_by_key(|it| it.triangle());
            polygons
        });
        let polygon_of = |triangle: u32| {
            let place = by_number.partition_point(|it| it.triangle() < triangle);
            by_number.get(place).copied()
        };
        self.notes.sort_by_key(|note| note.pixel);
        let mut rivals = Vec::new();
        for notes in self.notes.chunk_by(|a, b| a.pixel == b.pixel) {
            let (x, y) = notes[0].pixel;
            let (depth, holder) = band.at(x, y);
            let limit = if holder == Pixels::NOTHING {
                f64::INFINITY
            } else {
                f64::from(depth) - ROUNDING * f64::from(depth.abs())
            };
            let buried = notes.iter().map(|note| note.covered).filter(|it| f64::from(it.0) < limit);
            rivals.clear();
            rivals.extend(notes.iter().map(|note| note.polygon));
            rivals.extend(buried.filter_map(|(_, triangle)| polygon_of(triangle)));
            let centre = DVec2::new(x.into(), y.into()) + 0.5;
            if let Some(nearest) = nearest_if_surrounded(centre, limit, &rivals) {
                band.write(x, y, depth_beside(nearest, centre) as f32, nearest.triangle());
            }
        }
    }
}

/// The nearest of the polygons round a sample, if on every side one is before the screen depth `limit`.
fn nearest_if_surrounded<'p>(
    centre: DVec2,
    limit: f64,
    polygons: &[&'p Polygon<'p>],
) -> Option<&'p Polygon<'p>> {
    let order = |a: &(f64, &Polygon), b: &(f64, &Polygon)| {
        a.0.total_cmp(&b.0).then(a.1.triangle().cmp(&b.1.triangle()))
    };
    let nearest_at = |probe: DVec2| {
        let depths = polygons.iter().map(|&it| (it.plane().at(probe), it));
        let before = depths.filter(|&(depth, _)| depth < limit);
        before.filter(|(_, it)| Outline::new(it.vertices()).contains(probe)).min_by(order)
    };
    let all_round: Option<Vec<_>> =
        PROBES.iter().map(|&it| nearest_at(centre + it * REACH)).collect();
    all_round?.into_iter().min_by(order).map(|(_, polygon)| polygon)
}

/// The screen depth of the polygon's closest point to a position.
fn depth_beside(polygon: &Polygon, position: DVec2) -> f64 {
    let closest = Outline::new(polygon.vertices()).closest_from_outside(position);
    closest.map_or_else(|| polygon.plane().at(position), |DVec3 { z, .. }| z)
}

/// Visits the column and row of each sample in `within` that an edge passes within the [`REACH`] of.
#[inline]
fn for_each_sample_near(from: DVec2, to: DVec2, within: &Rect, mut visit: impl FnMut(i32, i32)) {
    let (low, high) = (from.min(to) - REACH, from.max(to) + REACH);
    let rows = samples_between(low.y, high.y, within.rows());
    if rows.is_empty() {
        return;
    }
    let is_level = (to.y - from.y).abs() < REACH;
    let run = if is_level { 0.0 } else { (to.x - from.x) / (to.y - from.y) };
    let spread = if is_level { f64::INFINITY } else { REACH * (1.0 + run.abs()) };
    for y in rows {
        let crossing = from.x + run * (f64::from(y) + 0.5 - from.y);
        let (left, right) = (low.x.max(crossing - spread), high.x.min(crossing + spread));
        samples_between(left, right, within.columns()).for_each(|x| visit(x, y));
    }
}

/// Those of some rows or columns, none of them negative, whose centres lie between two coordinates.
#[inline]
fn samples_between(low: f64, high: f64, within: Range<i32>) -> Range<i32> {
    ((low + 0.5) as i32).max(within.start)..((high + 0.5) as i32).min(within.end)
}
