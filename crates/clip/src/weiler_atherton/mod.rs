//! Clips one concave polygon to another by walking along their outlines.
//!
//! From Weiler and Atherton, "Hidden Surface Removal Using Polygon Area Sorting" (1977):
//!
//! 1. Find where the two outlines meet, and add those points to both as linked vertices.
//! 2. Mark each stretch of the subject as inside or outside the window, and the reverse.
//! 3. Walk along the subject where it is inside. Where it leaves, turn onto the window, and where the
//!    window leaves the subject, turn back, until the piece closes. The outside pieces come from the
//!    subject's other stretches, with the window's walked backwards.
//! 4. Give each hole to the piece that it lies in.
//!
//! The paper assumes that outlines cross cleanly, so that entering and leaving alternate. Here a
//! stretch that both outlines share is one stretch, and at any meeting the walk takes the sharpest
//! left turn that is open to it, as in Weiler, "Polygon Comparison Using a Graph Representation" (1980).

mod outlines;
mod simplicity;

use self::outlines::{Outlines, Stretch};
use crate::assembly::{Assembly, Corner};
use crate::snap_rounding::snap_rounded;
use crate::sweep::NONE;
use crate::{AsRings, Error, Operation, Shape};

/// A subject and a window, compared once, from which the pieces of any operation can be walked.
///
/// Each is a set of rings that do not cross or overlap each other or themselves, though they may touch
/// in points. A ring inside another is a hole, whichever way it runs. The two polygons may share
/// vertices and edges in any way.
///
/// Comparing takes O((n + k) log n) time for n edges and k pairs of them that meet, and each walk O(n + k). The
/// results, their treatment of boundaries, their precision and their validity are those of [`Vatti`](crate::Vatti).
///
/// ```
/// use hither_clip::WeilerAtherton;
/// use hither_clip::glam::dvec2;
///
/// let bar = |x: f64, y: f64| [(-x, -y), (x, -y), (x, y), (-x, y)].map(|(x, y)| dvec2(x, y));
/// let cross = WeilerAtherton::new([bar(3.0, 1.0)], [bar(1.0, 3.0)])?;
/// assert_eq!(cross.inside()[0].area(), 4.0);
/// assert_eq!(cross.outside().len(), 2);
/// # Ok::<(), hither_clip::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct WeilerAtherton {
    outlines: Outlines,
}

impl WeilerAtherton {
    /// Finds and links the points where the outlines meet.
    ///
    /// # Errors
    ///
    /// If a polygon intersects itself, a coordinate is not finite, or there are more than 500 million
    /// vertices and crossings.
    pub fn new(
        subject: impl IntoIterator<Item: AsRings>,
        window: impl IntoIterator<Item: AsRings>,
    ) -> Result<Self, Error> {
        Ok(Self { outlines: Outlines::new(subject, window)? })
    }

    /// The pieces of the subject inside the window.
    pub fn inside(&self) -> Vec<Shape> {
        self.pieces(Operation::Intersection)
    }

    /// The pieces of the subject outside the window.
    pub fn outside(&self) -> Vec<Shape> {
        self.pieces(Operation::Difference)
    }

    /// The pieces of any operation.
    pub fn pieces(&self, operation: Operation) -> Vec<Shape> {
        let shapes = self.walk(operation);
        if self.outlines.has_clearance {
            return shapes;
        }
        // It fails only if rounding adds vertices beyond the limit of 500 million.
        snap_rounded(&shapes).unwrap_or(shapes)
    }

    fn walk(&self, operation: Operation) -> Vec<Shape> {
        let stretches = &self.outlines.stretches;
        let walk = Walk { outlines: &self.outlines, operation };
        let mut assembly = Assembly::default();
        assembly.start(self.outlines.grid);
        // The piece that each stretch borders or lies in.
        let mut shapes = vec![NONE; stretches.len()];
        for (first, stretch) in stretches.iter().enumerate() {
            let on_left = shapes.get(stretch.on_left as usize).copied().unwrap_or(NONE);
            match stretch.way(operation) {
                None => shapes[first] = on_left,
                // Stretches come from the bottom up and from the left. So a new boundary is met
                // from outside: if the result is on that side, it is a hole's.
                Some(way) if shapes[first] == NONE => {
                    let shape = if way == Way::Up { on_left } else { assembly.shape_count() };
                    let steps =
                        std::iter::successors(Some((first, None)), |&(it, _)| Some(walk.step(it)));
                    let steps = steps.skip(1).map_while(|(stretch, corner)| {
                        (std::mem::replace(&mut shapes[stretch], shape) == NONE).then_some(corner)
                    });
                    assembly.add(shape, steps.flatten());
                }
                Some(_) => {}
            }
        }
        assembly.finish()
    }
}

/// The direction in which a stretch has the result on its left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Way {
    Up,
    Down,
}

struct Walk<'o> {
    outlines: &'o Outlines,
    operation: Operation,
}

impl Walk<'_> {
    /// The stretch that follows one, and the corner between them unless it is straight.
    fn step(&self, from: usize) -> (usize, Option<Corner>) {
        let stretches = &self.outlines.stretches;
        let Stretch { bottom, top, direction, .. } = stretches[from];
        let end = if stretches[from].way(self.operation) == Some(Way::Up) { top } else { bottom };
        let is_open = |&stretch: &usize| stretches[stretch].way(self.operation).is_some();
        let mut open = self.outlines.clockwise_from(end).filter(is_open);
        // Boundaries are closed, so each that comes to a vertex also leaves it.
        let to = open.next().unwrap_or(from);
        let touch = if open.next().is_some() { end.vertex } else { NONE };
        let is_corner = touch != NONE || direction.cross(stretches[to].direction) != 0;
        (to, is_corner.then(|| Corner { position: self.outlines.position(end), touch }))
    }
}
