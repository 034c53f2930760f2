//! Times the line clippers.

use std::hint::black_box;
use std::time::Duration;

use hither::clip::line::{self, Clipped};
use hither::clip::{Error, LineClipper, Window};
use hither::glam::{DVec2, dvec2};
use line_clipping::{LineSegment, Point};

use super::{dice, least_time};

type Segment = [DVec2; 2];

/// How segments lie relative to the window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Traffic {
    /// Long ones all round it, of which most meet it.
    Crossing,
    /// Short ones, most of them in it.
    Inside,
    /// Short ones, most of them far from it.
    Outside,
}

impl Traffic {
    /// Every kind.
    pub(crate) const ALL: [Self; 3] = [Self::Crossing, Self::Inside, Self::Outside];

    /// The name for a table.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Crossing => "long, crossing",
            Self::Inside => "short, mostly inside",
            Self::Outside => "short, mostly outside",
        }
    }

    /// Random segments round the window from −1 to 1.
    pub(crate) fn segments(self, count: usize) -> Vec<[DVec2; 2]> {
        let (spread, reach) = match self {
            Self::Crossing => (1.5, 1.5),
            Self::Inside => (1.05, 0.05),
            Self::Outside => (5.0, 0.2),
        };
        let mut roll = dice(7);
        let mut vector = move || dvec2(roll(), roll()) * 2.0 - 1.0;
        let segment = |_| {
            let (middle, half) = (vector() * spread, vector() * reach);
            [middle - half, middle + half]
        };
        (0..count).map(segment).collect()
    }
}

/// One of Hither's, or the peer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SegmentClipper {
    /// One of Hither's.
    Own(LineClipper),
    /// The `line-clipping` crate's Cohen–Sutherland, which checks no input and gives no parameters.
    LineClipping,
}

impl SegmentClipper {
    /// Every clipper, the peer last.
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        LineClipper::ALL.iter().copied().map(Self::Own).chain([Self::LineClipping])
    }

    /// The name for a table.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Own(clipper) => clipper.name(),
            Self::LineClipping => "line-clipping",
        }
    }

    /// The least time to clip the segments into a list, and how many are left.
    pub(crate) fn measure(self, segments: &[[DVec2; 2]]) -> Result<(Duration, usize), Error> {
        let window = black_box(Window::new(DVec2::NEG_ONE, DVec2::ONE)?);
        let ends = |clipped: Result<Option<Clipped<DVec2>>, Error>| Some(clipped.ok()??.ends());
        // Each gets a loop of its own, as in a program that has chosen one.
        Ok(match self {
            Self::Own(LineClipper::Direct) => run(segments, |it| ends(line::direct(it, &window))),
            Self::Own(LineClipper::CohenSutherland) => {
                run(segments, |it| ends(line::cohen_sutherland(it, &window)))
            }
            Self::Own(LineClipper::Alpha) => run(segments, |it| ends(line::alpha(it, &window))),
            Self::Own(LineClipper::LiangBarsky) => {
                run(segments, |it| ends(line::liang_barsky(it, &window)))
            }
            Self::Own(LineClipper::CyrusBeck) => {
                run(segments, |it| ends(line::cyrus_beck(it, &window)))
            }
            Self::Own(other) => run(segments, |it| ends(other.clip(it, &window))),
            Self::LineClipping => {
                let (min, max) = (window.min(), window.max());
                let window = line_clipping::Window::new(min.x, max.x, min.y, max.y);
                run(segments, |segment| {
                    let [from, to] = segment.map(|it| Point::new(it.x, it.y));
                    let inside = line_clipping::cohen_sutherland::clip_line(
                        LineSegment::new(from, to),
                        window,
                    )?;
                    Some([inside.p1, inside.p2].map(|it| dvec2(it.x, it.y)))
                })
            }
        })
    }
}

fn run(segments: &[Segment], clip: impl Fn(Segment) -> Option<Segment>) -> (Duration, usize) {
    let mut kept = Vec::with_capacity(segments.len());
    let time = least_time(|| {
        kept.clear();
        for &segment in black_box(segments) {
            if let Some(inside) = clip(segment) {
                kept.push(inside);
            }
        }
        black_box(&kept);
    });
    (time, kept.len())
}
