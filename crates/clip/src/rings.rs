//! What the general polygon clippers take.

use hither_stage::geometry::glam::DVec2;

use crate::Shape;

/// One item in a clipper's list of rings: a ring as a slice, array or `Vec` of points, or a whole [`Shape`]. So the
/// result of one operation can go into the next as it is. For points of other types, see [`rings_of`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a ring or a shape",
    note = "a clipper takes a list of rings: write `[ring]` for one, and `rings_of(rings)` if the points are `[f64; 2]`"
)]
pub trait AsRings {
    /// The rings.
    fn as_rings(&self) -> impl Iterator<Item = &[DVec2]>;
}

impl<Ring: AsRef<[DVec2]>> AsRings for Ring {
    fn as_rings(&self) -> impl Iterator<Item = &[DVec2]> {
        std::iter::once(self.as_ref())
    }
}

impl AsRings for Shape {
    fn as_rings(&self) -> impl Iterator<Item = &[DVec2]> {
        self.rings()
    }
}

impl AsRings for &Shape {
    fn as_rings(&self) -> impl Iterator<Item = &[DVec2]> {
        self.rings()
    }
}

/// Rings of `[f64; 2]`, of `(f64, f64)` or of `mint`'s points, for any clipper.
///
/// ```
/// use hither_clip::{FillRule, Operation, Vatti, rings_of};
///
/// let square = |side: f64| [[0.0, 0.0], [side, 0.0], [side, side], [0.0, side]];
/// let (mut vatti, fill) = (Vatti::new(), FillRule::EvenOdd);
/// let corner = vatti.clip(Operation::Difference, fill, rings_of([square(4.0)]), rings_of([square(2.0)]))?;
/// let part = vatti.clip(Operation::Intersection, fill, &corner, rings_of([square(3.0)]))?;
/// assert_eq!(part[0].area(), 5.0);
/// assert!(part[0].to_arrays()[0].contains(&[3.0, 3.0]));
/// # Ok::<(), hither_clip::Error>(())
/// ```
pub fn rings_of<Point: Copy + Into<DVec2>>(
    rings: impl IntoIterator<Item: AsRef<[Point]>>,
) -> impl Iterator<Item = Vec<DVec2>> {
    rings.into_iter().map(|ring| ring.as_ref().iter().map(|&point| point.into()).collect())
}
