//! The polygons that are clipped.

use std::f64::consts::TAU;

use hither::clip::{FillRule, Operation};
use hither::geometry::polygon::signed_area;
use hither::glam::{DVec2, DVec3, dvec2};

use super::dice;

pub(super) type Rings = Vec<Vec<DVec2>>;

/// A family of inputs that is hard in its own way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) enum Figure {
    /// Two boards, half a square apart: many small rings that touch at their corners.
    Checkerboard,
    /// A band and its mirror image: a sweep line cuts a fixed share of all the edges.
    Spiral,
    /// Two sets of frames: rings within rings, each a new local minimum.
    NestedSquares,
    /// Two stars with spikes of random length: crossings grow with the square of the edges.
    RandomStars,
    /// The projected triangles of a knotted tube: nearly every edge is there twice.
    MeshUnion,
    /// A star in an octagon: the case that Sutherland–Hodgman takes too.
    ConvexWindow,
}

/// One operation on two sets of rings.
#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub(super) subject: Rings,
    pub(super) window: Rings,
    pub(super) operation: Operation,
    pub(super) fill: FillRule,
}

impl Figure {
    /// Every figure.
    pub(crate) const ALL: [Self; 6] = [
        Self::Checkerboard,
        Self::Spiral,
        Self::NestedSquares,
        Self::RandomStars,
        Self::MeshUnion,
        Self::ConvexWindow,
    ];

    /// The name for a table.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Checkerboard => "checkerboard",
            Self::Spiral => "spiral",
            Self::NestedSquares => "nested squares",
            Self::RandomStars => "random stars",
            Self::MeshUnion => "mesh union",
            Self::ConvexWindow => "convex window",
        }
    }

    /// About how many edges the smaller case has. The larger has ten times as many.
    pub(crate) fn usual_edges(self) -> usize {
        if self == Self::RandomStars { 400 } else { 4000 }
    }

    /// The case with about this many edges.
    pub(crate) fn case(self, edges: usize) -> Case {
        let half = edges / 2;
        let pair = |subject: Rings, place: fn(DVec2) -> DVec2, operation| {
            let window = subject.iter().map(|it| it.iter().copied().map(place).collect()).collect();
            (subject, window, operation)
        };
        let (subject, window, operation) = match self {
            Self::Checkerboard => pair(checkerboard(half), |it| it + 0.5, Operation::Union),
            Self::Spiral => {
                pair(spiral(half), |it| it * dvec2(-1.0, 1.0) + 0.1, Operation::Intersection)
            }
            Self::NestedSquares => pair(nested_squares(half), |it| it + 0.5, Operation::Xor),
            Self::RandomStars => (
                star(half, DVec2::ZERO, 1),
                star(half, dvec2(300.0, 200.0), 2),
                Operation::Intersection,
            ),
            Self::MeshUnion => (knot(edges / 3), Rings::new(), Operation::Union),
            Self::ConvexWindow => {
                let octagon = (0..8).map(|it| direction((f64::from(it) + 0.3) / 8.0) * 700.0);
                (star(edges, DVec2::ZERO, 3), vec![octagon.collect()], Operation::Intersection)
            }
        };
        let fill = if self == Self::MeshUnion { FillRule::NonZero } else { FillRule::EvenOdd };
        Case { subject, window, operation, fill }
    }
}

impl Case {
    /// How many edges both polygons have.
    pub(crate) fn edge_count(&self) -> usize {
        self.subject.iter().chain(&self.window).map(Vec::len).sum()
    }
}

fn direction(turns: f64) -> DVec2 {
    let (sin, cos) = libm::sincos(turns * TAU);
    dvec2(cos, sin)
}

fn square(min: DVec2, max: DVec2) -> Vec<DVec2> {
    vec![min, min.with_x(max.x), max, min.with_y(max.y)]
}

fn checkerboard(edges: usize) -> Rings {
    let side = (edges / 2).isqrt();
    let black = (0..side * side).map(|it| (it % side, it / side)).filter(|(x, y)| (x + y) % 2 == 0);
    black
        .map(|(x, y)| dvec2(x as f64, y as f64))
        .map(|corner| square(corner, corner + 1.0))
        .collect()
}

fn spiral(edges: usize) -> Rings {
    const STEPS_PER_TURN: f64 = 50.0;
    let side = |from_axis: f64| {
        let turns = (0..edges / 2).map(|step| step as f64 / STEPS_PER_TURN);
        turns.map(move |turns| direction(turns) * (from_axis + 2.0 * turns))
    };
    vec![side(2.0).chain(side(1.0).rev()).collect()]
}

fn nested_squares(edges: usize) -> Rings {
    (1..=edges / 4).map(|half| DVec2::splat(half as f64)).map(|max| square(-max, max)).collect()
}

fn star(edges: usize, centre: DVec2, seed: u64) -> Rings {
    let mut roll = dice(seed);
    let corner =
        |it: usize| centre + direction(it as f64 / edges as f64) * (100.0 + 900.0 * roll());
    vec![(0..edges).map(corner).collect()]
}

/// All turned anticlockwise, so that the non-zero rule gives their union.
fn knot(triangles: usize) -> Rings {
    let round = (triangles / 16).isqrt();
    let along = triangles / 2 / round.max(1);
    let centre = |step: usize| {
        let turns = (step % along) as f64 / along as f64;
        (direction(2.0 * turns) * (2.0 + direction(3.0 * turns).x)).extend(direction(3.0 * turns).y)
    };
    let vertex = |(step, place): (usize, usize)| {
        let forward = (centre(step + 1) - centre(step)).normalize();
        let sideways = forward.cross(DVec3::Z).normalize();
        let spoke = direction((place % round) as f64 / round as f64) * 0.45;
        let point = (centre(step) + sideways * spoke.x + forward.cross(sideways) * spoke.y) * 100.0;
        dvec2(point.x, 0.8 * point.y + 0.6 * point.z)
    };
    let quads = (0..along).flat_map(|step| (0..round).map(move |place| (step, place)));
    let halves = quads.flat_map(|(s, p)| {
        [[(s, p), (s + 1, p), (s + 1, p + 1)], [(s, p), (s + 1, p + 1), (s, p + 1)]]
    });
    let anticlockwise = |[a, b, c]: [DVec2; 3]| {
        if signed_area(&[a, b, c]) < 0.0 { vec![a, c, b] } else { vec![a, b, c] }
    };
    halves.map(|corners| anticlockwise(corners.map(vertex))).collect()
}
