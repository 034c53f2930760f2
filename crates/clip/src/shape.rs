//! What the general polygon clippers are asked, and what they answer.

use hither_stage::geometry::glam::DVec2;
use hither_stage::geometry::polygon::signed_area;

use crate::sweep::Windings;

/// Which points of a subject and a window make up the result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operation {
    /// Those in both.
    Intersection,
    /// Those in either.
    Union,
    /// Those in the subject but not in the window.
    Difference,
    /// Those in exactly one.
    Xor,
}

impl Operation {
    /// Every operation.
    pub const ALL: &[Self] = &[Self::Intersection, Self::Union, Self::Difference, Self::Xor];

    /// Whether a point is in the result, given whether it is in the subject and in the window.
    #[inline]
    pub fn includes(self, in_subject: bool, in_window: bool) -> bool {
        // A truth table in four bits needs no branch.
        let table = match self {
            Self::Intersection => 0b1000,
            Self::Union => 0b1110,
            Self::Difference => 0b0010,
            Self::Xor => 0b0110,
        };
        table >> (u8::from(in_subject) + 2 * u8::from(in_window)) & 1 == 1
    }

    #[inline]
    pub(crate) fn fills(self, windings: Windings) -> bool {
        self.includes(windings[0] != 0, windings[1] != 0)
    }
}

/// Which points are inside a set of rings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FillRule {
    /// Those that the rings go round an odd number of times. Their directions do not matter.
    #[default]
    EvenOdd,
    /// Those that the rings go round more often one way than the other.
    NonZero,
}

impl FillRule {
    /// Whether a point with this winding number is inside.
    #[inline]
    pub fn includes(self, winding: i32) -> bool {
        match self {
            Self::EvenOdd => winding % 2 != 0,
            Self::NonZero => winding != 0,
        }
    }
}

/// One connected area. With y up, its shell runs anticlockwise and its holes clockwise. No ring
/// repeats its first point at the end.
#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    pub(crate) shell: Vec<DVec2>,
    pub(crate) holes: Vec<Vec<DVec2>>,
}

impl Shape {
    /// The outer ring.
    pub fn shell(&self) -> &[DVec2] {
        &self.shell
    }

    /// The inner rings.
    pub fn holes(&self) -> &[Vec<DVec2>] {
        &self.holes
    }

    /// The shell, and then the holes. A clipper takes these as its input.
    pub fn rings(&self) -> impl Iterator<Item = &[DVec2]> + Clone {
        [self.shell()].into_iter().chain(self.holes.iter().map(Vec::as_slice))
    }

    /// The shell and the holes, without a copy.
    pub fn into_parts(self) -> (Vec<DVec2>, Vec<Vec<DVec2>>) {
        (self.shell, self.holes)
    }

    /// The shell and then the holes, as plain numbers.
    pub fn to_arrays(&self) -> Vec<Vec<[f64; 2]>> {
        self.rings().map(|ring| ring.iter().map(DVec2::to_array).collect()).collect()
    }

    /// The area within the shell, less that of the holes.
    pub fn area(&self) -> f64 {
        self.rings().map(signed_area).sum()
    }
}
