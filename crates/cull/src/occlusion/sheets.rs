//! Joins polygons that lie side by side in the image.
//!
//! No triangle covers a cell on the edge between two of them, but together they do. Run round every
//! polygon the same way: an edge that two of them run along in opposite directions has one on each side,
//! and is no border. That needs no adjacency and no consistent winding, and finds silhouettes by itself.

use hither_base::DisjointSets;
use hither_clip::ScreenPolygon;
use hither_stage::geometry::glam::DVec3;
use hither_stage::geometry::{Aabb, Sides};

/// Polygons that are joined by their edges. They cover all of any cell that they touch and their borders do
/// not.
pub(super) struct Sheet<'p> {
    /// The least and the greatest y.
    pub(super) heights: (f64, f64),
    pub(super) polygons: Vec<&'p ScreenPolygon>,
    pub(super) borders: Vec<[DVec3; 2]>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    /// The bits of both ends, the lesser first.
    ends: [[u64; 3]; 2],
    runs_forwards: bool,
    polygon: usize,
}

pub(super) fn of(polygons: &[ScreenPolygon]) -> Vec<Sheet<'_>> {
    let mut edges: Vec<Edge> = polygons.iter().enumerate().flat_map(edges_of).collect();
    edges.sort_unstable();

    let (mut sets, mut borders) = (DisjointSets::new(polygons.len()), Vec::new());
    for alike in edges.chunk_by(|a, b| a.ends == b.ends) {
        let (backwards, forwards) = alike.split_at(alike.partition_point(|it| !it.runs_forwards));
        for (a, b) in backwards.iter().zip(forwards) {
            sets.join(a.polygon, b.polygon);
        }
        let paired = backwards.len().min(forwards.len());
        borders.extend(backwards[paired..].iter().chain(&forwards[paired..]));
    }

    let mut members: Vec<_> = (0..polygons.len()).map(|index| (sets.root(index), index)).collect();
    members.sort_unstable();
    let mut borders: Vec<(usize, &Edge)> =
        borders.into_iter().map(|edge: &Edge| (sets.root(edge.polygon), edge)).collect();
    borders.sort_unstable_by_key(|&(root, _)| root);

    let mut borders = borders.into_iter().peekable();
    let sheet = |members: &[(usize, usize)]| {
        let polygons: Vec<_> = members.iter().map(|&(_, index)| &polygons[index]).collect();
        let bounds = Aabb::from_points(polygons.iter().flat_map(|it| it.vertices()).copied());
        let own = std::iter::from_fn(|| borders.next_if(|&(root, _)| root == members[0].0));
        let borders =
            own.map(|(_, edge)| edge.ends.map(|end| DVec3::from_array(end.map(f64::from_bits))));
        Sheet { heights: (bounds.min().y, bounds.max().y), polygons, borders: borders.collect() }
    };
    members.chunk_by(|a, b| a.0 == b.0).map(sheet).collect()
}

fn edges_of((index, polygon): (usize, &ScreenPolygon)) -> impl Iterator<Item = Edge> {
    let ends = polygon.vertices().iter().map(|vertex| (*vertex + 0.0).to_array().map(f64::to_bits));
    let is_anticlockwise = polygon.shows(Sides::Front);
    ends.clone().zip(ends.cycle().skip(1)).map(move |(from, to)| Edge {
        ends: [from.min(to), from.max(to)],
        runs_forwards: (from < to) == is_anticlockwise,
        polygon: index,
    })
}
