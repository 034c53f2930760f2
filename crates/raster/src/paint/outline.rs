//! A convex polygon as it is before snapping.

use hither_stage::geometry::glam::{DVec2, DVec3};

/// In pixels: more than the rounding of a position in the largest image.
const LEAST_WIDTH: f64 = 1e-9;

#[derive(Clone, Copy)]
pub(super) struct Outline<'v> {
    /// Image x, image y and screen depth.
    vertices: &'v [DVec3],
    /// Negative if they run anticlockwise.
    twice_area: f64,
}

impl<'v> Outline<'v> {
    pub(super) fn new(vertices: &'v [DVec3]) -> Self {
        let spoke = |vertex: DVec3| (vertex - vertices[0]).truncate();
        let twice_area = vertices.windows(2).map(|it| spoke(it[0]).perp_dot(spoke(it[1]))).sum();
        Self { vertices, twice_area }
    }

    /// Whether it has a width only by rounding.
    pub(super) fn is_edge_on(self) -> bool {
        let spans = self.edges().map(|(from, to)| (to - from).truncate().abs().max_element());
        self.twice_area.abs() < LEAST_WIDTH * spans.sum::<f64>()
    }

    /// Whether a point is inside or on an edge. Along a row, those that are form one run, whatever
    /// the rounding.
    pub(super) fn contains(self, point: DVec2) -> bool {
        let turn = self.twice_area.signum();
        self.edges().all(|(from, to)| {
            let along = (to - from).truncate();
            // Clipping at a corner of the view can leave an edge that has no direction to speak of.
            along.perp_dot(point - from.truncate()) * turn >= 0.0
                || along.abs().max_element() < LEAST_WIDTH
        })
    }

    /// The closest point of the outline, with its screen depth, to a point that is outside.
    pub(super) fn closest_from_outside(self, point: DVec2) -> Option<DVec3> {
        if self.contains(point) {
            return None;
        }
        let on_edges = self.edges().map(|(from, to)| {
            let along = (to - from).truncate();
            let share = along.dot(point - from.truncate()) / along.length_squared();
            if share > 0.0 { from.lerp(to, share.min(1.0)) } else { from }
        });
        let distance = |it: &DVec3| it.truncate().distance_squared(point);
        on_edges.min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    fn edges(self) -> impl Iterator<Item = (DVec3, DVec3)> {
        let ends = self.vertices.iter().skip(1).chain(self.vertices.first());
        self.vertices.iter().copied().zip(ends.copied())
    }
}
