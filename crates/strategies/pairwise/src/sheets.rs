//! Joins polygons into sheets, which hide things as if they were one polygon.
//!
//! A long face behind a fan passes under each of its blades, and n such faces would be whittled away
//! in n² steps. But where two polygons share an edge and lie on opposite sides of it in the image,
//! whatever passes out from under one passes under the other. So a piece that is partly behind a
//! sheet of such polygons is wholly behind it, unless the sheet's *rim* runs across the piece or the
//! sheet passes through it. Appel's hidden-line algorithm rests on the same fact.
//!
//! A larger sheet is not always better, since more of its rim may run across a piece that one of its
//! faces hides anyway. So a smooth patch that is large enough by itself ends at its creases.

use std::sync::OnceLock;

use hither_kit::base::DisjointSets;
use hither_stage::Polygon;

use crate::edges::{Edge, Edges};
use crate::index::{Entry, Index};
use crate::outline::Figure;
use crate::relief::Relief;

/// Fewer polygons are as quick to take one by one.
const FEWEST_IN_SHEET: usize = 16;

/// A sheet with more members than this for each edge of its rim is broad.
const MEMBERS_PER_EDGE_OF_RIM: usize = 4;

/// The cosine of the least bend that is a crease: about 37°.
const CREASE: f64 = 0.8;

#[derive(Debug)]
pub(crate) struct Sheets {
    sheets: Vec<Sheet>,
    /// For each figure, the place of its sheet; beyond the last if it has none.
    sheet_of: Vec<u32>,
}

#[derive(Debug, Default)]
pub(crate) struct Sheet {
    /// The sum of its polygons' areas.
    pub(crate) area: f64,
    /// The highest of their triangles' numbers.
    pub(crate) last_triangle: u32,
    /// The edges that it does not go on beyond.
    pub(crate) rim: Vec<Edge>,
    members: Vec<usize>,
    /// Many sheets hide nothing, and never need these. Each is built on one thread: one that waited
    /// for others could be given a task that needs the same index.
    rim_index: OnceLock<Index>,
    member_index: OnceLock<Index>,
}

impl Sheets {
    /// `sources` has the figures at their true depths.
    pub(crate) fn new(
        figures: &[Figure],
        sources: &[Polygon],
        edges: &Edges,
        relief: Relief,
    ) -> Self {
        let (seams, mut rims) = pair_off(edges, figures);
        // Whoever is hidden by a sheet must know from any one member whether that is a far side.
        let pairs = seams.iter().map(|seam| seam.map(Edge::figure));
        let pairs = pairs.filter(|&[a, b]| figures[a].is_far_side == figures[b].is_far_side);
        let roots = connect(pairs, sources, relief);
        let root_of = |edge: &Edge| roots[edge.figure()];
        rims.extend(seams.iter().filter(|[a, b]| root_of(a) != root_of(b)).flatten());

        let sizes = sizes(&roots);
        let (mut sheets, mut sheet_of) = (Vec::new(), vec![u32::MAX; figures.len()]);
        for (place, figure) in figures.iter().enumerate() {
            // A set's root is its first member, and has the set's size.
            if sizes[place] >= FEWEST_IN_SHEET {
                sheet_of[place] = sheets.len() as u32;
                sheets.push(Sheet::default());
            }
            sheet_of[place] = sheet_of[roots[place] as usize];
            if let Some(sheet) = sheets.get_mut(sheet_of[place] as usize) {
                sheet.members.push(place);
                sheet.area += figure.outline.area.abs();
                sheet.last_triangle = sheet.last_triangle.max(figure.polygon.triangle());
            }
        }
        for edge in rims {
            if let Some(sheet) = sheets.get_mut(sheet_of[edge.figure()] as usize) {
                sheet.rim.push(edge);
            }
        }
        Self { sheets, sheet_of }
    }

    pub(crate) fn of(&self, figure: usize) -> Option<&Sheet> {
        self.sheets.get(self.sheet_of[figure] as usize)
    }
}

impl Sheet {
    /// Whether so little of it is near its rim that most of what it hides, it hides wholly.
    pub(crate) fn is_broad(&self) -> bool {
        self.members.len() > MEMBERS_PER_EDGE_OF_RIM * self.rim.len()
    }

    /// Its labels are places in the rim.
    pub(crate) fn rim_index(&self, figures: &[Figure]) -> &Index {
        let entries = self.rim.iter().enumerate().map(|(label, edge)| {
            let figure = &figures[edge.figure()];
            let vertices = edge.ends(&figure.polygon).into_iter().collect();
            Entry { vertices, ..Entry::of(label, figure) }
        });
        self.rim_index.get_or_init(|| Index::on_one_thread(entries, Relief::FLAT))
    }

    /// Its labels are places among the figures.
    pub(crate) fn member_index(&self, figures: &[Figure], relief: Relief) -> &Index {
        let entries = self.members.iter().map(|&place| Entry::of(place, &figures[place]));
        self.member_index.get_or_init(|| Index::on_one_thread(entries, relief))
    }
}

/// The pairs of edges that have the same ends and their figures on opposite sides, and the other
/// edges. Where there is a choice, as among copies of one mesh, they pair off in their order.
fn pair_off(edges: &Edges, figures: &[Figure]) -> (Vec<[Edge; 2]>, Vec<Edge>) {
    let has_figure_on_left =
        |edge: &Edge| edge.is_forward == (figures[edge.figure()].outline.area > 0.0);
    let (mut seams, mut single) = (Vec::new(), Vec::new());
    for bundle in edges.bundles() {
        let mut left = bundle.iter().copied().filter(has_figure_on_left);
        for right in bundle.iter().copied().filter(|edge| !has_figure_on_left(edge)) {
            match left.next() {
                Some(left) => seams.push([left, right]),
                None => single.push(right),
            }
        }
        single.extend(left);
    }
    (seams, single)
}

/// For each polygon, the first that it is connected to: across smooth seams, and across the creases
/// between patches that are too small to be sheets.
fn connect(
    pairs: impl Iterator<Item = [usize; 2]> + Clone,
    sources: &[Polygon],
    relief: Relief,
) -> Vec<u32> {
    let normals: Vec<_> = sources.iter().map(|polygon| relief.normal(polygon)).collect();
    let mut sets = DisjointSets::new(sources.len());
    for [a, b] in pairs.clone().filter(|&[a, b]| normals[a].dot(normals[b]) > CREASE) {
        sets.join(a, b);
    }
    let patches = sets.clone().into_roots();
    let sizes = sizes(&patches);
    let is_small = |polygon: usize| sizes[patches[polygon] as usize] < FEWEST_IN_SHEET;
    for [a, b] in pairs.filter(|pair| pair.iter().copied().all(is_small)) {
        sets.join(a, b);
    }
    sets.into_roots()
}

/// For each member, how many have it as their root.
fn sizes(roots: &[u32]) -> Vec<usize> {
    let mut sizes = vec![0; roots.len()];
    for &root in roots {
        sizes[root as usize] += 1;
    }
    sizes
}
