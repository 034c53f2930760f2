//! Where the count changes along an edge: where it passes behind a contour, or pierces a face.
//!
//! Every decision is an exact predicate. So the changes along any path add up to exactly the
//! difference between the counts at its ends, unless some predicate finds a tie.

use hither_lines::{Contour, Contours, Occluders};
use hither_stage::geometry::glam::DVec3;
use hither_stage::geometry::predicates::{Side, Winding, side, winding};

/// All that happens to the count along one edge.
#[derive(Clone, Debug, Default)]
pub(crate) struct Changes {
    /// The share of the way at which it changes, and by how much, in order.
    pub(crate) steps: Vec<(f64, i32)>,
    /// Whether the edge exactly touches a contour or a face, so that a step may be missing.
    pub(crate) is_ambiguous: bool,
}

/// A predicate found that something is neither on one side nor on the other.
#[derive(Clone, Copy)]
pub(crate) struct Tie;

impl Changes {
    pub(crate) fn along(ends: [DVec3; 2], occluders: &Occluders, contours: &Contours) -> Self {
        let mut changes = Self::default();
        contours.search(ends, |contour| changes.note(passing_behind(contour, ends)));
        for occluder in occluders.pierced_by(ends) {
            if let Some(corners) = with_positive_area(occluder.corners()) {
                changes.note(piercing(corners, ends));
            }
        }
        changes.steps.sort_by(|a, b| a.0.total_cmp(&b.0));
        changes.steps.shrink_to_fit();
        changes
    }

    /// From the start up to a share of the way.
    pub(crate) fn up_to(&self, share: f64) -> i32 {
        self.steps.iter().take_while(|it| it.0 <= share).map(|it| it.1).sum()
    }

    /// Shares of the way at which to try a seed, all in the longest stretch without a step.
    ///
    /// None is its middle: between the two sides of a symmetric solid, that is exactly on an edge.
    pub(crate) fn calm_shares(&self) -> [f64; 3] {
        let shares = self.steps.iter().map(|it| it.0);
        let stretches = [0.0].into_iter().chain(shares.clone()).zip(shares.chain([1.0]));
        let longest = stretches.max_by(|a, b| (a.1 - a.0).total_cmp(&(b.1 - b.0)));
        let (start, end) = longest.unwrap_or((0.0, 1.0));
        [0.463_7, 0.581_9, 0.327_1].map(|part| start + (end - start) * part)
    }

    #[inline]
    fn note(&mut self, step: Result<Option<(f64, i32)>, Tie>) {
        match step {
            Ok(step) => self.steps.extend(step),
            Err(Tie) => self.is_ambiguous = true,
        }
    }
}

#[inline]
fn passing_behind(contour: &Contour, [from, to]: [DVec3; 2]) -> Result<Option<(f64, i32)>, Tie> {
    let [a, b] = contour.ends();
    let ends_inside = is_left(a, b, to)?;
    if is_left(a, b, from)? == ends_inside || is_left(from, to, a)? == is_left(from, to, b)? {
        return Ok(None);
    }
    // The volume that the two segments span has one sign if the contour is the nearer.
    if is_in_front([a, b, from], to)? == ends_inside {
        return Ok(None);
    }
    let offset = |point: DVec3| (b - a).truncate().perp_dot((point - a).truncate());
    let layers = contour.layers() as i32;
    Ok(Some((zero_of(offset(from), offset(to)), if ends_inside { layers } else { -layers })))
}

#[inline]
fn piercing(corners: [DVec3; 3], [from, to]: [DVec3; 2]) -> Result<Option<(f64, i32)>, Tie> {
    let ends_behind = is_hidden_by_plane(corners, to)?;
    if is_hidden_by_plane(corners, from)? == ends_behind {
        return Ok(None);
    }
    // A line through the triangle passes all its sides the same way round.
    let [a, b, c] = corners;
    let turn = is_in_front([a, b, from], to)?;
    if is_in_front([b, c, from], to)? != turn || is_in_front([c, a, from], to)? != turn {
        return Ok(None);
    }
    let height = |point: DVec3| (b - a).cross(c - a).dot(point - a);
    Ok(Some((zero_of(height(from), height(to)), if ends_behind { 1 } else { -1 })))
}

/// The corners in the order that has a positive area in the image, if they enclose any.
#[inline]
pub(crate) fn with_positive_area([a, b, c]: [DVec3; 3]) -> Option<[DVec3; 3]> {
    Some(if is_left(a, b, c).ok()? { [a, b, c] } else { [a, c, b] })
}

/// Whether a point makes a positive area with a segment, in the image.
#[inline]
pub(crate) fn is_left(from: DVec3, to: DVec3, point: DVec3) -> Result<bool, Tie> {
    match winding(from.truncate(), to.truncate(), point.truncate()) {
        Winding::Collinear => Err(Tie),
        turn => Ok(turn == Winding::Anticlockwise),
    }
}

/// The normal of an occluder, whose area is positive, points away from the eye.
#[inline]
pub(crate) fn is_hidden_by_plane(occluder: [DVec3; 3], point: DVec3) -> Result<bool, Tie> {
    is_in_front(occluder, point)
}

/// Whether a point is on the side of a triangle to which its normal points.
#[inline]
fn is_in_front(triangle: [DVec3; 3], point: DVec3) -> Result<bool, Tie> {
    match side(triangle, point) {
        Side::On => Err(Tie),
        side => Ok(side == Side::Front),
    }
}

/// Where a linear function, given at 0 and at 1, is zero. Rounding cannot take it out of the range.
fn zero_of(at_start: f64, at_end: f64) -> f64 {
    let share = at_start.abs() / (at_start.abs() + at_end.abs());
    if share.is_nan() { 0.5 } else { share }
}
