//! Times the polygon clippers.

use std::hint::black_box;
use std::time::Duration;

use clipper2_rust::{ClipType, Point64};
use hither::clip::{
    ConvexPolygon, FillRule, Operation, Shape, Vatti, WeilerAtherton, sutherland_hodgman,
};
use hither::geometry::polygon::signed_area;
use hither::glam::{DVec2, dvec2};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::single::SingleFloatOverlay;

use super::cases::Rings;
use super::{Case, least_time};
use crate::memory::PeakWatch;

/// One of Hither's, or a peer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) enum PolygonClipper {
    /// [`Vatti`].
    Vatti,
    /// [`WeilerAtherton`].
    WeilerAtherton,
    /// [`sutherland_hodgman::clip_concave`].
    SutherlandHodgman,
    /// The `i_overlay` crate, with its default of 32-bit integers.
    IOverlay,
    /// The `clipper2-rust` crate, on integers and without sorting holes into shells.
    Clipper2,
}

/// What a clipper took for a case, and what it gave.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct PolygonMeasurement {
    /// The least time, with a new clipper each time.
    pub(crate) time: Duration,
    /// How many bytes the process grew by, if the system says.
    pub(crate) memory: Option<u64>,
    /// The corners of the result.
    pub(crate) corners: usize,
    /// The area of the result.
    pub(crate) area: f64,
}

impl PolygonClipper {
    /// Every clipper, Vatti first.
    pub(crate) const ALL: [Self; 5] = [
        Self::Vatti,
        Self::WeilerAtherton,
        Self::SutherlandHodgman,
        Self::IOverlay,
        Self::Clipper2,
    ];

    /// The name for a table.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Vatti => "vatti",
            Self::WeilerAtherton => "weiler-atherton",
            Self::SutherlandHodgman => "sutherland-hodgman",
            Self::IOverlay => "i_overlay",
            Self::Clipper2 => "clipper2-rust",
        }
    }

    /// `None` if the clipper does not take such input. Converting to and from a peer's types is not
    /// timed.
    pub(crate) fn measure(self, case: &Case) -> Option<PolygonMeasurement> {
        let Case { subject, window, operation, fill } = case;
        let rings_of =
            |shapes: Vec<Shape>| shapes.iter().flat_map(Shape::rings).map(<[_]>::to_vec).collect();
        match self {
            Self::Vatti => {
                measure(|| Vatti::new().clip(*operation, *fill, subject, window).ok(), rings_of)
            }
            Self::WeilerAtherton => measure(
                || Some(WeilerAtherton::new(subject, window).ok()?.pieces(*operation)),
                rings_of,
            ),
            Self::SutherlandHodgman => {
                let ([subject], [window], Operation::Intersection) =
                    (&subject[..], &window[..], operation)
                else {
                    return None;
                };
                let clip = || {
                    sutherland_hodgman::clip_concave(subject, &ConvexPolygon::new(window).ok()?)
                        .ok()
                };
                measure(clip, |parts| parts.iter().map(|part| part.to_vec()).collect())
            }
            Self::IOverlay => i_overlay(case),
            Self::Clipper2 => clipper2(case),
        }
    }
}

fn measure<Output>(
    clip: impl Fn() -> Option<Output>,
    into_rings: impl FnOnce(Output) -> Rings,
) -> Option<PolygonMeasurement> {
    let watch = PeakWatch::start();
    let before = watch.peak();
    let output = clip()?;
    let memory = watch.peak().zip(before).map(|(after, before)| after.saturating_sub(before));
    let rings = into_rings(output);
    Some(PolygonMeasurement {
        time: least_time(|| drop(black_box(clip()))),
        memory,
        corners: rings.iter().map(Vec::len).sum(),
        area: rings.iter().map(|ring| signed_area(ring)).sum(),
    })
}

fn converted<From: Copy, To>(rings: &[Vec<From>], point: impl Fn(From) -> To) -> Vec<Vec<To>> {
    rings.iter().map(|ring| ring.iter().copied().map(&point).collect()).collect()
}

fn i_overlay(case: &Case) -> Option<PolygonMeasurement> {
    use i_overlay::core::fill_rule::FillRule as Fill;
    let [subject, window] = [&case.subject, &case.window].map(|it| converted(it, <[f64; 2]>::from));
    let fill = if case.fill == FillRule::EvenOdd { Fill::EvenOdd } else { Fill::NonZero };
    let rule = match case.operation {
        Operation::Intersection => OverlayRule::Intersect,
        Operation::Union => OverlayRule::Union,
        Operation::Xor => OverlayRule::Xor,
        _ => OverlayRule::Difference,
    };
    measure(
        || Some(subject.overlay(&window, rule, fill)),
        |shapes| converted(&shapes.concat(), DVec2::from),
    )
}

fn clipper2(case: &Case) -> Option<PolygonMeasurement> {
    use clipper2_rust::FillRule as Fill;
    /// Gives the cases about as many bits as `i_overlay` takes.
    const STEPS_PER_UNIT: f64 = 65_536.0;
    let snap = |it: DVec2| (it * STEPS_PER_UNIT).round().as_i64vec2();
    let [subject, window] = [&case.subject, &case.window]
        .map(|it| converted(it, |it| Point64::new(snap(it).x, snap(it).y)));
    let fill = if case.fill == FillRule::EvenOdd { Fill::EvenOdd } else { Fill::NonZero };
    let kind = match case.operation {
        Operation::Intersection => ClipType::Intersection,
        Operation::Union => ClipType::Union,
        Operation::Xor => ClipType::Xor,
        _ => ClipType::Difference,
    };
    measure(
        || Some(clipper2_rust::boolean_op_64(kind, fill, &subject, &window)),
        |paths| converted(&paths, |it| dvec2(it.x as f64, it.y as f64) / STEPS_PER_UNIT),
    )
}
