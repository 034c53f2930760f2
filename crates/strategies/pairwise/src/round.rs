//! What is left of each polygon after all the others, under one rule.

use hither_clip::Error;
use hither_stage::bumpalo::Bump;
use hither_stage::geometry::glam::DVec3;
use hither_stage::{Polygon, Ties};

use crate::budget::Work;
use crate::case::{Case, ConvexPart};
use crate::cover::Rule;
use crate::edges::Edges;
use crate::far_sides;
use crate::index::{Buffers, Entry, Index};
use crate::outline::{Figure, Outline};
use crate::relief::Relief;
use crate::sheets::Sheets;
use crate::trial::{Rivals, Trial};

/// A piece with more corners is halved. What shows through a round hole would gain one with each cut,
/// and each comparison would take longer than the last.
const MOST_CORNERS: usize = 16;

/// One round of comparisons: its rule, the polygons that have an area, and ways to find them.
#[derive(Debug)]
pub(crate) struct Round<'f> {
    pub(crate) rule: Rule,
    pub(crate) relief: Relief,
    /// Only where the depths are the true ones.
    pub(crate) ties: Option<Ties<'f>>,
    /// The polygons as they came.
    pub(crate) sources: Vec<Polygon<'f>>,
    /// The same at the depths that the rule gives them.
    pub(crate) figures: Vec<Figure<'f>>,
    pub(crate) sheets: Sheets,
    pub(crate) index: Index,
}

/// What became of one polygon.
#[derive(Debug, Default)]
pub(crate) struct Outcome {
    pub(crate) subject: usize,
    pub(crate) remnants: Vec<Remnant>,
    pub(crate) work: Work,
    /// Whether a polygon on a far side hides some of it, or may win a tie with it.
    pub(crate) has_met_far_side: bool,
}

/// A part of a polygon that nothing hides under a round's rule.
#[derive(Debug)]
pub(crate) struct Remnant {
    pub(crate) vertices: Vec<DVec3>,
    /// Whether another polygon may lie over it at the same depth.
    pub(crate) may_tie: bool,
}

impl<'f> Round<'f> {
    pub(crate) fn new(
        rule: Rule,
        polygons: &[Polygon<'f>],
        relief: Relief,
        ties: Ties<'f>,
        arena: &'f Bump,
    ) -> Self {
        let with_figure = |it: &Polygon<'f>| Some((*it, Figure::new(rule.ranked(it, arena))?));
        let (sources, mut figures): (Vec<_>, Vec<_>) =
            polygons.iter().filter_map(with_figure).unzip();
        let edges = Edges::new(&sources);
        if rule == Rule::Nearer {
            far_sides::mark(&mut figures, &edges);
        }
        let sheets = Sheets::new(&figures, &sources, &edges, relief);
        drop(edges);

        let entries = figures.iter().enumerate().map(|(place, figure)| {
            let entry = Entry::of(place, figure);
            let weight = sheets.of(place).map_or(entry.weight, |sheet| sheet.area);
            Entry { weight, ..entry }
        });
        let relief = if rule == Rule::Nearer { relief } else { Relief::FLAT };
        let index = Index::new(entries, relief);
        Self {
            rule,
            relief,
            ties: (rule == Rule::Nearer).then_some(ties),
            sources,
            figures,
            sheets,
            index,
        }
    }

    /// Finds the visible parts of a polygon; only some of them if that exceeds the allowance.
    pub(crate) fn outcome(&self, subject: usize, allowance: Work) -> Result<Outcome, Error> {
        let whole = ConvexPart::from_slice(self.figures[subject].polygon.vertices());
        let mut pending = vec![(whole, Rivals::all(self, subject))];
        let mut outcome = Outcome { subject, ..Outcome::default() };
        let mut buffers = Buffers::default();
        while let Some((piece, mut rivals)) = pending.pop() {
            if outcome.work.exceeds(allowance) {
                break;
            }
            if piece.len() > MOST_CORNERS {
                pending.extend(halves(&piece).map(|half| (half, rivals.clone())));
                continue;
            }
            let Some(outline) = Outline::new(&piece) else { continue };
            let mut trial = Trial::new(self, subject, &outline, &mut rivals, &mut buffers);
            let case = trial.first_encounter()?;
            outcome.work.comparisons += trial.comparisons;
            outcome.has_met_far_side |= trial.has_met_far_side;
            match case {
                Case::Apart => {
                    let may_tie = rivals.may_tie;
                    outcome.remnants.push(Remnant { vertices: piece.to_vec(), may_tie });
                }
                Case::Covered => {}
                Case::Contained(parts) | Case::Overlapping(parts) => {
                    outcome.work.splits += parts.len();
                    pending.extend(parts.into_iter().map(|part| (part, rivals.clone())));
                }
            }
        }
        Ok(outcome)
    }
}

fn halves(piece: &ConvexPart) -> [ConvexPart; 2] {
    let middle = piece.len() / 2;
    let second = piece[middle..].iter().chain(&piece[..1]);
    [ConvexPart::from_slice(&piece[..=middle]), second.copied().collect()]
}
