//! The algorithm itself: look at an area, and either draw it or divide it.
//!
//! Every list of candidates is in the order of their nearest points. So a search can stop at the
//! first that starts behind something known to cover the area, and never sees the rest.

use hither_kit::{Band, Work};
use hither_raster::{Coverage, Rect, TieBreaker};

use crate::area::Area;
use crate::candidate::{Candidate, Relation};

/// A band needs more tests than it may have.
pub(crate) struct OverBudget;

/// Draws what is visible of the candidates, with at most `budget` tests of one against an area.
pub(crate) fn draw(
    band: &mut Band,
    candidates: &[Candidate],
    tie_breaker: TieBreaker,
    budget: usize,
) -> Result<Work, OverBudget> {
    let mut by_depth: Vec<_> = candidates.iter().map(|it| (it.shape.nearest(), it)).collect();
    by_depth.sort_by(|a, b| a.0.total_cmp(&b.0));
    let nearest_first: Vec<_> = by_depth.into_iter().map(|(_, candidate)| candidate).collect();

    let whole = Area::new(Rect::of_band(band));
    let mut subdivision = Subdivision {
        band,
        tie_breaker,
        tests_left: budget,
        work: Work::default(),
        spare_lists: Vec::new(),
    };
    subdivision.resolve(&whole, &nearest_first)?;
    Ok(subdivision.work)
}

struct Subdivision<'b, 'm, 'c> {
    band: &'b mut Band<'m>,
    tie_breaker: TieBreaker<'c>,
    tests_left: usize,
    work: Work,
    /// Empty lists, kept for their memory.
    spare_lists: Vec<Vec<&'c Candidate>>,
}

impl<'c> Subdivision<'_, '_, 'c> {
    /// Draws an area, given what may be visible in its parent. Each level halves the longer side, so
    /// the widest image takes 17.
    fn resolve(&mut self, area: &Area, inherited: &[&'c Candidate]) -> Result<(), OverBudget> {
        self.tests_left = self.tests_left.checked_sub(inherited.len()).ok_or(OverBudget)?;
        if area.is_one_sample() {
            self.draw_nearest(area, inherited);
            return Ok(());
        }
        let mut remaining = self.spare_lists.pop().unwrap_or_default();
        sift(area, inherited, &mut remaining);
        match remaining[..] {
            [] => {}
            [only] => self.draw_alone(area, only),
            _ => {
                self.work.splits += 1;
                for quarter in area.quarters() {
                    self.resolve(&quarter, &remaining)?;
                }
            }
        }
        remaining.clear();
        self.spare_lists.push(remaining);
        Ok(())
    }

    /// Draws the part of a polygon that is in the area, be it contained, crossing or surrounding.
    fn draw_alone(&mut self, area: &Area, candidate: &Candidate) {
        candidate.shape.for_each_sample(&area.pixels, |x, y, depth| {
            self.band.write(x, y, depth, candidate.triangle);
            self.work.samples_written += 1;
        });
    }

    /// Settles an area of one sample by comparing the depths there.
    fn draw_nearest(&mut self, area: &Area, candidates: &[&Candidate]) {
        let (mut nearest, mut doubt) = ((f32::INFINITY, 0), 0.0);
        for candidate in candidates {
            let shape = &candidate.shape;
            if shape.nearest() > nearest.0 + doubt {
                break;
            }
            if candidate.relation_to(area) != Relation::Disjoint {
                shape.for_each_span(&area.pixels, Coverage::EdgeFunctions, |span| {
                    let sample = (shape.clamp_depth(span.first_depth()), candidate.triangle);
                    if self.tie_breaker.hides(sample, nearest, doubt) {
                        (nearest, doubt) = (sample, candidate.doubt());
                    }
                });
            }
        }
        let (depth, triangle) = nearest;
        if depth.is_finite() {
            self.band.write(area.pixels.columns().start, area.pixels.rows().start, depth, triangle);
            self.work.samples_written += 1;
        }
    }
}

/// Lists the candidates that are neither disjoint from the area nor hidden by one that surrounds it.
fn sift<'c>(area: &Area, candidates: &[&'c Candidate], remaining: &mut Vec<&'c Candidate>) {
    let (mut cover, mut hidden_beyond) = (None, f64::INFINITY);
    for &candidate in candidates {
        if candidate.nearest() > hidden_beyond {
            break;
        }
        match candidate.relation_to(area) {
            Relation::Disjoint => {}
            Relation::Contained | Relation::Crossing => remaining.push(candidate),
            Relation::Surrounding => {
                remaining.push(candidate);
                let farthest = candidate.farthest_in(area);
                if farthest < hidden_beyond {
                    (cover, hidden_beyond) = (Some(candidate), farthest);
                }
            }
        }
    }
    if let Some(cover) = cover {
        remaining.retain(|candidate| !candidate.is_behind(cover, area));
    }
}
