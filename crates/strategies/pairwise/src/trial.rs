//! Compares one piece with the polygons that can cover it.

use hither_clip::Error;
use hither_stage::Polygon;
use hither_stage::geometry::glam::DVec3;

use crate::case::Case;
use crate::index::{Buffers, Entry, Probe, Scope, Wanted};
use crate::outline::{ON_LINE, Outline};
use crate::round::Round;
use crate::sheets::Sheet;

/// The margin, in pixels, within which a piece does not look for covers. One that is barely wider
/// than a line must still find them.
const COVER_MARGIN: f64 = ON_LINE / 8.0;

/// The margin within which a sheet may end and still hide all of a piece. A piece that was cut along
/// the rim may reach past it by [`ON_LINE`].
const RIM_MARGIN: f64 = 4.0 * ON_LINE;

/// The margin within which a tie with a far side is passed over. At a silhouette the two sides meet,
/// and it takes this long for their depths to differ by more than rounding.
const SILHOUETTE_MARGIN: f64 = 1e-5;

/// With more polygons of a far side close behind a piece, as among copies, it is quicker to assume that one wins.
const MOST_CLOSE: usize = 32;

/// A cover that hides a larger share of a piece is taken alone, since a few like it hide the rest
/// sooner than a narrow sheet is searched. Anything from a twelfth to a quarter is about as quick on
/// gears and threads.
const SHARE_OF_A_SLIVER: f64 = 0.15;

/// What is known of the polygons over a piece. Its parts inherit that.
#[derive(Clone, Debug)]
pub(crate) struct Rivals<'r> {
    /// It holds all that are in front of the piece.
    scope: Scope<'r>,
    /// The same for the rim of the last sheet that was tried.
    rim: Option<Box<Scope<'r>>>,
    /// Whether one may lie over it at the same depth.
    pub(crate) may_tie: bool,
}

#[derive(Debug)]
pub(crate) struct Trial<'r, 'p> {
    round: &'r Round<'r>,
    subject: usize,
    piece: &'p Outline<'p>,
    buffers: &'p mut Buffers,
    pub(crate) rivals: &'p mut Rivals<'r>,
    pub(crate) comparisons: usize,
    /// Whether a polygon on a far side hides some of the piece, or may win a tie with it.
    pub(crate) has_met_far_side: bool,
}

impl<'r> Rivals<'r> {
    /// Those of a whole polygon.
    pub(crate) fn all(round: &'r Round, subject: usize) -> Self {
        Self { scope: round.index.scope(Some(subject)), rim: None, may_tie: false }
    }
}

impl<'r, 'p> Trial<'r, 'p> {
    pub(crate) fn new(
        round: &'r Round,
        subject: usize,
        piece: &'p Outline,
        rivals: &'p mut Rivals<'r>,
        buffers: &'p mut Buffers,
    ) -> Self {
        Self { round, subject, piece, buffers, rivals, comparisons: 0, has_met_far_side: false }
    }

    /// Compares the piece with the polygons in front of it, until one is not apart.
    ///
    /// Each piece searches for itself. So a floor under a detailed model soon falls into small
    /// pieces that meet few polygons, and a hidden piece meets none but the first that hides it.
    pub(crate) fn first_encounter(&mut self) -> Result<Case, Error> {
        let Some(probe) = self.probe(COVER_MARGIN) else { return Ok(Case::Covered) };
        let (figures, piece) = (&self.round.figures, self.piece);
        let mut search = self.rivals.scope.search(&probe, Wanted::InFront, self.buffers);
        let mut encounter = None;
        for found in search.by_ref() {
            let (subject, other) = (&figures[self.subject].polygon, &figures[found.label]);
            match Case::of(subject, piece, other, None, self.round.ties.as_ref())? {
                // It is too close to be called nearer.
                Case::Apart => self.rivals.may_tie = true,
                case => {
                    encounter = Some((found, case));
                    break;
                }
            }
        }
        self.comparisons += search.steps;
        self.rivals.may_tie |= search.has_met_tie;
        if !matches!(encounter, None | Some((_, Case::Covered))) {
            self.rivals.scope = search.scope();
        }
        drop(search);

        let Some((cover, case)) = encounter else {
            self.look_for_tie_with_far_side();
            return Ok(Case::Apart);
        };
        self.has_met_far_side |= figures[cover.label].is_far_side;
        let is_sliver = cover.area < SHARE_OF_A_SLIVER * piece.area.abs();
        let is_likely_hidden = self.rivals.rim.is_none()
            && self.round.sheets.of(cover.label).is_some_and(Sheet::is_broad);
        if matches!(case, Case::Covered) || !(is_sliver || is_likely_hidden) {
            return Ok(case);
        }
        Ok(self.compare_with_sheet_of(cover.label)?.unwrap_or(case))
    }

