//! What the hidden-line strategies take.

use hither_kit::simd::Level;
use hither_stage::Line;
use hither_stage::geometry::Projection;
use hither_stage::geometry::glam::{DVec2, DVec3};

use crate::find::{Facing, Viewpoint};
use crate::model::Model;
use crate::tolerance::InImage;
use crate::{Occluders, sample};

/// The kind of data that this crate adds to [those of every stage](hither_stage::kind).
pub mod kind {
    /// The kind of [`Edges`](crate::Edges).
    #[derive(Debug)]
    pub enum Edges {}

    impl hither_stage::Kind for Edges {
        type Data<'f> = crate::Edges<'f>;

        const NAME: &'static str = "edges";
        const MAY_SHOW_HIDDEN: bool = true;
    }
}

/// A probe lies aside from its point by this share of the image's size. That is thousands of times
/// the rounding, so it is clearly on one side of an outline that the point is on. Yet it is too little
/// to get behind a face next to the point, unless that is edge-on. No round numbers have its slope.
const ASIDE: DVec2 = DVec2::new(0.932_7e-12, 0.360_6e-12);

/// A probe is nearer by this share of its screen depth too, for the rounding of that from a far eye.
const DEPTH_ROUNDING: f64 = 16.0 * f64::EPSILON;

/// What an edge knows of the surface that it lies on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Backing {
    pub(crate) tolerance: InImage,
    /// How far a face must be in front of each end to hide it, in pixels.
    pub(crate) leads: [f32; 2],
    /// Whether it is on a face that shows its front.
    pub(crate) is_front: bool,
}

/// The edges worth drawing in one view, and the faces that may hide them.
///
/// A strategy finds the faces over each edge's [probe](Edge::probe) among the [occluders](Self::occluders), and
/// says what they hide as it [divides](Self::divide) the edges.
#[derive(Debug)]
pub struct Edges<'f> {
    pub(crate) model: &'f Model,
    pub(crate) view: Viewpoint,
    pub(crate) facing: Vec<Facing>,
    pub(crate) lines: Vec<Line>,
    pub(crate) backings: Vec<Backing>,
    pub(crate) level: Level,
}

/// One of the [`Edges`].
#[derive(Clone, Copy, Debug)]
pub struct Edge<'e> {
    index: usize,
    line: &'e Line,
    backing: &'e Backing,
    projection: &'e Projection,
}

impl Edges<'_> {
    /// The edges, clipped to the image. Those that meet at a corner have exactly the same end.
    #[inline]
    pub fn as_slice(&self) -> &[Line] {
        &self.lines
    }

    /// The edge with this index in the [slice](Self::as_slice), if there is one.
    #[inline]
    pub fn get(&self, index: usize) -> Option<Edge<'_>> {
        (index < self.lines.len()).then(|| self.edge(index))
    }

    /// The edges, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Edge<'_>> {
        (0..self.lines.len()).map(|index| self.edge(index))
    }

    /// Projects the faces and builds an index of them, in which to find those over a line.
    pub fn occluders(&self) -> Occluders<'_> {
        Occluders::new(self)
    }

    /// Whether a sample of the edges shows that they have, all told, several times more of something than a
    /// limit. It lets a strategy refuse a view before it has spent its budget.
    pub fn far_exceed(&self, limit: usize, mut count: impl FnMut(Edge) -> usize) -> bool {
        sample::far_exceeds(self.lines.len(), limit, |index| count(self.edge(index)))
    }

    #[inline]
    pub(crate) fn edge(&self, index: usize) -> Edge<'_> {
        let projection = &self.view.projection;
        Edge { index, line: &self.lines[index], backing: &self.backings[index], projection }
    }
}

impl<'e> Edge<'e> {
    /// Its place among the edges.
    #[inline]
    pub fn index(&self) -> usize {
        self.index
    }

    /// Its kind, its triangle and its ends.
    #[inline]
    pub fn line(&self) -> &'e Line {
        self.line
    }

    /// Whether it is on a face that shows its front.
    #[inline]
    pub fn is_on_front(&self) -> bool {
        self.backing.is_front
    }

    /// Within how many pixels its image counts as the same as another's.
    #[inline]
    pub fn tolerance(&self) -> f64 {
        self.line.tolerance()
    }

    /// For each end, by how much screen depth a face must be nearer to hide it. That is the tolerance by which the
    /// surface was welded there.
    #[inline]
    pub fn depth_tolerances(&self) -> [f64; 2] {
        let at = |end: usize| {
            let depth = self.line.ends()[end].z;
            let lead = f64::from(self.backing.leads[end]) * self.projection.pixel_size_at(1.0);
            let lead = if self.projection.is_parallel() { lead } else { lead * -depth };
            lead + DEPTH_ROUNDING * depth.abs()
        };
        [at(0), at(1)]
    }

    /// The segment to test in its place: nearer by its [tolerances](Self::depth_tolerances), and a hair aside.
    ///
    /// So a face does not hide what lies on it, and no line runs exactly along a face's outline, however well
    /// the scene is aligned with the view: a strategy needs no tolerance of its own. Edges that meet at a point of
    /// the surface have probes that meet.
    #[inline]
    pub fn probe(&self) -> [DVec3; 2] {
        let (width, height) = self.projection.size();
        let aside = ASIDE * f64::from(width.max(height));
        let [from, to] = self.line.ends();
        let [at_from, at_to] = self.depth_tolerances();
        [from + aside.extend(-at_from), to + aside.extend(-at_to)]
    }
}
