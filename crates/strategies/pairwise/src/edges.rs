//! Finds the edges that polygons share. They must have the same ends to the last bit, as those of a
//! mesh do whether or not its file numbers them alike.

use hither_kit::threads;
use hither_stage::Polygon;
use hither_stage::geometry::glam::DVec3;

/// An edge of a figure, from one of its corners to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edge {
    hash: u64,
    figure: u32,
    corner: u32,
    /// Whether it runs from its lesser end to its greater.
    pub(crate) is_forward: bool,
}

/// All the edges of some polygons.
#[derive(Debug)]
pub(crate) struct Edges<'p> {
    polygons: &'p [Polygon<'p>],
    sorted: Vec<Edge>,
}

impl<'p> Edges<'p> {
    pub(crate) fn new(polygons: &'p [Polygon<'p>]) -> Self {
        let mut sorted = Vec::with_capacity(3 * polygons.len());
        for (polygon, figure) in polygons.iter().zip(0..) {
            for corner in 0..polygon.vertices().len() as u32 {
                let edge = Edge { hash: 0, figure, corner, is_forward: true };
                let [from, to] = edge.ends(polygon);
                let edge = Edge { is_forward: (from.x, from.y) < (to.x, to.y), ..edge };
                sorted.push(Edge { hash: hash(edge.ends(polygon)), ..edge });
            }
        }
        threads::sort_by(&mut sorted, Edge::cmp);
        Self { polygons, sorted }
    }

    /// Each edge is in one bundle, with others that have the same ends, in the order of their figures.
    pub(crate) fn bundles(&self) -> impl Iterator<Item = &[Edge]> {
        let ends = |edge: &Edge| edge.ends(&self.polygons[edge.figure()]);
        self.sorted.chunk_by(move |a, b| a.hash == b.hash && ends(a) == ends(b))
    }
}

impl Edge {
    pub(crate) fn figure(self) -> usize {
        self.figure as usize
    }

    /// On its figure's polygon; the lesser first.
    pub(crate) fn ends(self, polygon: &Polygon) -> [DVec3; 2] {
        let (vertices, corner) = (polygon.vertices(), self.corner as usize);
        let (from, to) = (vertices[corner], *vertices.get(corner + 1).unwrap_or(&vertices[0]));
        if self.is_forward { [from, to] } else { [to, from] }
    }
}

pub(crate) fn hash<const N: usize>(ends: [DVec3; N]) -> u64 {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    let mix = |hash: u64, word: u64| (hash ^ word ^ (word >> 32)).wrapping_mul(GOLDEN_RATIO);
    // Adding zero turns −0 into 0.
    let words = ends.into_iter().flat_map(|end| (end + 0.0).to_array()).map(f64::to_bits);
    words.fold(0, |hash, word| mix(hash.rotate_left(29), word))
}
