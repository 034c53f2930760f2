//! Divides a piece into what is inside a window and what is outside.

use hither_clip::sutherland_hodgman::{self, Split, Vertices};
use hither_clip::{FillRule, Shape, Vatti, WeilerAtherton};
use hither_stage::geometry::glam::{DVec2, DVec3};
use hither_stage::geometry::{Plane, polygon};

use crate::budget::{Failure, Tallies};
use crate::rounding::{ON_LINE, Piece, tidied, tidied_ring, weld};
use crate::window::{Window, bounds_of};

/// The settings and the tallies that all the clips of one view share.
#[derive(Debug)]
pub(crate) struct Clipper {
    pub(crate) tallies: Tallies,
    pub(crate) takes_shortcuts: bool,
    /// It never clips: it only unites rings, to mend a piece or to join several.
    vatti: Vatti,
}

/// Where the parts of a piece go.
#[derive(Debug)]
pub(crate) struct Parts<'p> {
    pub(crate) outside: &'p mut Vec<Piece>,
    /// `None` if they are known to be hidden, and so need not be found.
    pub(crate) inside: Option<&'p mut Vec<Piece>>,
}

impl Clipper {
    pub(crate) fn new(tallies: Tallies, takes_shortcuts: bool) -> Self {
        Self { tallies, takes_shortcuts, vatti: Vatti::new() }
    }

    pub(crate) fn clip(
        &mut self,
        piece: Piece,
        window: &Window,
        mut parts: Parts,
    ) -> Result<(), Failure> {
        let Some(shell) = piece.first() else { return Ok(()) };
        self.tallies.comparisons.count += piece.iter().map(Vec::len).sum::<usize>();
        self.tallies.check()?;
        if window.shuts_out(shell) || !window.may_meet(&bounds_of(shell)) {
            parts.outside.push(piece);
            return Ok(());
        }
        let first_two_sides = {
            let mut sides = window.sides_passed_by(shell);
            (sides.next(), sides.next())
        };
        match first_two_sides {
            (None, _) => parts.add_inside(piece),
            (Some(side), None)
                if self.takes_shortcuts && piece.len() == 1 && polygon::is_convex(shell) =>
            {
                self.tallies.splits.count += 1;
                split_convex(piece, &side, parts)?;
            }
            _ => {
                self.tallies.splits.count += 1;
                self.split_any(piece, window, parts)?;
            }
        }
        Ok(())
    }

    fn split_any(
        &mut self,
        mut piece: Piece,
        window: &Window,
        mut parts: Parts,
    ) -> Result<(), Failure> {
        let mut window = window.corners().to_vec();
        weld(&mut piece, &mut window);
        let comparison = match WeilerAtherton::new(&piece, [&window]) {
            // Rounding has pushed a vertex through an edge.
            Err(hither_clip::Error::SelfIntersecting { .. }) => {
                let (piece, window) = (self.untangled(&piece)?, self.untangled(&[window])?);
                WeilerAtherton::new(piece, window)?
            }
            comparison => comparison?,
        };
        parts.outside.extend(comparison.outside().into_iter().filter_map(tidied));
        if let Some(inside) = &mut parts.inside {
            inside.extend(comparison.inside().into_iter().filter_map(tidied));
        }
        Ok(())
    }

    /// The same area, in rings that do not cross.
    fn untangled(&mut self, rings: &[Vec<DVec2>]) -> Result<Vec<Shape>, Failure> {
        Ok(self.vatti.simplify(FillRule::EvenOdd, rings)?)
    }

    /// Undoes the cuts that do not show: those along the outlines of polygons that turned out to be
    /// hidden, and those that halved an area.
    pub(crate) fn join(&mut self, pieces: Vec<Piece>) -> Result<Vec<Piece>, Failure> {
        if pieces.len() < 2 || !self.takes_shortcuts {
            return Ok(pieces);
        }
        let shapes = self.vatti.simplify(FillRule::NonZero, pieces.iter().flatten())?;
        Ok(shapes.into_iter().filter_map(tidied).collect())
    }
}

/// A shortcut for the commonest split on a mesh: a convex piece that sticks out of the window on one side only.
fn split_convex(piece: Piece, side: &Plane, mut parts: Parts) -> Result<(), Failure> {
    let shell: Vertices<_> = piece.iter().flatten().map(|it| it.extend(0.0)).collect();
    let piece_of = |part: &[DVec3]| {
        let ring: Vec<DVec2> = part.iter().map(|it| it.truncate()).collect();
        tidied_ring(ring).map(|ring| vec![ring])
    };
    match sutherland_hodgman::split(&shell, side, ON_LINE)? {
        Split::Front => parts.outside.push(piece),
        Split::Back | Split::Coplanar => parts.add_inside(piece),
        Split::Both { front, back } => {
            parts.outside.extend(piece_of(&front));
            if let Some(inside) = parts.inside {
                inside.extend(piece_of(&back));
            }
        }
    }
    Ok(())
}

impl Parts<'_> {
    fn add_inside(&mut self, piece: Piece) {
        if let Some(inside) = &mut self.inside {
            inside.push(piece);
        }
    }
}
