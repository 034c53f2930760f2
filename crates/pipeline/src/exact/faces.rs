//! The search for a point of a face that nothing hides.
//!
//! The middle of the face is probed. If nothing lies before it, the face is seen. Otherwise all that this
//! one occluder hides is cut away, and each convex piece that is left is probed in its turn. The face is
//! hidden once no piece remains. Every cut takes the middle out of a piece, so the pieces shrink fast,
//! and most faces are settled by a few.
//!
//! An occluder is grown by its rounding, and the face is shrunk by its own. Otherwise slivers would be left
//! along every edge that two occluders share, and wherever a hidden face touches a visible one.

use hither_clip::sutherland_hodgman::{Split, Vertices, split};
use hither_geometry::glam::DVec3;
use hither_geometry::{Plane, Projection};
use hither_kit::threads;
use hither_stage::{Error, Ties};

use super::facet::{Body, Facet, twice_area, width};
use super::occluders::Occluders;
use super::rounding::Gauge;
use super::{Allowance, NAME};

/// The most that is allowed for stored rounding, as a share of the face's width. So a face that is finer
/// than its own coordinates is not lost under its neighbours.
const MOST_OF_WIDTH: f64 = 1.0 / 32.0;

/// Two faces must overlap by so many times their rounding to coincide. Along a thinner strip they may
/// only meet.
const LEAST_OVERLAP: f64 = 8.0;

/// Of so many occluders of a probe, the largest is used. Then large faces behind a fine mesh hide each
/// other, and only the first is cut up by the mesh.
const OCCLUDERS_TO_TRY: usize = 4;

/// A convex part of a face, in screen space.
type ConvexPart = Vertices<DVec3>;

/// The middle of a piece.
struct Probe<'p> {
    subject: &'p Facet<'p>,
    point: DVec3,
    gauge: Gauge,
    ties: &'p Ties<'p>,
    /// How far in screen depth a face can be that ties with the subject.
    doubt: f64,
}

/// What one facet hides of another.
struct Cover<'c> {
    occluder: &'c Facet<'c>,
    /// In pixels, outside its outline.
    margin: f64,
    /// In screen depth, before its plane.
    slack: f64,
}

/// The numbers of the facets that can be seen.
pub(super) fn visible(
    facets: &[Facet],
    occluders: &Occluders,
    budget: &Allowance,
) -> Result<Vec<u32>, Error> {
    let verdicts =
        threads::try_tabulate(facets.len(), 1, |it| is_visible(&facets[it], occluders, budget))?;
    let seen = facets.iter().zip(verdicts).filter(|&(_, is_seen)| is_seen);
    let mut numbers: Vec<_> = seen.map(|(facet, _)| facet.polygon.triangle()).collect();
    numbers.sort_unstable();
    numbers.dedup();
    Ok(numbers)
}

pub(super) fn is_visible(
    subject: &Facet,
    occluders: &Occluders,
    budget: &Allowance,
) -> Result<bool, Error> {
    let failure = |cause| Error::in_stage(NAME, cause);
    let mut pieces = Vec::from_iter(certain_part(subject, &occluders.projection).map_err(failure)?);
    let ties = &occluders.ties;
    let doubt = ties.doubt(&subject.polygon);
    while let Some(piece) = pieces.pop() {
        let point = middle(&piece);
        let gauge = Gauge::at(&occluders.projection, point.z);
        if width(&piece) <= gauge.computed(subject.computed_error) {
            continue;
        }
        let probe = Probe { subject, point, gauge, ties, doubt };
        let Some(cover) = probe.find_cover(twice_area(&piece), occluders, budget)? else {
            return Ok(true);
        };
        divide(piece, cover.sides(), |outside| pieces.push(outside)).map_err(failure)?;
    }
    Ok(false)
}

/// A facet without the strip along its outline that may be only rounding.
fn certain_part(
    facet: &Facet,
    projection: &Projection,
) -> Result<Option<ConvexPart>, hither_clip::Error> {
    let whole = ConvexPart::from_slice(facet.polygon.vertices());
    let strip = Gauge::at(projection, middle(&whole).z).stored(facet.error_aside);
    if strip == 0.0 {
        return Ok(Some(whole));
    }
    divide(whole, facet.sides(-strip.min(MOST_OF_WIDTH * facet.width)), drop)
}

fn middle(piece: &[DVec3]) -> DVec3 {
    piece.iter().sum::<DVec3>() / piece.len() as f64
}

