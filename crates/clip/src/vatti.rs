//! Boolean operations on any rings, in one sweep.
//!
//! From Vatti, "A Generic Solution to Polygon Clipping" (1992). A line moves up through both
//! polygons. An active edge *contributes* if the result is on one side of it and not on the other.
//! The output grows behind the line: a partial polygon opens at a local minimum, gains a vertex where
//! one contributing edge hands over to another, and closes or joins another at a local maximum.
//!
//! The paper has a table of sixteen rules for what a vertex or a crossing does. They are all one
//! rule, which also covers any number of edges in a point: going round the point, the contributing
//! edges on both sides of each filled angle are joined.
//!
//! The paper also visits every active edge in every scanbeam, which is quadratic on a spiral. The
//! [sweep](crate::sweep) here visits only those that something happens to.

use hither_stage::geometry::glam::DVec2;

use crate::assembly::{Assembly, Corner};
use crate::snap_rounding::snap_rounded;
use crate::sweep::{Active, Clearance, Input, Junction, NONE, Sweep};
use crate::{AsRings, Error, FillRule, Operation, Shape};

/// Intersection, union, difference and xor of any rings: concave, nested, touching, overlapping or
/// crossing themselves. Keep it for further operations, which reuse its buffers.
///
/// Time is O((n + k) log n) and memory at most O(n + k), for n edges and k crossings. Results are
/// areas: a boundary belongs to its shape, but where polygons only touch, their intersection is empty.
///
/// # Precision
///
/// Any finite coordinates will do. Every decision is exact, for vertices snapped to a grid whose step
/// is a power of two and at most 2⁻³⁹ (2·10⁻¹²) of the input's extent, or 10⁻³⁰⁸ if that is more. The
/// result's outline is within eight steps of the true one, plus twice the spacing of `f64` there.
///
/// The shapes are valid as they are returned, by the OGC's Simple Features: rings neither cross nor
/// touch themselves, different rings meet only in vertices that both have, and each shape's interior
/// is connected. Input vertices come out with their own coordinates, except where a vertex lies
/// within a few steps of an edge. There the result is snap rounded, which takes a few times as long.
///
/// ```
/// use hither_clip::glam::dvec2;
/// use hither_clip::{FillRule, Operation, Vatti};
///
/// let square = |low, high| [(low, low), (high, low), (high, high), (low, high)].map(|(x, y)| dvec2(x, y));
/// let (subject, window) = ([square(0.0, 3.0)], [square(1.0, 2.0)]);
///
/// let frame = Vatti::new().clip(Operation::Difference, FillRule::EvenOdd, &subject, &window)?;
/// assert_eq!((frame.len(), frame[0].holes().len(), frame[0].area()), (1, 1, 8.0));
/// # Ok::<(), hither_clip::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Vatti {
    input: Input,
    tracer: Tracer,
}

/// The buffers with which one sweep is turned into shapes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tracer {
    sweep: Sweep<Note>,
    output: Output,
    assembly: Assembly,
}

/// What is kept on an active edge.
#[derive(Clone, Copy, Debug, Default)]
struct Note {
    /// If the edge contributes, the open end of a partial polygon at its bottom. Otherwise, if it lies
    /// within the result, some vertex on the boundary of the area round it.
    vertex: u32,
}

/// The partial polygons, as linked vertices. Each has the result on its left.
#[derive(Clone, Debug, Default)]
struct Output {
    vertices: Vec<OutputVertex>,
    touch_count: u32,
    /// The contributing edges at a junction: those below from the left, then those above from the
    /// right, which is anticlockwise.
    spokes: Vec<Spoke>,
}

#[derive(Clone, Copy, Debug)]
struct OutputVertex {
    corner: Corner,
    next: u32,
    /// For the local minimum of a hole, an earlier vertex on the boundary of the same area.
    within: u32,
    shape: u32,
}

#[derive(Clone, Copy, Debug)]
enum Spoke {
    Below(u32),
    Above(u32),
}

impl Vatti {
    /// A clipper with empty buffers.
    pub fn new() -> Self {
        Self::default()
    }

    /// Combines two sets of rings. A ring may repeat its first point at the end. The shapes come from
    /// the bottom up, and have no vertices in straight runs, except where rings touch.
    ///
    /// # Errors
    ///
    /// If a coordinate is not finite, or there are more than 500 million vertices and crossings.
    pub fn clip(
        &mut self,
        operation: Operation,
        fill: FillRule,
        subject: impl IntoIterator<Item: AsRings>,
        window: impl IntoIterator<Item: AsRings>,
    ) -> Result<Vec<Shape>, Error> {
        self.input.load(subject, window)?;
        let (shapes, clearance) = self.tracer.shapes(&self.input, operation, fill)?;
        if clearance.is_ample() { Ok(shapes) } else { snap_rounded(&shapes) }
    }

