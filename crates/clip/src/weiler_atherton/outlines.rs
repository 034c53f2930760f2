//! The two outlines, cut where they meet and linked there.

use hither_stage::geometry::glam::DVec2;

use super::{Way, simplicity};
use crate::sweep::{Clearance, Grid, GridPoint, Input, Junction, NONE, Sweep, Windings};
use crate::{AsRings, Error, FillRule, Operation};

#[derive(Clone, Debug, Default)]
pub(super) struct Outlines {
    pub(super) grid: Grid,
    /// Whether the vertices can be rounded one by one.
    pub(super) has_clearance: bool,
    /// By their bottoms, upwards and then from the left.
    pub(super) stretches: Vec<Stretch>,
    vertices: Vec<Vertex>,
    /// For each vertex in turn, its stretches in anticlockwise order.
    spokes: Vec<u32>,
}

/// A part of the subject's outline, of the window's or of both, with no vertex on it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    pub(super) bottom: End,
    pub(super) top: End,
    pub(super) direction: GridPoint,
    /// Whether each polygon is on its left, and on its right. On the subject's outline, the window's
    /// entries say whether it is inside the window, outside it, or along its outline.
    sides: [Windings; 2],
    /// The nearest stretch to the left of its bottom.
    pub(super) on_left: u32,
}

/// A vertex, and a stretch's place among the spokes.
#[derive(Clone, Copy, Debug)]
pub(super) struct End {
    pub(super) vertex: u32,
    spoke: u32,
}

#[derive(Clone, Copy, Debug)]
struct Vertex {
    position: DVec2,
    first_spoke: u32,
    spoke_count: u32,
}

impl Outlines {
    pub(super) fn new(
        subject: impl IntoIterator<Item: AsRings>,
        window: impl IntoIterator<Item: AsRings>,
    ) -> Result<Self, Error> {
        let mut input = Input::default();
        input.load(subject, window)?;
        Self::of(&input)
    }

    /// Trying each edge against each, as the paper does, would be quadratic.
    fn of(input: &Input) -> Result<Self, Error> {
        let mut outlines = Self { grid: input.grid, ..Self::default() };
        let mut clearance = Clearance::new(&input.grid);
        Sweep::default().run(input, FillRule::EvenOdd, |mut junction| {
            simplicity::check(&junction)?;
            clearance.measure(&junction);
            outlines.add_vertex(&mut junction);
            Ok(())
        })?;
        outlines.has_clearance = clearance.is_ample();
        Ok(outlines)
    }

    /// The note on an active edge is its stretch.
    fn add_vertex(&mut self, junction: &mut Junction<Option<u32>>) {
        let (vertex, first_spoke) = (self.vertices.len() as u32, self.spokes.len() as u32);
        let spoke_count = (junction.below.len() + junction.above.len()) as u32;
        self.vertices.push(Vertex { position: junction.position(), first_spoke, spoke_count });

        for (stretch, spoke) in junction.below.iter().filter_map(|it| it.note).zip(0..) {
            self.stretches[stretch as usize].top = End { vertex, spoke };
            self.spokes.push(stretch);
        }
        let mut left = *junction.left;
        for (active, spoke) in junction.above.iter_mut().zip((0..spoke_count).rev()) {
            active.note = Some(self.stretches.len() as u32);
            let bottom = End { vertex, spoke };
            self.stretches.push(Stretch {
                bottom,
                top: bottom,
                direction: active.edge.direction,
                sides: [left.windings, active.windings],
                on_left: left.note.unwrap_or(NONE),
            });
            left = *active;
        }
        self.spokes.extend(junction.above.iter().rev().filter_map(|it| it.note));
    }

    pub(super) fn position(&self, end: End) -> DVec2 {
        self.vertices[end.vertex as usize].position
    }

    /// The other stretches at one's end, from the sharpest left turn to the sharpest right one.
    pub(super) fn clockwise_from(&self, end: End) -> impl Iterator<Item = usize> {
        let Vertex { first_spoke, spoke_count, .. } = self.vertices[end.vertex as usize];
        let spokes = &self.spokes[first_spoke as usize..][..spoke_count as usize];
        let (before, after) = (&spokes[..end.spoke as usize], &spokes[end.spoke as usize + 1..]);
        after.iter().chain(before).rev().map(|&stretch| stretch as usize)
    }
}

impl Stretch {
    /// How an operation's boundary runs along it, if it does.
    pub(super) fn way(&self, operation: Operation) -> Option<Way> {
        match self.sides.map(|side| operation.fills(side)) {
            [true, false] => Some(Way::Up),
            [false, true] => Some(Way::Down),
            _ => None,
        }
    }
}
