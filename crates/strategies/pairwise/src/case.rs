//! The four ways in which a cover can lie over a piece of a polygon.

use hither_clip::Error;
use hither_clip::sutherland_hodgman::{Split, Vertices, split};
use hither_stage::geometry::glam::DVec3;
use hither_stage::{Polygon, Ties};

use crate::cover::Cover;
use crate::outline::{Figure, ON_LINE, Outline, is_inside};

/// A convex part of a polygon, in screen space.
pub(crate) type ConvexPart = Vertices<DVec3>;

#[derive(Debug)]
pub(crate) enum Case {
    /// They have no area in common.
    Apart,
    /// Nothing is left of the piece.
    Covered,
    /// The cover makes a hole in the piece. These parts lie round it.
    Contained(Vec<ConvexPart>),
    /// Their outlines cross. These parts stick out.
    Overlapping(Vec<ConvexPart>),
}

impl Case {
    /// How another polygon lies over a piece of the subject. If one of its edges is given, the piece
    /// is cut along that first.
    pub(crate) fn of(
        subject: &Polygon,
        piece: &Outline,
        other: &Figure,
        first_cut: Option<[DVec3; 2]>,
        ties: Option<&Ties>,
    ) -> Result<Self, Error> {
        let outline = &other.outline;
        if outline.shuts_out(piece) || piece.shuts_out(outline) {
            return Ok(Self::Apart);
        }
        let Some(cover) = Cover::of(subject, other, ties) else { return Ok(Self::Apart) };
        let cover = first_cut.map_or(cover, |edge| cover.starting_at(edge));
        if cover.sides().all(|side| is_inside(piece.vertices, side)) {
            return Ok(Self::Covered);
        }
        Ok(match parts_outside(piece, &cover)? {
            None => Self::Apart,
            Some(parts) if piece.holds(outline) => Self::Contained(parts),
            Some(parts) => Self::Overlapping(parts),
        })
    }
}

/// Cuts off what is beyond each side of the cover in turn. `None` if that leaves nothing under it,
/// in which case the piece had better stay whole.
fn parts_outside(piece: &Outline, cover: &Cover) -> Result<Option<Vec<ConvexPart>>, Error> {
    let (mut outside, mut rest) = (Vec::new(), ConvexPart::from_slice(piece.vertices));
    for side in cover.sides() {
        match split(&rest, side, ON_LINE)? {
            Split::Front | Split::Coplanar => return Ok(None),
            Split::Back => {}
            Split::Both { front, back } => {
                outside.push(front);
                rest = back;
            }
        }
    }
    Ok(Some(outside))
}
