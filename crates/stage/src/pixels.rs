//! The nearest surface at each pixel's centre.

use std::ops::Range;

use hither_geometry::glam::DVec2;

use crate::{Error, Fragment};

/// For each pixel a depth and a triangle, by rows from the top.
///
/// They are those of the nearest *opaque* surface. What is translucent and lies before it is listed
/// apart, as [fragments](Self::fragments).
#[derive(Clone, Copy, Debug)]
pub struct Pixels<'f> {
    size: (u32, u32),
    depths: &'f [f32],
    triangles: &'f [u32],
    fragments: &'f [Fragment],
    /// The first and the end of the columns, and of the rows, outside which no pixel has a triangle.
    drawn: [u32; 4],
}

impl PartialEq for Pixels<'_> {
    fn eq(&self, other: &Self) -> bool {
        let parts = |it: &Self| (it.size, it.depths, it.triangles, it.fragments);
        parts(self) == parts(other)
    }
}

impl<'f> Pixels<'f> {
    /// The triangle number of a pixel that shows nothing. As an `i32` it is −1.
    pub const NOTHING: u32 = u32::MAX;

    /// The pixels of an image of `size` (width, height).
    ///
    /// # Errors
    ///
    /// If either slice does not hold one value for each pixel.
    pub fn new(size: (u32, u32), depths: &'f [f32], triangles: &'f [u32]) -> Result<Self, Error> {
        Error::check_length(size, depths.len())?;
        Error::check_length(size, triangles.len())?;
        Ok(Self::from_parts(size, depths, triangles, &[]))
    }

    /// Has these translucent fragments, in place of any others.
    ///
    /// # Errors
    ///
    /// If one is outside the image, or they are not [in order](Fragment::order).
    pub fn with_fragments(self, fragments: &'f [Fragment]) -> Result<Self, Error> {
        let is_inside = |it: &Fragment| it.x() < self.size.0 && it.y() < self.size.1;
        if fragments.iter().all(is_inside) && fragments.is_sorted_by(|a, b| a.order(b).is_le()) {
            Ok(Self { fragments, ..self })
        } else {
            Err(Error::MisplacedFragment)
        }
    }

    /// Of parts that are known to fit.
    pub(crate) fn from_parts(
        size: (u32, u32),
        depths: &'f [f32],
        triangles: &'f [u32],
        fragments: &'f [Fragment],
    ) -> Self {
        Self { size, depths, triangles, fragments, drawn: [0, size.0, 0, size.1] }
    }

    /// Promises that no pixel outside these columns and rows has a triangle, which saves looking there.
    // Public only for the fast z-buffer, and outside the stable API.
    #[doc(hidden)]
    #[must_use]
    pub fn drawn_within(self, columns: Range<u32>, rows: Range<u32>) -> Self {
        let (right, bottom) = (columns.end.min(self.size.0), rows.end.min(self.size.1));
        Self { drawn: [columns.start.min(right), right, rows.start.min(bottom), bottom], ..self }
    }

    /// The columns and rows outside which no pixel has a triangle.
    // Public only for shading, and outside the stable API.
    #[doc(hidden)]
    #[inline]
    pub fn drawn_area(&self) -> (Range<u32>, Range<u32>) {
        let [left, right, top, bottom] = self.drawn;
        (left..right, top..bottom)
    }

    /// Checks that the pixels are of this width and height.
    ///
    /// # Errors
    ///
    /// If they are not.
    #[doc(hidden)]
    pub fn check_size(&self, wanted: (u32, u32)) -> Result<(), Error> {
        if self.size == wanted {
            Ok(())
        } else {
            Err(Error::WrongSize { wanted, found: self.size })
        }
    }

    /// The width and height.
    #[inline]
    pub fn size(&self) -> (u32, u32) {
        self.size
    }

    /// The distances along the view axis in model units; 0 where there is nothing.
    #[inline]
    pub fn depths(&self) -> &'f [f32] {
        self.depths
    }

    /// The scene's triangle numbers; [`NOTHING`](Self::NOTHING) where there is nothing.
    #[inline]
    pub fn triangles(&self) -> &'f [u32] {
        self.triangles
    }

    /// The triangle and depth at a pixel. `None` if it shows nothing or is outside the image.
    #[inline]
    pub fn at(&self, x: u32, y: u32) -> Option<(u32, f32)> {
        let (width, height) = self.size;
        let index = (x < width && y < height).then(|| y as usize * width as usize + x as usize)?;
        (self.triangles[index] != Self::NOTHING)
            .then(|| (self.triangles[index], self.depths[index]))
    }

    /// The translucent surfaces: by rows, then by columns, and then from near to far.
    #[inline]
    pub fn fragments(&self) -> &'f [Fragment] {
        self.fragments
    }

    /// Those of one row.
    #[inline]
    pub fn fragments_in_row(&self, y: u32) -> &'f [Fragment] {
        run_of(self.fragments, y, Fragment::y)
    }

    /// Those of one pixel, from near to far.
    #[inline]
    pub fn fragments_at(&self, x: u32, y: u32) -> &'f [Fragment] {
        run_of(self.fragments, (y, x), |it| (it.y(), it.x()))
    }

    /// The column, row and bilinear weight of the four pixels whose centres surround a position. At the
    /// image's sides some are the same.
    // Public only for shadows, and outside the stable API.
    #[doc(hidden)]
    #[inline]
    pub fn round(&self, position: DVec2) -> [(u32, u32, f64); 4] {
        let along = |position: f64, side: u32| {
            let place = (position - 0.5).max(0.0);
            let (first, last) = (place as u32, side.saturating_sub(1));
            let share = (place - f64::from(first)).min(1.0);
            [(first.min(last), 1.0 - share), (first.saturating_add(1).min(last), share)]
        };
        let (columns, rows) = (along(position.x, self.size.0), along(position.y, self.size.1));
        std::array::from_fn(|index| {
            let (column, row) = (columns[index % 2], rows[index / 2]);
            (column.0, row.0, column.1 * row.1)
        })
    }
}

#[inline]
fn run_of<Key: Copy + Ord>(
    sorted: &[Fragment],
    wanted: Key,
    key: impl Fn(&Fragment) -> Key,
) -> &[Fragment] {
    let rest = &sorted[sorted.partition_point(|it| key(it) < wanted)..];
    &rest[..rest.partition_point(|it| key(it) == wanted)]
}