    /// For a polygon that hides some of the piece: either its sheet hides all, or this is the case
    /// of a member at which the sheet stops doing so. `None` if there is no telling.
    fn compare_with_sheet_of(&mut self, cover: usize) -> Result<Option<Case>, Error> {
        let Round { rule, figures, sheets, relief, .. } = self.round;
        let subject = &figures[self.subject].polygon;
        let Some(sheet) = sheets.of(cover).filter(|it| rule.may_hide_as_one(it, subject)) else {
            return Ok(None);
        };
        let Some(probe) = self.probe(RIM_MARGIN) else { return Ok(None) };

        let rim_index = sheet.rim_index(figures);
        let inherited = self.rivals.rim.take().filter(|scope| scope.is_in(rim_index));
        let scope = inherited.map_or_else(|| rim_index.scope(None), |scope| *scope);
        let mut search = scope.search(&probe, Wanted::InFront, self.buffers);
        let rim = search.next().map(|found| sheet.rim[found.label]);
        self.rivals.rim = Some(Box::new(search.scope()));
        self.comparisons += search.steps;
        drop(search);

        let case = if let Some(edge) = rim {
            self.compare(edge.figure(), Some(edge.ends(&figures[edge.figure()].polygon)))?
        } else {
            let members = sheet.member_index(figures, *relief).scope(Some(self.subject));
            let mut search = members.search(&probe, Wanted::PartlyInFront, self.buffers);
            let piercing = search.next();
            self.comparisons += search.steps;
            drop(search);
            match piercing {
                Some(member) => self.compare(member.label, None)?,
                None if probe.is_behind(&Entry::of(cover, &figures[cover]), self.buffers) => {
                    Case::Covered
                }
                None => Case::Apart,
            }
        };
        Ok(Some(case).filter(|case| !matches!(case, Case::Apart)))
    }

    fn look_for_tie_with_far_side(&mut self) {
        let may_matter =
            self.round.index.has_far_side() && !self.round.figures[self.subject].is_far_side;
        if !(self.rivals.may_tie && may_matter) {
            return;
        }
        let Some(probe) = self.probe(SILHOUETTE_MARGIN) else { return };
        let mut search =
            self.round.index.scope(None).search(&probe, Wanted::FarSideNotBehind, self.buffers);
        let Round { figures, ties, .. } = self.round;
        let subject = &figures[self.subject].polygon;
        // At a silhouette the two sides come close without a tie, or with one that the far side loses.
        let wins = |other: &Polygon| ties.is_some_and(|it| it.hides(other, subject) == Some(true));
        let mut close = search.by_ref().map(|found| &figures[found.label].polygon).enumerate();
        self.has_met_far_side |= close.any(|(tried, other)| tried == MOST_CLOSE || wins(other));
        self.comparisons += search.steps;
    }

    fn probe(&mut self, margin: f64) -> Option<Probe> {
        let subject = &self.round.figures[self.subject];
        let reach_of_ties = self.round.ties.map_or(0.0, |it| it.doubt(&subject.polygon));
        Probe::new(subject, self.piece, margin, reach_of_ties, self.buffers)
    }

    /// A cut along `rim` comes first, which leaves what is beyond it in one piece.
    fn compare(&self, other: usize, rim: Option<[DVec3; 2]>) -> Result<Case, Error> {
        let figures = &self.round.figures;
        Case::of(
            &figures[self.subject].polygon,
            self.piece,
            &figures[other],
            rim,
            self.round.ties.as_ref(),
        )
    }
}
