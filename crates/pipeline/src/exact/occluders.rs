//! The search for the facets that lie over a point.

use hither_geometry::Projection;
use hither_geometry::glam::DVec3;
use hither_kit::PolygonTree;
use hither_stage::{Frame, Ties};

use super::facet::{Body, Facet};

/// An index of the facets that can hide something.
pub(super) struct Occluders<'o> {
    pub(super) projection: Projection,
    pub(super) ties: Ties<'o>,
    facets: Vec<&'o Facet<'o>>,
    index: PolygonTree,
    /// No facet's errors are greater. They bound a search, and decide nothing.
    pub(super) most_error: f64,
    pub(super) most_computed_error: f64,
}

impl<'o> Occluders<'o> {
    pub(super) fn new(frame: &Frame<'o>, facets: &'o [Facet<'o>]) -> Self {
        let facets: Vec<_> = facets.iter().filter(|it| it.body != Body::Translucent).collect();
        let most = |error: fn(&Facet) -> f64| facets.iter().map(|it| error(it)).fold(0.0, f64::max);
        Self {
            projection: *frame.projection(),
            ties: Ties::new(frame.scene(), frame.projection()),
            index: PolygonTree::new(facets.iter().map(|it| it.polygon.vertices())),
            most_error: most(|it| it.error_aside),
            most_computed_error: most(|it| it.computed_error),
            facets,
        }
    }

    /// Offers `is_enough` the facets that may come within `margin` pixels of a point and reach nearer than
    /// its screen depth plus `slack`, roughly the nearest first. Returns the comparisons that it made.
    pub(super) fn search(
        &self,
        point: DVec3,
        margin: f64,
        slack: f64,
        mut is_enough: impl FnMut(&'o Facet<'o>) -> bool,
    ) -> usize {
        let outline = [point];
        let mut search = self.index.search(&outline, margin, f64::NEG_INFINITY..=point.z + slack);
        search.any(|place| is_enough(self.facets[place]));
        search.steps()
    }
}
