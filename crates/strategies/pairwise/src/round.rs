//! What is left of each polygon after all the others, under one rule.

use hither_clip::Error;
use hither_stage::Polygon;
use hither_stage::geometry::PolygonTree;
use hither_stage::geometry::glam::DVec3;

use crate::budget::{Budget, Work};
use crate::case::{Case, Piece};
use crate::cover::Rule;
use crate::outline::{ON_LINE, Outline};

/// One round of comparisons: its rule, the polygons that have an area, and an index of them.
#[derive(Debug)]
pub(crate) struct Round<'f> {
    rule: Rule,
    pub(crate) polygons: Vec<Polygon<'f>>,
    outlines: Vec<Outline<'f>>,
    index: PolygonTree,
}

impl<'f> Round<'f> {
    pub(crate) fn new(rule: Rule, polygons: &[Polygon<'f>]) -> Self {
        let (polygons, outlines): (Vec<_>, Vec<_>) =
            polygons.iter().filter_map(|it| Some((*it, Outline::new(it.vertices())?))).unzip();
        let index = PolygonTree::new(outlines.iter().map(|it| it.vertices));
        Self { rule, polygons, outlines, index }
    }

    /// The visible parts of a polygon; only some of them if it overdraws the budget.
    pub(crate) fn visible_parts(
        &self,
        subject: &Polygon,
        budget: &Budget,
    ) -> Result<Vec<Vec<DVec3>>, Error> {
        let (mut work, allowance) = (Work::default(), budget.left());
        let (mut pending, mut visible) = (vec![Piece::from_slice(subject.vertices())], Vec::new());
        while let Some(piece) = pending.pop().filter(|_| !work.exceeds(allowance)) {
            let Some(outline) = Outline::new(&piece) else { continue };
            match self.first_encounter(subject, &outline, &mut work.comparisons)? {
                Case::Apart => visible.push(piece.to_vec()),
                Case::Covered => {}
                Case::Contained(parts) | Case::Overlapping(parts) => {
                    work.splits += parts.len();
                    pending.extend(parts);
                }
            }
        }
        budget.spend(work);
        Ok(visible)
    }

    /// Compares a piece of the subject with the polygons that can cover it, until one is not apart.
    ///
    /// Each piece asks the index anew. So a floor under a detailed model soon falls into small
    /// pieces that meet few polygons, and a hidden piece meets none but the first that hides it.
    fn first_encounter(
        &self,
        subject: &Polygon,
        piece: &Outline,
        comparisons: &mut usize,
    ) -> Result<Case, Error> {
        let depths = self.rule.depths(subject, piece);
        // A piece that is barely wider than a line must still find what covers it.
        let mut others = self.index.search(piece.vertices, -ON_LINE / 8.0, depths);
        let encounter = others
            .by_ref()
            .map(|it| (&self.polygons[it], &self.outlines[it]))
            .map(|other| Case::of(self.rule, (subject, piece), other))
            .find(|case| !matches!(case, Ok(Case::Apart)));
        *comparisons += others.steps();
        encounter.unwrap_or(Ok(Case::Apart))
    }
}
