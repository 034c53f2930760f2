//! Finds the polygons that need no comparisons of their own, unless they turn out to hide something.
//!
//! On a closed surface each edge is run as often one way as the other. So at any point of the image,
//! as many of its polygons show their fronts as their backs. Call the kind that is deeper on the whole
//! its *far side*. Wherever a polygon of the far side is visible, it hides one of the near side, or
//! wins a tie with it. If none is found to do that, all of them are hidden.
//!
//! That holds however the surface passes through itself or is turned inside out, and wherever the eye
//! is. A surface is closed enough if its openings are slits in the image, such as an edge-on face
//! leaves.

use hither_kit::base::DisjointSets;
use hither_stage::geometry::glam::{DVec2, DVec3};

use crate::edges::{Edge, Edges, hash};
use crate::outline::{Figure, ON_LINE};

/// An opening that is this many pixels wide is a slit. No polygon that is dropped is wider.
const SLIT: f64 = 8.0 * ON_LINE;

/// If a surface's fronts and backs differ in area by a larger share, it is plainly open.
const MOST_IMBALANCE: f64 = 1e-6;

/// Sums over the polygons of a connected surface.
#[derive(Clone, Copy, Default)]
struct Surface {
    area: f64,
    signed_area: f64,
    /// Roughly. It is positive if the anticlockwise polygons are the deeper ones.
    volume: f64,
    is_open: bool,
}

/// Marks the figures that are on the far side of a closed surface.
pub(crate) fn mark(figures: &mut [Figure], edges: &Edges) {
    let (mut connected, mut loose) = (DisjointSets::new(figures.len()), Vec::new());
    for bundle in edges.bundles() {
        for edge in &bundle[1..] {
            connected.join(bundle[0].figure(), edge.figure());
        }
        if 2 * bundle.iter().filter(|edge| edge.is_forward).count() != bundle.len() {
            loose.push(bundle[0]);
        }
    }
    let roots = connected.into_roots();
    let surface_of = |figure: usize| roots[figure] as usize;

    let mut surfaces = vec![Surface::default(); figures.len()];
    for (place, figure) in figures.iter().enumerate() {
        surfaces[surface_of(place)].add(figure);
    }
    loose.retain(|edge| surfaces[surface_of(edge.figure())].may_be_closed());
    for opening in openings(&loose, figures, &roots).chunk_by(|a, b| a.0 == b.0) {
        let corners =
            opening.iter().flat_map(|(_, edge)| edge.ends(&figures[edge.figure()].polygon));
        surfaces[surface_of(opening[0].1.figure())].is_open |=
            !is_slit(corners.map(DVec3::truncate));
    }

    for (place, figure) in figures.iter_mut().enumerate() {
        let surface = &surfaces[surface_of(place)];
        figure.is_far_side = surface.may_be_closed() && figure.outline.area * surface.volume > 0.0;
    }
}

impl Surface {
    fn add(&mut self, Figure { polygon, outline, .. }: &Figure) {
        let depths = polygon.vertices().iter().map(|vertex| vertex.z);
        self.area += outline.area.abs();
        self.signed_area += outline.area;
        self.volume += outline.area * depths.sum::<f64>() / polygon.vertices().len() as f64;
    }

    fn may_be_closed(&self) -> bool {
        !self.is_open && self.signed_area.abs() < MOST_IMBALANCE * self.area
    }
}

/// The edges, each after a number that it shares with those of its surface that it is connected to,
/// in the order of those numbers.
fn openings(edges: &[Edge], figures: &[Figure], surfaces: &[u32]) -> Vec<(u32, Edge)> {
    let mut ends = Vec::with_capacity(2 * edges.len());
    for (place, edge) in edges.iter().enumerate() {
        let key = |end| (surfaces[edge.figure()], hash([end]));
        ends.extend(edge.ends(&figures[edge.figure()].polygon).map(|end| (key(end), place)));
    }
    ends.sort_unstable();
    let mut connected = DisjointSets::new(edges.len());
    for pair in ends.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
        connected.join(pair[0].1, pair[1].1);
    }
    let mut numbered: Vec<_> =
        connected.into_roots().into_iter().zip(edges.iter().copied()).collect();
    numbered.sort_unstable();
    numbered
}

fn is_slit(mut corners: impl Iterator<Item = DVec2> + Clone) -> bool {
    let Some(first) = corners.next() else { return true };
    let mut spokes = corners.map(|corner| corner - first);
    let longest = spokes.clone().max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
    let along = longest.unwrap_or_default().normalize_or_zero();
    spokes.all(|spoke| along.perp_dot(spoke).abs() <= SLIT)
}
