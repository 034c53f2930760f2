//! Fills faces by scan lines, on a grid of samples that is finer than the pixels.
//!
//! Blending each face by its coverage would let the paper show through where two meet. Here a sample
//! has the colour of the last face that holds it, and only finished samples are averaged.

use std::ops::Range;

use hither_stage::geometry::glam::{DVec2, dvec2};

use super::{PAPER, Preview};
use crate::layout::Fill;

/// Along each side of a pixel.
const SAMPLES: usize = 4;

/// Where a sample lies in its cell. It is a little off centre so that edges between round numbers miss
/// it: on such an edge, rounding could deny it to the faces on both sides.
const SAMPLE_PLACE: DVec2 = dvec2(0.500_317, 0.499_271);

/// In a space that has the samples on whole numbers.
struct Edge {
    fill: usize,
    rows: Range<usize>,
    top: DVec2,
    bottom: DVec2,
}

pub(super) fn paint(preview: &mut Preview, fills: &[Fill], zoom: f64) {
    let mut waiting = edges(fills, zoom).into_iter().peekable();
    let (mut active, mut crossings) = (Vec::new(), Vec::new());
    let mut samples = vec![PAPER; preview.width * SAMPLES];
    let mut sums = vec![[0_u16; 3]; preview.width];
    for (y, pixels) in preview.colours.chunks_mut(preview.width).enumerate() {
        let rows = y * SAMPLES..(y + 1) * SAMPLES;
        active.retain(|edge: &Edge| edge.rows.end > rows.start);
        active.extend(std::iter::from_fn(|| waiting.next_if(|edge| edge.rows.start < rows.end)));
        if active.is_empty() {
            continue;
        }
        sums.fill([0; 3]);
        for row in rows {
            let crossed = active.iter().filter(|edge| edge.rows.contains(&row));
            crossings.clear();
            crossings.extend(crossed.map(|edge| (edge.fill, edge.column(row).min(samples.len()))));
            crossings.sort_unstable();
            samples.fill(PAPER);
            // Rings are closed, so each face has an even number of crossings.
            for &[(fill, left), (_, right)] in crossings.as_chunks().0 {
                samples[left..right].fill(fills[fill].colour);
            }
            add(&mut sums, &samples);
        }
        let count = (SAMPLES * SAMPLES) as u16;
        for (pixel, sum) in pixels.iter_mut().zip(&sums) {
            *pixel = sum.map(|it| ((it + count / 2) / count) as u8);
        }
    }
}

fn add(sums: &mut [[u16; 3]], samples: &[[u8; 3]]) {
    for (sum, samples) in sums.iter_mut().zip(samples.as_chunks::<SAMPLES>().0) {
        for (channel, sum) in sum.iter_mut().enumerate() {
            *sum += samples.iter().map(|it| u16::from(it[channel])).sum::<u16>();
        }
    }
}

/// The edges that cross a row, by their first.
fn edges(fills: &[Fill], zoom: f64) -> Vec<Edge> {
    let mut edges = Vec::new();
    for (fill, Fill { rings, .. }) in fills.iter().enumerate() {
        for ring in rings {
            let points = ring.iter().map(|&it| it * (zoom * SAMPLES as f64) - SAMPLE_PLACE);
            for (a, b) in points.clone().zip(points.cycle().skip(1)) {
                let (top, bottom) = if a.y < b.y { (a, b) } else { (b, a) };
                let rows = top.y.ceil() as usize..bottom.y.ceil() as usize;
                if !rows.is_empty() {
                    edges.push(Edge { fill, rows, top, bottom });
                }
            }
        }
    }
    edges.sort_unstable_by_key(|edge| edge.rows.start);
    edges
}

impl Edge {
    /// The first sample to the right of the edge.
    fn column(&self, row: usize) -> usize {
        let along = self.bottom - self.top;
        (self.top.x + along.x * ((row as f64 - self.top.y) / along.y)).ceil() as usize
    }
}
