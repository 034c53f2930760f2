//! The nearest surface at each pixel's centre.

use std::ops::Range;
use std::sync::Arc;

use hither_geometry::glam::DVec2;

use crate::{Candidate, Error, Fragment};

/// For each pixel a depth and a triangle, by rows from the top.
///
/// They are those of the nearest *opaque* surface. What is translucent and lies before it is listed
/// apart, as [fragments](Self::fragments), unless the frame asked for it to be [deferred](Self::deferred).
#[derive(Clone, Copy, Debug)]
pub struct Pixels<'f> {
    size: (u32, u32),
    depths: &'f [f32],
    triangles: &'f [u32],
    fragments: &'f [Fragment],
    /// The first and the end of the columns, and of the rows, outside which no pixel has a triangle.
    drawn: [u32; 4],
    deferred: &'f [Candidate<'f>],
    /// Likewise those that a scissor has kept, and what it cut them from.
    scissor: [u32; 4],
    uncut: Option<&'f Pixels<'f>>,
    owners: Option<Owners<'f>>,
}

/// What holds the depths and the triangles.
pub(crate) type Owners<'f> = (&'f Arc<Vec<f32>>, &'f Arc<Vec<u32>>);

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

    /// As [`new`](Self::new), of maps that a caller can [keep](crate::PixelBuffer::of) without a copy.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new).
    pub fn shared(
        size: (u32, u32),
        depths: &'f Arc<Vec<f32>>,
        triangles: &'f Arc<Vec<u32>>,
    ) -> Result<Self, Error> {
        Ok(Self::new(size, depths, triangles)?.owned_by((depths, triangles)))
    }

    pub(crate) fn owned_by(self, owners: Owners<'f>) -> Self {
        Self { owners: Some(owners), ..self }
    }

    pub(crate) fn owners(&self) -> Option<Owners<'f>> {
        self.owners
    }

    /// Only the depths and the triangles: without fragments, and as if no scissor had been applied.
    #[must_use]
    pub fn opaque(&self) -> Self {
        let bare = Self::from_parts(self.size, self.depths, self.triangles, &[]);
        Self { drawn: self.drawn, owners: self.owners, ..bare }
    }

    /// Has these translucent fragments, in place of any others.
    ///
    /// # Errors
    ///
    /// If one is outside the image, or they are not [in order](Fragment::order).
    pub fn with_fragments(self, fragments: &'f [Fragment]) -> Result<Self, Error> {
        let is_inside = |it: &Fragment| it.x() < self.size.0 && it.y() < self.size.1;
        if fragments.iter().all(is_inside) && fragments.is_sorted_by(|a, b| a.order(b).is_le()) {
            Ok(Self { fragments, deferred: &[], uncut: None, ..self })
        } else {
            Err(Error::MisplacedFragment)
        }
    }

    /// Has these [deferred](Self::deferred) clusters, in place of any others and of any fragments.
    #[must_use]
    pub fn with_deferred(self, deferred: &'f [Candidate<'f>]) -> Self {
        Self { fragments: &[], deferred, uncut: None, ..self }
    }

    /// Records that these pixels are what a scissor has kept of `whole`, in some columns and rows. They
    /// take over its deferred clusters.
    ///
    /// # Errors
    ///
    /// If the two are not of one size.
    pub fn cut_from(
        self,
        whole: &'f Self,
        (columns, rows): (Range<u32>, Range<u32>),
    ) -> Result<Self, Error> {
        whole.check_size(self.size)?;
        let [left, right, top, bottom] = whole.scissor;
        let (right, bottom) = (columns.end.min(right), rows.end.min(bottom));
        let scissor =
            [columns.start.max(left).min(right), right, rows.start.max(top).min(bottom), bottom];
        let uncut = Some(whole.uncut.unwrap_or(whole));
        Ok(Self { deferred: whole.deferred, scissor, uncut, ..self })
    }

    /// Of parts that are known to fit.
    pub(crate) fn from_parts(
        size: (u32, u32),
        depths: &'f [f32],
        triangles: &'f [u32],
        fragments: &'f [Fragment],
    ) -> Self {
        let all = [0, size.0, 0, size.1];
        Self {
            size,
            depths,
            triangles,
            fragments,
            drawn: all,
            deferred: &[],
            scissor: all,
            uncut: None,
            owners: None,
        }
    }

    /// Promises that no pixel outside these columns and rows has a triangle, which saves looking there.
    #[must_use]
    pub fn drawn_within(self, columns: Range<u32>, rows: Range<u32>) -> Self {
        let (right, bottom) = (columns.end.min(self.size.0), rows.end.min(self.size.1));
        Self { drawn: [columns.start.min(right), right, rows.start.min(bottom), bottom], ..self }
    }

    /// The columns and rows outside which no pixel has a triangle.
    #[inline]
    pub fn drawn_area(&self) -> (Range<u32>, Range<u32>) {
        let [left, right, top, bottom] = self.drawn;
        (left..right, top..bottom)
    }

    /// Whether no pixel has a triangle or a fragment, and nothing is [deferred](Self::deferred).
    pub fn is_blank(&self) -> bool {
        let (rows, width) = (self.drawn_area().1, self.size.0 as usize);
        let drawn = &self.triangles[rows.start as usize * width..rows.end as usize * width];
        // Without a branch in a row, that is searched in vectors.
        let is_blank =
            |row: &[u32]| row.iter().fold(Self::NOTHING, |all, it| all & it) == Self::NOTHING;
        self.fragments.is_empty()
            && self.deferred.is_empty()
            && drawn.chunks(width.max(1)).all(is_blank)
    }

    /// Checks that the pixels are of this width and height.
    ///
    /// # Errors
    ///
    /// If they are not.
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

    /// The distances along the view axis in model units; 0 where there is nothing. Under a
    /// [wide](hither_geometry::Projection::is_wide) lens they are along the rays, and a [`Scan`](crate::Scan) gives either.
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

    /// The translucent clusters whose fragments are not listed, because the frame
    /// [said so](crate::Frame::with_deferred_fragments). `hither_raster::Layers` works them out where they
    /// are needed. A [`PixelBuffer`](crate::PixelBuffer) does not keep them, and a [`Scan`](crate::Scan)
    /// does not count them.
    #[inline]
    pub fn deferred(&self) -> &'f [Candidate<'f>] {
        self.deferred
    }

    /// The columns and rows that a [scissor](Self::cut_from) has kept; all of them if there was none.
    pub fn scissor(&self) -> (Range<u32>, Range<u32>) {
        let [left, right, top, bottom] = self.scissor;
        (left..right, top..bottom)
    }

    /// The pixels as they were before any scissor. Whatever is fitted to what is seen goes by these, so
    /// that the tiles of a picture agree.
    #[must_use]
    pub fn uncut(&self) -> Self {
        *self.uncut.unwrap_or(self)
    }

    /// The [neighbours](Self::neighbours) of a position in these pixels.
    #[inline]
    pub(crate) fn round(&self, position: DVec2) -> [(u32, u32, f64); 4] {
        Self::neighbours(self.size, position)
    }

    /// The column, row and bilinear weight of the four pixels whose centres surround a position, in an
    /// image of this size. At its sides some are the same.
    #[inline]
    pub fn neighbours(size: (u32, u32), position: DVec2) -> [(u32, u32, f64); 4] {
        let along = |position: f64, side: u32| {
            let place = (position - 0.5).max(0.0);
            let (first, last) = (place as u32, side.saturating_sub(1));
            let share = (place - f64::from(first)).min(1.0);
            [(first.min(last), 1.0 - share), (first.saturating_add(1).min(last), share)]
        };
        let (columns, rows) = (along(position.x, size.0), along(position.y, size.1));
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