impl Probe<'_> {
    fn find_cover<'o>(
        &self,
        twice_area_of_piece: f64,
        occluders: &Occluders<'o>,
        budget: &Allowance,
    ) -> Result<Option<Cover<'o>>, Error> {
        let reach = self.allowance(
            self.subject.error_aside + occluders.most_error,
            occluders.most_computed_error,
        );
        let slack = self.slack(reach, self.subject.steepness()).max(self.doubt);
        let mut largest: Option<(f64, Cover)> = None;
        let mut tried = 0;
        let comparisons = occluders.search(self.point, reach, slack, |occluder| {
            let Some(cover) = self.cover_by(occluder) else { return false };
            let size = twice_area(occluder.polygon.vertices());
            if largest.as_ref().is_none_or(|(best, _)| size > *best) {
                largest = Some((size, cover));
            }
            tried += 1;
            tried == OCCLUDERS_TO_TRY || 4.0 * size >= twice_area_of_piece
        });
        budget.spend(comparisons)?;
        Ok(largest.map(|(_, cover)| cover))
    }

    /// What a facet hides of the subject, if that includes the probe.
    fn cover_by<'o>(&self, occluder: &'o Facet<'o>) -> Option<Cover<'o>> {
        let subject = self.subject;
        if occluder.body != Body::Solid || occluder.rank() == subject.rank() {
            return None;
        }
        let margin = self.allowance(occluder.error_aside, occluder.computed_error);
        let across =
            self.allowance(subject.error_across + occluder.error_across, occluder.computed_error);
        let slack = self.slack(across, subject.steepness().max(occluder.steepness()));
        let gap = occluder.gap(self.point);
        if gap < -slack.max(self.doubt) || !occluder.lies_over(self.point, margin) {
            return None;
        }
        // A file with few digits parts coincident faces by more than the slack.
        let own = subject.polygon.triangle();
        if (slack..=self.doubt).contains(&gap.abs())
            && let Some(winner) = self.ties.winner(own, occluder.polygon.triangle())
        {
            let has_lost = subject.body == Body::Solid && winner != own;
            return has_lost.then_some(Cover { occluder, margin, slack: 2.0 * self.doubt });
        }
        if gap < -slack {
            return None;
        }
        // A decal shows on the face that it lies on.
        let wins_a_tie = subject.body != Body::Solid || subject.rank() < occluder.rank();
        let is_spared = wins_a_tie && gap <= slack && self.coincides_with(occluder, across);
        (!is_spared).then_some(Cover { occluder, margin, slack })
    }

    /// Whether the subject and a facet are within so many pixels' worth of each other, all over an area.
    fn coincides_with(&self, other: &Facet, across: f64) -> bool {
        let whole = ConvexPart::from_slice(self.subject.polygon.vertices());
        let Ok(Some(overlap)) = divide(whole, other.sides(0.0), drop) else { return false };
        let slack = self.slack(across, self.subject.steepness().min(other.steepness()));
        width(&overlap) > LEAST_OVERLAP * across
            && overlap.iter().all(|&corner| other.gap(corner).abs() <= slack)
    }

    /// In pixels, for a stored error and the computed errors of the subject and another face.
    fn allowance(&self, stored: f64, computed: f64) -> f64 {
        self.gauge.stored(stored).min(MOST_OF_WIDTH * self.subject.width)
            + self.gauge.computed(self.subject.computed_error + computed)
    }

    /// In screen depth. It is doubled because the gauge is that of one point, on the view's axis.
    fn slack(&self, allowance: f64, steepness: f64) -> f64 {
        2.0 * self.gauge.depth(allowance, steepness)
    }
}

impl Cover<'_> {
    /// The planes that have all that is hidden behind them.
    fn sides(&self) -> impl Iterator<Item = Plane> {
        let plane = self.occluder.polygon.plane();
        let corner = self.occluder.polygon.vertices()[0];
        let before = Plane::new(corner - DVec3::Z * self.slack, plane.slope().extend(-1.0));
        self.occluder.sides(self.margin).chain(before)
    }
}

/// Hands on what is in front of each of the sides in turn, and returns what is behind them all.
fn divide(
    mut rest: ConvexPart,
    sides: impl Iterator<Item = Plane>,
    mut take_outside: impl FnMut(ConvexPart),
) -> Result<Option<ConvexPart>, hither_clip::Error> {
    for side in sides {
        match split(&rest, &side, 0.0)? {
            Split::Back | Split::Coplanar => {}
            Split::Front => {
                take_outside(rest);
                return Ok(None);
            }
            Split::Both { front, back } => {
                take_outside(front);
                rest = back;
            }
        }
    }
    Ok(Some(rest))
}
