//! Draws black lines with round caps and joins.
//!
//! A segment covers a pixel according to its distance from the centre. The pixel keeps the greatest
//! coverage rather than the sum, so that a curve of many short segments is no darker than a straight
//! line.

use std::ops::Range;

use hither_stage::geometry::glam::{DVec2, dvec2};

use super::Preview;
use crate::layout::Layer;

pub(super) fn paint(preview: &mut Preview, layers: &[Layer<'_>], zoom: f64) {
    let (width, height) = (preview.width, preview.height);
    let mut ink = Ink { width, height, coverage: vec![0; width * height] };
    for layer in layers {
        let line_width = layer.pen.width() * preview.pixels_per_millimetre;
        for path in layer.paths() {
            let points = path.points.iter().map(|&it| it * zoom);
            let segments = points.clone().zip(points.cycle().skip(1));
            for (start, end) in segments.take(path.points.len() - usize::from(!path.is_closed)) {
                ink.add_segment(start, end, line_width);
            }
        }
    }
    for (colour, &coverage) in preview.colours.iter_mut().zip(&ink.coverage) {
        *colour = colour.map(|it| ((u16::from(it) * u16::from(255 - coverage) + 127) / 255) as u8);
    }
}

struct Ink {
    width: usize,
    height: usize,
    coverage: Vec<u8>,
}

impl Ink {
    fn add_segment(&mut self, start: DVec2, end: DVec2, line_width: f64) {
        let (along, reach) = (end - start, line_width / 2.0 + 0.5);
        let per_length_squared = 1.0 / along.length_squared().max(f64::MIN_POSITIVE);
        let fullest = line_width.min(1.0);
        for row in centres_near([start.y, end.y], reach, self.height) {
            let y = row as f64 + 0.5;
            // Only the part of the segment within reach of the row matters.
            let part = if along.y == 0.0 {
                [start.x, end.x]
            } else {
                [y - reach, y + reach]
                    .map(|it| start.x + along.x * ((it - start.y) / along.y).clamp(0.0, 1.0))
            };
            for column in centres_near(part, reach, self.width) {
                let offset = dvec2(column as f64 + 0.5, y) - start;
                let nearest = along * (offset.dot(along) * per_length_squared).clamp(0.0, 1.0);
                let covered = (reach - offset.distance(nearest)).min(fullest);
                let pixel = &mut self.coverage[row * self.width + column];
                *pixel = (*pixel).max((covered * 255.0 + 0.5) as u8);
            }
        }
    }
}

/// Those of `count` pixels whose centres are within `reach` of the interval between `a` and `b`.
fn centres_near([a, b]: [f64; 2], reach: f64, count: usize) -> Range<usize> {
    (a.min(b) - reach + 0.5) as usize..count.min((a.max(b) + reach + 0.5) as usize)
}
