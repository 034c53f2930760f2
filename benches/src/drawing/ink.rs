//! Compares drawings by where they have ink, however they cut it into strokes.

use std::collections::HashSet;

use hither::clip::Window;
use hither::clip::line::liang_barsky;
use hither::glam::{DVec2, IVec2, dvec2, ivec2};

/// In pixels. Ink in the same cell or the next is the same ink.
const CELL: f64 = 0.25;

/// Points along the strokes, each as its cell and the length that it stands for.
pub(super) struct Ink(Vec<(IVec2, f64)>);

impl Ink {
    /// The ink within an image of this size.
    pub(super) fn of(strokes: &[Vec<DVec2>], (width, height): (u32, u32)) -> Self {
        let window = Window::new(DVec2::ZERO, dvec2(width.into(), height.into())).ok();
        let segments = strokes.iter().flat_map(|stroke| stroke.windows(2));
        let inside = segments.filter_map(|it| liang_barsky([it[0], it[1]], &window?).ok()?);
        let points = inside.flat_map(|segment| {
            let [from, to] = segment.ends();
            let count = (2.0 * from.distance(to) / CELL).ceil();
            let point = move |step: u32| from.lerp(to, (f64::from(step) + 0.5) / count);
            (0..count as u32)
                .map(move |step| ((point(step) / CELL).as_ivec2(), from.distance(to) / count))
        });
        Self(points.collect())
    }

    pub(super) fn length(&self) -> f64 {
        self.0.iter().map(|it| it.1).sum()
    }

    pub(super) fn length_away_from(&self, other: &Self) -> f64 {
        let inked: HashSet<_> = other.0.iter().map(|it| it.0).collect();
        let is_near =
            |cell: IVec2| (0..9).any(|it| inked.contains(&(cell + ivec2(it % 3, it / 3) - 1)));
        self.0.iter().filter(|it| !is_near(it.0)).fold(0.0, |length, it| length + it.1)
    }
}