    /// The area that one set of rings fills, as clean shapes: their union, under the non-zero rule if
    /// they all run the same way.
    ///
    /// # Errors
    ///
    /// As [`clip`](Self::clip).
    pub fn simplify(
        &mut self,
        fill: FillRule,
        rings: impl IntoIterator<Item: AsRings>,
    ) -> Result<Vec<Shape>, Error> {
        self.clip(Operation::Union, fill, rings, None::<&[DVec2]>)
    }
}

impl Tracer {
    /// The shapes with their corners rounded one by one, and whether there was room for that.
    pub(crate) fn shapes(
        &mut self,
        input: &Input,
        operation: Operation,
        fill: FillRule,
    ) -> Result<(Vec<Shape>, Clearance), Error> {
        self.output.vertices.clear();
        self.output.touch_count = 0;
        let mut clearance = Clearance::new(&input.grid);
        self.sweep.run(input, fill, |mut junction| {
            clearance.measure(&junction);
            self.output.extend(operation, &mut junction);
            Ok(())
        })?;
        self.assembly.start(input.grid);
        self.output.trace(&mut self.assembly);
        Ok((self.assembly.finish(), clearance))
    }
}

impl Output {
    #[inline]
    fn extend(&mut self, operation: Operation, junction: &mut Junction<Note>) {
        let is_left_filled = operation.fills(junction.left.windings);
        self.spokes.clear();
        self.spokes
            .extend(contributing(operation, is_left_filled, junction.below).map(Spoke::Below));
        let below = self.spokes.len();
        self.spokes
            .extend(contributing(operation, is_left_filled, junction.above).map(Spoke::Above));
        self.spokes[below..].reverse();

        for active in junction.above.iter_mut() {
            active.note.vertex = NONE;
        }
        match *self.spokes.as_slice() {
            [] => {}
            [Spoke::Below(from), Spoke::Above(to)] if is_straight(junction, from, to) => {
                junction.above[to as usize].note = junction.below[from as usize].note;
            }
            _ => self.join_spokes(is_left_filled, junction),
        }
        // An edge that does not contribute lies in the same area as what is on its left.
        let mut on_left = junction.left.note;
        for active in junction.above.iter_mut() {
            if active.note.vertex == NONE {
                active.note = on_left;
            }
            on_left = active.note;
        }
    }

    /// Adds a vertex for each filled angle. Anticlockwise, the angle starts at the edge by which the
    /// boundary leaves, and ends at the one by which it arrives.
    fn join_spokes(&mut self, is_left_filled: bool, junction: &mut Junction<Note>) {
        let count = self.spokes.len();
        let touch = if count > 2 { self.touch_count } else { NONE };
        self.touch_count += u32::from(count > 2);
        let corner = Corner { position: junction.position(), touch };
        // The angle on the left lies between the last spoke and the first.
        self.spokes.rotate_right(usize::from(is_left_filled));
        for (index, &[leaving, arriving]) in self.spokes.as_chunks().0.iter().enumerate() {
            let vertex = self.vertices.len() as u32;
            let within =
                if is_left_filled && index == 0 { junction.left.note.vertex } else { NONE };
            let mut next = NONE;
            match leaving {
                Spoke::Below(edge) => next = junction.below[edge as usize].note.vertex,
                Spoke::Above(edge) => junction.above[edge as usize].note.vertex = vertex,
            }
            match arriving {
                Spoke::Below(edge) => {
                    self.vertices[junction.below[edge as usize].note.vertex as usize].next = vertex;
                }
                Spoke::Above(edge) => junction.above[edge as usize].note.vertex = vertex,
            }
            self.vertices.push(OutputVertex { corner, next, within, shape: NONE });
        }
    }

    /// Follows the links. Each boundary is first met at its lowest vertex, and so after the boundary
    /// that it lies within.
    fn trace(&mut self, assembly: &mut Assembly) {
        for first in 0..self.vertices.len() {
            let OutputVertex { within, shape: NONE, .. } = self.vertices[first] else { continue };
            let within = self.vertices.get(within as usize).map(|vertex| vertex.shape);
            let (shape, mut next) = (within.unwrap_or(assembly.shape_count()), first);
            let boundary = std::iter::from_fn(|| {
                let vertex = self.vertices.get_mut(next).filter(|vertex| vertex.shape == NONE)?;
                (vertex.shape, next) = (shape, vertex.next as usize);
                Some(vertex.corner)
            });
            assembly.add(shape, boundary);
        }
    }
}

/// The places of the edges at which the result begins or ends.
#[inline]
fn contributing(
    operation: Operation,
    mut is_filled: bool,
    edges: &[Active<Note>],
) -> impl Iterator<Item = u32> {
    edges.iter().zip(0..).filter_map(move |(active, place)| {
        let was_filled = std::mem::replace(&mut is_filled, operation.fills(active.windings));
        (was_filled != is_filled).then_some(place)
    })
}

#[inline]
fn is_straight(junction: &Junction<Note>, below: u32, above: u32) -> bool {
    let (from, to) = (&junction.below[below as usize], &junction.above[above as usize]);
    from.edge.direction.cross(to.edge.direction) == 0
}
