//! Paints concave polygons with holes.
//!
//! Regions are not snapped: a vertex of one may lie on an edge of its neighbour, which snapping would
//! pull apart. Their outlines are exact only up to rounding, so two things keep them watertight. The
//! sample is nudged off the pixel's centre, through which edges often run exactly; mostly to the
//! right and a little down, which mimics the top-left rule. And spans are widened by far less than the
//! nudge, so that a sample in a rounding error's crack is painted twice rather than not at all.
//!
//! The nudge decides only whose a pixel is. Its depth is that at the centre, or where the centre is just
//! outside, that of the region's edge beside it.

use std::ops::Range;

use hither_stage::geometry::glam::{DVec2, DVec3};
use hither_stage::{Data, Patch, kind};
use smallvec::SmallVec;

use super::{Brush, DepthFrom, Item, Paintable, sealed};
use crate::span::run_where;
use crate::{Coverage, OutOfRange, Rect};

/// Where a pixel is sampled. No edge between round numbers has this slope.
const SAMPLE: DVec2 = DVec2::new(0.5 + 9.37e-4, 0.5 + 1.13e-5);

/// In pixels across an edge: more than the polygon clippers' rounding on the largest image.
const WIDENING: f64 = 1e-6;

impl Paintable for kind::Regions {}

impl sealed::Items for kind::Regions {
    type Item<'f> = Patch<'f>;

    fn items(regions: Data<'_, Self>) -> &[Self::Item<'_>] {
        regions.as_slice()
    }
}

/// An edge from top to bottom, with screen depths.
#[derive(Clone, Copy)]
struct Edge {
    top: DVec3,
    bottom: DVec3,
}

/// Where an edge meets a row of samples.
#[derive(Clone, Copy)]
struct Crossing {
    edge: Edge,
    x: f64,
    /// The widening, measured along the row.
    margin: f64,
}

impl Item for Patch<'_> {
    fn triangle(&self) -> u32 {
        Patch::triangle(self)
    }

    fn bounds(&self) -> Rect {
        let shell = self.rings().first().copied().unwrap_or_default();
        let (min, max) = shell
            .iter()
            .fold((DVec2::MAX, DVec2::MIN), |(min, max), &it| (min.min(it), max.max(it)));
        Rect::covering(min, max)
    }

    fn samples(
        &self,
        brush: Brush,
        within: &Rect,
        mut visit: impl FnMut(i32, i32, f32),
    ) -> Result<(), OutOfRange> {
        let plane = self.plane();
        let mut waiting = edge_table(self)?;
        let mut active = SmallVec::<[Edge; 8]>::new();
        let mut crossings = SmallVec::<[Crossing; 8]>::new();

        for row in within.rows() {
            let mut depth_y = f64::from(row) + 0.5;
            let y = f64::from(row) + SAMPLE.y;
            while let Some(&edge) = waiting.last().filter(|edge| edge.top.y <= y) {
                // The region may begin between the centres and the samples.
                depth_y = depth_y.max(edge.top.y);
                active.extend(waiting.pop());
            }
            active.retain(|edge| edge.bottom.y > y);
            crossings.clear();
            crossings.extend(active.iter().map(|edge| edge.crossing(y)));
            crossings.sort_unstable_by(|a, b| a.x.total_cmp(&b.x));

            for [left, right] in crossings.as_chunks().0 {
                let columns = columns_between(left, right, y, within.columns(), brush.coverage);
                let (from, to) = (left.edge.at(depth_y), right.edge.at(depth_y));
                let x = f64::from(columns.start) + 0.5;
                let (mut depth, step) = match brush.depth_from {
                    DepthFrom::Edges if to.x > from.x => {
                        let step = (to.z - from.z) / (to.x - from.x);
                        (from.z + step * (x - from.x), step)
                    }
                    _ => (plane.at(DVec2::new(x, depth_y)), plane.slope().x),
                };
                let (nearest, farthest) = (from.z.min(to.z), from.z.max(to.z));
                for column in columns {
                    visit(column, row, depth.max(nearest).min(farthest) as f32);
                    depth += step;
                }
            }
        }
        Ok(())
    }
}

/// Those of some columns whose samples at the height `y` lie between two crossings.
fn columns_between(
    left: &Crossing,
    right: &Crossing,
    y: f64,
    columns: Range<i32>,
    coverage: Coverage,
) -> Range<i32> {
    match coverage {
        Coverage::EdgeWalking => {
            let after = |x: f64| ((x - SAMPLE.x).ceil() as i32).clamp(columns.start, columns.end);
            after(left.x - left.margin)..after(right.x + right.margin)
        }
        Coverage::EdgeFunctions => run_where(columns, |&column| {
            let sample = DVec2::new(f64::from(column) + SAMPLE.x, y);
            left.edge.function(sample) >= -WIDENING && right.edge.function(sample) < WIDENING
        }),
    }
}

/// The edges, with the one that starts highest last.
fn edge_table(patch: &Patch) -> Result<SmallVec<[Edge; 8]>, OutOfRange> {
    let mut edges = SmallVec::<[Edge; 8]>::new();
    for ring in patch.rings() {
        for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            let [from, to] = [from, to].map(|it| it.extend(patch.plane().at(it)));
            if !from.is_finite() {
                return Err(OutOfRange);
            }
            edges.push(if from.y < to.y {
                Edge { top: from, bottom: to }
            } else {
                Edge { top: to, bottom: from }
            });
        }
    }
    edges.sort_unstable_by(|a, b| b.top.y.total_cmp(&a.top.y));
    Ok(edges)
}

impl Edge {
    /// The distance of a point from the edge's line, positive to the right.
    fn function(&self, point: DVec2) -> f64 {
        (point - self.top.truncate()).perp_dot((self.bottom - self.top).truncate().normalize())
    }

    fn at(&self, y: f64) -> DVec3 {
        let along = self.bottom - self.top;
        self.top + along * ((y - self.top.y) / along.y)
    }

    fn crossing(&self, y: f64) -> Crossing {
        let along = self.bottom - self.top;
        let margin = WIDENING + along.x.abs() * (WIDENING / along.y).min(1.0);
        Crossing { edge: *self, x: self.at(y).x, margin }
    }
}
